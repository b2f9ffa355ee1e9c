//! Starts a test run on one port, and gathers what the worker measures during it.

use leptos::prelude::*;
use motorbench_link::run::{Condition, EndReason};
use motorbench_link::{
    Address, Instant, Intent, Notice, PortId, PortReport, Sample, StopReason, Trip,
};
use motorbench_runs::{Interruption, Label, Outcome};

use super::port::Port;
use crate::page::state::results::Results;

/// A gain that was entered just before the start is known only once it has been read back.
const READ_BACK_SECONDS: f64 = 0.3;

#[derive(Clone, Copy, PartialEq)]
pub struct Started {
    pub address: Address,
    /// Its number among the results.
    pub number: u32,
    at: Instant,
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
    pub latest: RwSignal<Option<Started>>,
    /// Those of all its results.
    pub numbers: RwSignal<Vec<u32>>,
    /// Sent to the worker, which may still refuse it.
    requested: StoredValue<Option<(Label, Outcome)>>,
    results: Results,
    port: Port,
}

impl Runner {
    pub(super) fn new(port: Port, results: Results) -> Self {
        Self {
            latest: RwSignal::default(),
            numbers: RwSignal::default(),
            requested: StoredValue::default(),
            results,
            port,
        }
    }

    /// Looks at what the latest run has measured.
    pub fn with_latest<T>(self, look: impl FnOnce(&Outcome) -> Option<T>) -> Option<T> {
        self.results.with_outcome(self.latest.get()?.number, look)?
    }

    pub fn in_progress(self) -> Option<Started> {
        self.latest.get().filter(|started| !started.is_over)
    }

    fn measure(self, sample: &Sample) {
        let Some(started) = self.in_progress().filter(|started| started.address == sample.address)
        else {
            return;
        };
        self.results.measure(started.number, |outcome| outcome.take_sample(started.at, sample));
    }

    fn blame(self, cause: Option<Interruption>) {
        if let Some(started) = self.in_progress().filter(|_| cause.is_some()) {
            self.results.measure(started.number, |outcome| outcome.blame(cause));
        }
    }

    /// The guard that has stopped the run says more than the stop does.
    fn cause(self, reason: StopReason, trips: &[StoppingTrip]) -> Option<Interruption> {
        let started = self.in_progress()?;
        let tripped = trips.iter().find(|it| reason == StopReason::Guard && it.at >= started.at);
        Some(tripped.map_or(Interruption::Stop(reason), |it| {
            let is_own = (it.port, it.address) == (self.port.id, Some(started.address));
            Interruption::Guard { trip: it.trip, device: (!is_own).then(|| it.device.clone()) }
        }))
    }

    /// Without a time, it ends at its last sample.
    fn end(self, at: Option<Instant>, ending: EndReason) {
        let Some(started) = self.in_progress() else { return };
        // A controller that holds its load for a hidden tab is not stopped, so no notice says why.
        self.blame(document().hidden().then_some(Interruption::Stop(StopReason::TabHidden)));
        self.results.measure(started.number, |outcome| {
            outcome.end(at.map_or(outcome.elapsed, |at| at.since(started.at).as_secs_f64()), ending)
        });
        self.results.finish(started.number);
        self.latest.set(Some(Started { is_over: true, ..started }));
    }

    pub(super) fn start(self, address: Address, label: Label, outcome: Outcome) {
        self.port.intend(Intent::StartRun(self.port.id, address, outcome.plan.clone()));
        // Until the worker reports the start, the last run's ending would pass for this one's.
        self.latest.update(|latest| _ = latest.take_if(|started| started.is_over));
        self.requested.set_value(Some((label, outcome)));
    }

    pub fn cancel(self) {
        self.port.intend(Intent::EndRun(self.port.id));
    }

    /// No report will say how it ended.
    pub(in crate::page::state) fn abandon(self, reason: StopReason) {
        untrack(|| {
            self.blame(Some(Interruption::Stop(reason)));
            self.end(None, EndReason::Stopped);
        });
    }

    fn begin(self, address: Address, at: Instant) {
        let requested = self.requested.write_value().take();
        let number = requested.map(|(label, outcome)| self.results.begin(label, outcome));
        self.numbers.write().extend(number);
        self.latest.set(number.map(|number| Started { address, number, at, is_over: false }));
    }

    fn compare_conditions(self, present: Vec<Condition>) -> Option<()> {
        let number = self.in_progress()?.number;
        self.results
            .label(number)
            .filter(|label| !label.conditions_changed && label.conditions != present)?;
        let has_just_begun =
            self.with_latest(|outcome| Some(outcome.elapsed < READ_BACK_SECONDS))?;
        self.results.relabel_running(number, |label| match has_just_begun {
            true => label.conditions = present,
            false => label.conditions_changed = true,
        });
        Some(())
    }

    pub(super) fn follow(self, report: &PortReport, trips: &[StoppingTrip]) {
        let mut samples = report.samples.iter().peekable();
        untrack(|| {
            for entry in &report.entries {
                while let Some(sample) = samples.next_if(|sample| sample.at <= entry.at) {
                    self.measure(sample);
                }
                match (&entry.notice, entry.address) {
                    (Notice::RunStarted, Some(address)) => self.begin(address, entry.at),
                    (Notice::Stopping(reason), address)
                        if address == self.in_progress().map(|started| started.address) =>
                    {
                        self.blame(self.cause(*reason, trips))
                    }
                    (Notice::RunEnded(reason), _) => self.end(Some(entry.at), reason.clone()),
                    _ => {}
                }
            }
            samples.for_each(|sample| self.measure(sample));
            match report.running {
                Some(address) => _ = self.compare_conditions(report.detail.conditions(address)),
                None => self.end(None, EndReason::Stopped),
            }
        });
    }
}
