//! Gathers what the worker measures during a test run on one port.

use leptos::prelude::*;
use motorbench_link::run::{Condition, EndReason};
use motorbench_link::{
    Address, Entry, Instant, Intent, Notice, PortId, PortReport, Sample, StopReason, Trip,
};
use motorbench_runs::{Interruption, Label, Outcome};

use super::port::Port;
use crate::page::state::results::Results;

/// A gain that was entered just before the start is known only once it has been read back.
const READ_BACK_SECONDS: f64 = 0.3;

/// One controller's part in a run.
#[derive(Clone, Copy, PartialEq)]
pub struct Started {
    pub address: Address,
    /// Its number among the results.
    pub number: u32,
    accepted: Instant,
    /// The plan's second 0. Joints go to their first pose before it.
    pub origin: Instant,
    pub is_over: bool,
}

/// A guard that has stopped every motor.
pub struct StoppingTrip {
    pub port: PortId,
    pub address: Option<Address>,
    /// The name of the guarded device.
    pub device: String,
    pub at: Instant,
    pub trip: Trip,
}

#[derive(Clone, Copy)]
pub struct Runner {
    /// The parts of the latest run.
    parts: RwSignal<Vec<Started>>,
    /// Those of all its results.
    pub numbers: RwSignal<Vec<u32>>,
    /// Sent to the worker, which may still refuse them.
    requested: StoredValue<Vec<(Address, Label, Outcome)>>,
    results: Results,
    port: Port,
}

impl Runner {
    pub(super) fn new(port: Port, results: Results) -> Self {
        Self {
            parts: RwSignal::default(),
            numbers: RwSignal::default(),
            requested: StoredValue::default(),
            results,
            port,
        }
    }

    /// The first part of the latest run.
    pub fn latest(self) -> Option<Started> {
        self.parts.read().first().copied()
    }

    /// This controller's part of the latest run.
    pub fn latest_of(self, address: Address) -> Option<Started> {
        self.parts.read().iter().copied().find(|part| part.address == address)
    }

    /// Looks at what [`latest`](Self::latest) has measured.
    pub fn with_latest<T>(self, look: impl FnOnce(&Outcome) -> Option<T>) -> Option<T> {
        self.results.with_outcome(self.latest()?.number, look)?
    }

    pub fn is_running(self) -> bool {
        self.parts.read().iter().any(|part| !part.is_over)
    }

    fn going(self, address: Address) -> Option<Started> {
        self.latest_of(address).filter(|part| !part.is_over)
    }

    fn measure(self, sample: &Sample) {
        if let Some(part) = self.going(sample.address) {
            self.results.measure(part.number, |outcome| outcome.take_sample(part.origin, sample));
        }
    }

    fn blame(self, part: Started, cause: Interruption) {
        self.results.measure(part.number, |outcome| outcome.blame(Some(cause)));
    }

    /// The guard that has stopped the run says more than the stop does.
    fn cause(self, part: Started, reason: StopReason, trips: &[StoppingTrip]) -> Interruption {
        let tripped = trips.iter().find(|it| reason == StopReason::Guard && it.at >= part.accepted);
        tripped.map_or(Interruption::Stop(reason), |it| {
            let is_own = (it.port, it.address) == (self.port.id, Some(part.address));
            Interruption::Guard { trip: it.trip, device: (!is_own).then(|| it.device.clone()) }
        })
    }

    /// Without a time, it ends at its last sample.
    fn end(self, part: Started, at: Option<Instant>, ending: EndReason) {
        // A controller that holds its load for a hidden tab is not stopped, so no notice says why.
        if document().hidden() {
            self.blame(part, Interruption::Stop(StopReason::TabHidden));
        }
        self.results.measure(part.number, |outcome| {
            let seconds = at.map(|at| at.since(part.origin).as_secs_f64());
            outcome.end(seconds.unwrap_or(outcome.elapsed), ending)
        });
        self.results.finish(part.number);
        self.parts.write().iter_mut().for_each(|other| other.is_over |= *other == part);
    }

    pub(super) fn expect(self, requested: Vec<(Address, Label, Outcome)>) {
        // Until the worker reports the start, the last run's ending would pass for this one's.
        self.parts.write().retain(|part| !part.is_over);
        self.requested.set_value(requested);
    }

    /// Ends the run on all of its ports.
    pub fn cancel(self) {
        self.port.intend(Intent::EndRun(self.port.id));
    }

    /// No report will say how it ended.
    pub(in crate::page::state) fn abandon(self, reason: StopReason) {
        untrack(|| {
            for part in self.parts.get().into_iter().filter(|part| !part.is_over) {
                self.blame(part, Interruption::Stop(reason));
                self.end(part, None, EndReason::Stopped);
            }
        });
    }

    fn begin(self, address: Address, accepted: Instant, origin: Instant) {
        let requested = self.requested.write_value().extract_if(.., |it| it.0 == address).next();
        if let Some((_, label, outcome)) = requested {
            let number = self.results.begin(label, outcome);
            self.numbers.write().push(number);
            self.parts.write().push(Started { address, number, accepted, origin, is_over: false });
        }
    }

    fn compare_conditions(self, number: u32, present: Vec<Condition>) -> Option<()> {
        self.results
            .label(number)
            .filter(|label| !label.conditions_changed && label.conditions != present)?;
        let has_just_begun =
            self.results.with_outcome(number, |it| it.elapsed < READ_BACK_SECONDS)?;
        self.results.relabel_running(number, |label| match has_just_begun {
            true => label.conditions = present,
            false => label.conditions_changed = true,
        });
        Some(())
    }

    fn take(self, Entry { at, address, notice }: &Entry, trips: &[StoppingTrip]) -> Option<()> {
        match (notice, self.going((*address)?)) {
            (_, None) => self.begin((*address)?, *at, notice.run_origin(*at)?),
            (Notice::Stopping(why), Some(part)) => self.blame(part, self.cause(part, *why, trips)),
            (Notice::RunEnded(ending), Some(part)) => self.end(part, Some(*at), ending.clone()),
            _ => {}
        }
        Some(())
    }

    pub(super) fn follow(self, report: &PortReport, trips: &[StoppingTrip]) {
        let mut samples = report.samples.iter().peekable();
        untrack(|| {
            for entry in &report.entries {
                while let Some(sample) = samples.next_if(|sample| sample.at <= entry.at) {
                    self.measure(sample);
                }
                self.take(entry, trips);
            }
            samples.for_each(|sample| self.measure(sample));
            for part in self.parts.get().into_iter().filter(|part| !part.is_over) {
                if report.running.contains(&part.address) {
                    self.compare_conditions(part.number, report.detail.conditions(part.address));
                } else {
                    self.end(part, None, EndReason::Stopped);
                }
            }
        });
    }
}
