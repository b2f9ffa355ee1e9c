//! Readings over time in bounded memory. Thinning keeps each stretch's lowest and highest value.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use motorbench_link::{Address, Instant, PortId, Reading, Value};
use serde::{Deserialize, Serialize};

const BUCKETS: usize = 8192;
/// A file or a live view can name any number of them.
const CONTROLLERS_KEPT: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    pub port: PortId,
    pub address: Address,
    pub reading: Reading,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Span {
    pub from: Instant,
    pub to: Instant,
}

impl Span {
    pub fn length(self) -> Duration {
        self.to.since(self.from)
    }

    pub fn contains(self, at: Instant) -> bool {
        (self.from..=self.to).contains(&at)
    }
}

fn micros(at: Instant) -> u64 {
    at.since(Instant::ORIGIN).as_micros() as u64
}

#[derive(Clone, Copy)]
struct Bucket {
    /// Of its first sample, in µs.
    at: u64,
    min: f32,
    max: f32,
    follows_gap: bool,
}

impl Bucket {
    fn absorb(&mut self, later: Self) {
        self.min = self.min.min(later.min);
        self.max = self.max.max(later.max);
    }
}

#[derive(Default)]
struct Series {
    buckets: VecDeque<Bucket>,
    /// Buckets are 2 to the power of this many µs wide.
    shift: u32,
    fresh_until: Option<Instant>,
}

impl Series {
    fn add(&mut self, bucket: Bucket) {
        match self
            .buckets
            .back_mut()
            .filter(|last| last.at >> self.shift >= bucket.at >> self.shift)
        {
            Some(last) => {
                // A gap within a bucket is drawn before it, which is better than not at all.
                last.follows_gap |= bucket.follows_gap;
                last.absorb(bucket);
            }
            None => self.buckets.push_back(bucket),
        }
    }

    fn coarsen(&mut self) {
        self.shift += 1;
        std::mem::take(&mut self.buckets).into_iter().for_each(|bucket| self.add(bucket));
    }
}

pub struct History {
    series: BTreeMap<(u32, Address), Vec<Series>>,
    /// When full, it drops the oldest at this fixed resolution. Otherwise it halves its resolution.
    ring_shift: Option<u32>,
}

impl History {
    /// The latest two minutes, in steps of 16 ms.
    pub const RECENT: Duration = Duration::from_secs(130);

    pub fn whole() -> Self {
        Self { series: BTreeMap::new(), ring_shift: None }
    }

    pub fn recent() -> Self {
        Self { series: BTreeMap::new(), ring_shift: Some(14) }
    }

    pub fn push(
        &mut self,
        port: PortId,
        address: Address,
        fresh: Span,
        values: &[(Reading, Value)],
    ) {
        if self.series.len() >= CONTROLLERS_KEPT && !self.series.contains_key(&(port.0, address)) {
            return;
        }
        let shift = self.ring_shift.unwrap_or(8);
        let empty = || Reading::ALL.iter().map(|_| Series { shift, ..Series::default() }).collect();
        let (all, at) =
            (self.series.entry((port.0, address)).or_insert_with(empty), micros(fresh.from));
        for (reading, value) in values {
            let series = &mut all[*reading as usize];
            let follows_gap = series.fresh_until.is_none_or(|until| until < fresh.from);
            series.fresh_until = value.ok().map(|_| fresh.to);
            let Ok(value) = value else { continue };
            while series.buckets.len() >= BUCKETS {
                if self.ring_shift.is_some() {
                    series.buckets.pop_front();
                } else {
                    series.coarsen();
                }
            }
            series.add(Bucket { at, min: *value as f32, max: *value as f32, follows_gap });
        }
    }

    /// The next values of this port, or of one controller on it, start a new line.
    pub fn interrupt(&mut self, port: PortId, address: Option<Address>) {
        let meant = self
            .series
            .iter_mut()
            .filter(|(key, _)| key.0 == port.0 && address.is_none_or(|address| key.1 == address));
        meant.flat_map(|(_, all)| all).for_each(|series| series.fresh_until = None);
    }

    pub fn sources(&self) -> Vec<Source> {
        let of = |(&(port, address), all): (&(u32, Address), &Vec<Series>)| {
            let filled =
                Reading::ALL.iter().zip(all).filter(|(_, series)| !series.buckets.is_empty());
            filled
                .map(|(&reading, _)| Source { port: PortId(port), address, reading })
                .collect::<Vec<_>>()
        };
        self.series.iter().flat_map(of).collect()
    }

    /// Three points for each of `columns`: a NaN if a gap precedes it, then its two extremes, the
    /// one nearer to the last point first. Infinity stands for no point.
    pub fn points(&self, source: Source, span: Span, columns: usize) -> Vec<f64> {
        let mut merged = vec![None::<Bucket>; columns];
        let (from, length) =
            (micros(span.from), micros(span.to).saturating_sub(micros(span.from)) + 1);
        let series = self
            .series
            .get(&(source.port.0, source.address))
            .map(|all| &all[source.reading as usize].buckets);
        let visible = series.into_iter().flat_map(|buckets| {
            buckets.range(buckets.partition_point(|bucket| bucket.at < from)..)
        });
        for bucket in visible.take_while(|bucket| bucket.at - from < length) {
            let column = merged[((bucket.at - from) * columns as u64 / length) as usize]
                .get_or_insert(*bucket);
            column.follows_gap |= bucket.follows_gap;
            column.absorb(*bucket);
        }
        let mut last = 0.0;
        let to_points = |column: Option<Bucket>| {
            let Some(Bucket { min, max, follows_gap, .. }) = column else {
                return [f64::INFINITY; 3];
            };
            let [first, second] = if last > (min + max) / 2.0 { [max, min] } else { [min, max] };
            last = second;
            [if follows_gap { f64::NAN } else { f64::INFINITY }, first.into(), second.into()]
        };
        merged.into_iter().flat_map(to_points).collect()
    }
}
