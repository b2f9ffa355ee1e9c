//! Starts a test run on one port, and gathers what the worker measures during it.

use leptos::prelude::*;
use motorbench_link::run::EndReason;
use motorbench_link::{Address, Instant, Intent, Notice, PortReport, Sample};
use motorbench_runs::Outcome;

use super::port::Port;
use crate::page::state::results::Results;

#[derive(Clone, Copy, PartialEq)]
pub struct Started {
    pub address: Address,
    /// Its number among the results.
    pub number: usize,
    at: Instant,
    pub is_over: bool,
}

#[derive(Clone, Copy)]
pub struct Runner {
    pub latest: RwSignal<Option<Started>>,
    /// Sent to the worker, which may still refuse it.
    requested: StoredValue<Option<Outcome>>,
    results: Results,
    port: Port,
}

impl Runner {
    pub(super) fn new(port: Port, results: Results) -> Self {
        Self { latest: RwSignal::default(), requested: StoredValue::default(), results, port }
    }

    /// Looks at what the latest run has measured.
    pub fn with_latest<T>(self, look: impl FnOnce(&Outcome) -> Option<T>) -> Option<T> {
        self.results.with_one(self.latest.get()?.number, look)?
    }

    pub fn in_progress(self) -> Option<Started> {
        self.latest.get().filter(|started| !started.is_over)
    }

    fn measure(self, sample: &Sample) {
        let Some(started) = self.in_progress().filter(|started| started.address == sample.address)
        else {
            return;
        };
        let seconds = sample.at.since(started.at).as_secs_f64();
        self.results.change(started.number, |outcome| {
            for (reading, value) in &sample.values {
                value.iter().for_each(|value| outcome.take(seconds, *reading, *value));
            }
        });
    }

    /// Without a time, it ends at its last sample.
    fn end(self, at: Option<Instant>, ending: EndReason) {
        let Some(started) = self.in_progress() else { return };
        self.results.change(started.number, |outcome| {
            outcome.end(at.map_or(outcome.elapsed, |at| at.since(started.at).as_secs_f64()), ending)
        });
        self.latest.set(Some(Started { is_over: true, ..started }));
    }

    pub(super) fn start(self, address: Address, outcome: Outcome) {
        self.port.intend(Intent::StartRun(self.port.id, address, outcome.plan.clone()));
        self.requested.set_value(Some(outcome));
    }

    pub fn cancel(self) {
        self.port.intend(Intent::EndRun(self.port.id));
    }

    /// No report will say how it ended.
    pub(in crate::page::state) fn abandon(self) {
        untrack(|| self.end(None, EndReason::Stopped));
    }

    fn begin(self, address: Address, at: Instant) {
        let number = self.requested.write_value().take().map(|outcome| self.results.add(outcome));
        self.latest.set(number.map(|number| Started { address, number, at, is_over: false }));
    }

    pub(super) fn follow(self, report: &PortReport) {
        let mut samples = report.samples.iter().peekable();
        untrack(|| {
            for entry in &report.entries {
                while let Some(sample) = samples.next_if(|sample| sample.at <= entry.at) {
                    self.measure(sample);
                }
                match (&entry.notice, entry.address) {
                    (Notice::RunStarted, Some(address)) => self.begin(address, entry.at),
                    (Notice::RunEnded(reason), _) => self.end(Some(entry.at), reason.clone()),
                    _ => {}
                }
            }
            samples.for_each(|sample| self.measure(sample));
            if report.running.is_none() {
                self.end(None, EndReason::Stopped);
            }
        });
    }
}
