//! Which stretches of time a recording has, and which of them matter most.

use motorbench_link::Instant;

use crate::{Mark, Recording, Span};

/// With more, each stretch would be too short to decode.
const MOST_STRETCHES: usize = 40;
const LONGEST_STRETCH_SECONDS: f64 = 120.0;
/// The share of a stretch that comes before its moment, because a cause does.
const LEAD: f64 = 0.75;

/// Bytes that could not be read, or none where chunks were missed or left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    pub bytes: usize,
    /// `None` at the start of the file, and at its end.
    pub after: Option<Instant>,
    pub before: Option<Instant>,
}

impl Recording {
    /// The stretches between its gaps.
    pub fn covered(&self) -> Vec<Span> {
        let Some(span) = self.span else { return Vec::new() };
        let (mut covered, mut start) = (Vec::new(), Some(span.from));
        for gap in &self.gaps {
            covered.extend(start.zip(gap.after).map(|(from, to)| Span { from, to }));
            start = gap.before;
        }
        covered.extend(start.map(|from| Span { from, to: span.to }));
        covered
    }

    /// The first time that each controller reported each fault.
    pub fn first_faults(&self) -> impl Iterator<Item = &Mark> {
        let mut firsts = Vec::<&Mark>::new();
        self.marks.iter().filter(|mark| mark.raised_fault().is_some()).filter(move |mark| {
            let is_new =
                firsts.iter().all(|first| (first.port, &first.note) != (mark.port, &mark.note));
            firsts.extend(is_new.then_some(*mark));
            is_new
        })
    }

    /// The stretches that show its findings and its first faults. Together they have at most about
    /// this many bytes.
    pub fn telling_stretches(&self, bytes: usize) -> Vec<Span> {
        let findings = self.findings.list();
        let gravest = findings.iter().map(|finding| finding.at);
        let latest = findings.iter().filter(|finding| finding.count > 1).map(|it| it.latest);
        let all = gravest.chain(self.first_faults().map(|mark| mark.at)).chain(latest);
        let moments: Vec<_> = all.take(MOST_STRETCHES).collect();
        let recorded: f64 = self.covered().iter().map(|span| span.length().as_secs_f64()).sum();
        let affordable = recorded * bytes as f64 / self.size() as f64;
        let seconds = (affordable / moments.len() as f64).min(LONGEST_STRETCH_SECONDS);
        let around = |at: Instant| Span {
            from: at.shifted(-LEAD * seconds),
            to: at.shifted((1.0 - LEAD) * seconds),
        };
        moments.into_iter().map(around).collect()
    }
}
