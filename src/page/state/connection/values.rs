//! The latest value of each reading, and the clock by which it turns stale.

use std::collections::BTreeMap;
use std::time::Duration;

use leptos::prelude::*;
use motorbench_link::{Address, Instant, Reading, Sample, Value};

use super::status::Status;

/// Clock checks in a row without a report, after which the worker counts as dead. Counting them
/// instead of time keeps a page that was itself blocked from blaming the worker.
const MISSED_CHECKS_LIMIT: u32 = 6;

#[derive(Clone, Copy, PartialEq)]
pub struct LatestValue {
    pub value: Value,
    pub stale: bool,
    /// The lowest and highest value since the last reset.
    pub extremes: Option<[f64; 2]>,
}

struct Series {
    value: Value,
    expires: Instant,
    extremes: Option<[f64; 2]>,
}

#[derive(Clone, Copy)]
struct LastReport {
    at: Instant,
    wall_ms: f64,
    checks_since: u32,
}

#[derive(Clone, Copy)]
pub struct LiveValues {
    /// The worker's clock. It moves with every report, and wakes whatever shows readings.
    pub now: RwSignal<Instant>,
    /// A replay jumps about, so it has none.
    pub has_extremes: bool,
    series: StoredValue<BTreeMap<(Address, Reading), Series>>,
    last_report: StoredValue<LastReport>,
    status: Status,
}

impl LiveValues {
    pub(super) fn new(status: Status, has_extremes: bool) -> Self {
        let last_report =
            LastReport { at: Instant::ORIGIN, wall_ms: js_sys::Date::now(), checks_since: 0 };
        Self {
            now: RwSignal::default(),
            has_extremes,
            series: StoredValue::default(),
            last_report: StoredValue::new(last_report),
            status,
        }
    }

    /// `None` until the reading has first been reported.
    pub fn latest(self, address: Address, reading: Reading) -> Option<LatestValue> {
        let (now, is_answering) = (self.now.get(), self.status.is_answering(address));
        self.series.read_value().get(&(address, reading)).map(|series| LatestValue {
            value: series.value,
            extremes: series.extremes.filter(|_| self.has_extremes),
            stale: !is_answering || series.expires < now,
        })
    }

    /// The reading's number, unless it is stale or has none.
    pub fn live(self, address: Address, reading: Reading) -> Option<f64> {
        self.latest(address, reading).filter(|latest| !latest.stale)?.value.ok()
    }

    /// Those that have been reported so far, by any controller.
    pub fn readings(self) -> Vec<Reading> {
        self.now.track();
        let series = self.series.read_value();
        let is_known = |reading: &Reading| series.keys().any(|(_, known)| known == reading);
        Reading::ALL.iter().copied().filter(is_known).collect()
    }

    pub fn reset_extremes_of(self, is_meant: impl Fn(Address) -> bool) {
        let mut all = self.series.write_value();
        let meant = all.iter_mut().filter(|((address, _), _)| is_meant(*address));
        meant.for_each(|(_, series)| series.extremes = None);
    }

    pub(super) fn clear(self) {
        self.series.write_value().clear();
    }

    pub(super) fn take(self, samples: Vec<Sample>) {
        let mut all = self.series.write_value();
        for Sample { address, expires, values, .. } in samples {
            for (reading, value) in values {
                let series = all.entry((address, reading)).or_insert(Series {
                    value,
                    expires,
                    extremes: None,
                });
                series.value = value;
                series.expires = expires;
                if let Ok(value) = value {
                    let [min, max] = series.extremes.unwrap_or([value; 2]);
                    series.extremes = Some([min.min(value), max.max(value)]);
                }
            }
        }
    }

    pub(super) fn note_report(self, at: Instant, wall_ms: f64) {
        self.last_report.set_value(LastReport { at, wall_ms, checks_since: 0 });
        self.now.set(at);
    }

    /// Gives a worker that has just got the port its full time for the first report.
    pub(super) fn expect_reports(self) {
        self.last_report.write_value().checks_since = 0;
    }

    /// Moves [`Self::now`] on. Returns whether the worker still reports.
    pub(in crate::page::state) fn advance_clock(self) -> bool {
        let last = self.last_report.get_value();
        self.last_report.write_value().checks_since = last.checks_since.saturating_add(1);
        // While reports come they move the clock, and this would only cost another picture.
        if last.checks_since > 0 {
            let silence = Duration::from_millis((js_sys::Date::now() - last.wall_ms) as u64);
            self.now.set(last.at + silence);
        }
        last.checks_since < MISSED_CHECKS_LIMIT
    }
}
