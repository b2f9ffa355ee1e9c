//! The test run of one port: what is prepared, and what the worker makes of it.

use motorbench::bridge::ToWorker;
use motorbench::runs::{Draft, Outcome, TemplateFields};
use motorbench_link::run::{Channel, Ending, Plan};
use motorbench_link::{Address, Instant, Intent, Notice, PortReport, Sample};

use super::Connection;
use super::preparing::{NamedDraft, Provenance};
use crate::ui::lean::prelude::*;
use crate::ui::model::{Results, set_if_changed};

const USUAL_SETTLING_SECONDS: f64 = 1.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Started {
    pub address: Address,
    /// Its number among the results.
    pub trial: usize,
    at: Instant,
    pub is_over: bool,
}

#[derive(Clone, Copy)]
pub struct Runner {
    pub draft: RwSignal<Option<Draft>>,
    pub name: RwSignal<String>,
    pub(super) provenance: StoredValue<Provenance>,
    /// `None` until the user has touched them.
    pub template: RwSignal<Option<TemplateFields>>,
    /// The template's fields have changed, and the draft could not follow.
    pub is_outdated: RwSignal<bool>,
    /// Shared by all ports, so that it outlasts this one.
    pub set_aside: RwSignal<Vec<NamedDraft>>,
    /// The user's choice on a bus.
    pub address: RwSignal<Option<Address>>,
    pub settling_seconds: RwSignal<f64>,
    pub latest: RwSignal<Option<Started>>,
    /// Sent to the worker, which may still refuse it.
    asked: StoredValue<Option<Outcome>>,
    results: Results,
}

impl Runner {
    pub(super) fn new(results: Results, set_aside: RwSignal<Vec<NamedDraft>>) -> Self {
        Self {
            draft: RwSignal::default(),
            name: RwSignal::default(),
            provenance: StoredValue::default(),
            template: RwSignal::default(),
            is_outdated: RwSignal::default(),
            set_aside,
            address: RwSignal::default(),
            settling_seconds: RwSignal::new(USUAL_SETTLING_SECONDS),
            latest: RwSignal::default(),
            asked: StoredValue::default(),
            results,
        }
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
        self.results.change(started.trial, |outcome| {
            for (reading, value) in &sample.values {
                value.iter().for_each(|value| outcome.take(seconds, *reading, *value));
            }
        });
    }

    /// Without a time, it ends at its last sample.
    fn end(self, at: Option<Instant>, ending: Ending) {
        let Some(started) = self.in_progress() else { return };
        self.results.change(started.trial, |outcome| {
            outcome.end(at.map_or(outcome.elapsed, |at| at.since(started.at).as_secs_f64()), ending)
        });
        self.latest.set(Some(Started { is_over: true, ..started }));
    }
}

impl Connection {
    /// The controller that the run is for.
    pub fn run_address(self) -> Option<Address> {
        let (controllers, chosen) = (self.controllers.read(), self.run.address.get());
        let found = controllers.iter().find(|state| Some(state.address) == chosen);
        found.or(controllers.first()).map(|state| state.address)
    }

    /// Calls `follow` once for each new channel of the prepared run, as soon as `is_free`. So Arm
    /// arms in the mode that the run needs.
    pub fn follow_run_channel(
        self,
        address: Address,
        is_free: impl Fn() -> bool + 'static,
        follow: impl Fn(Channel) + 'static,
    ) {
        let wanted = Memo::new(move || {
            let channel = self.run.draft.read().as_ref()?.channel;
            (self.run_address() == Some(address)).then_some(channel)
        });
        let followed = StoredValue::new(None);
        Effect::new(move || {
            if wanted.get() != followed.get_value() && is_free() {
                followed.set_value(wanted.get().inspect(|channel| follow(*channel)));
            }
        });
    }

    pub fn start_run(self, address: Address, name: String, plan: Plan) {
        let response = untrack(|| self.live(address, plan.channel().response()));
        let settling = self.run.settling_seconds.get_untracked();
        self.run.asked.set_value(Some(Outcome::new(name, plan.clone(), settling, response)));
        set_if_changed(self.feedback, None);
        self.send(ToWorker::Intent(Intent::StartRun(self.port, address, plan)));
    }

    pub fn end_run(self) {
        self.send(ToWorker::Intent(Intent::EndRun(self.port)));
    }

    /// No report will say how it ended.
    pub(in crate::ui::model) fn abandon_run(self) {
        untrack(|| self.run.end(None, Ending::Stopped));
    }

    pub(super) fn follow_run(self, report: &PortReport) {
        let (run, mut samples) = (self.run, report.samples.iter().peekable());
        untrack(|| {
            for entry in &report.entries {
                while let Some(sample) = samples.next_if(|sample| sample.at <= entry.at) {
                    run.measure(sample);
                }
                match (&entry.notice, entry.address) {
                    (Notice::RunStarted, Some(address)) => {
                        let trial =
                            run.asked.write_value().take().map(|asked| run.results.add(asked));
                        run.latest.set(trial.map(|trial| Started {
                            address,
                            trial,
                            at: entry.at,
                            is_over: false,
                        }));
                    }
                    (Notice::RunEnded(ending), _) => run.end(Some(entry.at), ending.clone()),
                    _ => {}
                }
            }
            samples.for_each(|sample| run.measure(sample));
            if report.running.is_none() {
                run.end(None, Ending::Stopped);
            }
        });
    }
}
