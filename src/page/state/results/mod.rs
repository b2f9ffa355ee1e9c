//! What test runs have measured. It outlasts their connections and the page.
//!
//! All results are listed. What one has measured is fetched only when it is to be shown.

mod keeping;
mod store;

use std::collections::BTreeSet;

use leptos::prelude::*;
use motorbench_runs::{Label, Outcome};
use motorbench_text::describe::results::Run;

use super::persistence::Persistence;

#[derive(Clone, Copy, PartialEq)]
pub enum Keeping {
    Running {
        /// Nothing has shown that the storage refuses it.
        is_stored: bool,
    },
    Storing,
    Kept,
    /// The storage is full or forbidden.
    Refused,
    /// Its label is stored, but what it has measured cannot be read.
    Unreadable,
}

impl Keeping {
    pub fn is_stored(self) -> bool {
        matches!(self, Self::Kept | Self::Unreadable)
    }

    /// It is lost when the page closes.
    pub fn is_refused(self) -> bool {
        matches!(self, Self::Refused | Self::Running { is_stored: false })
    }

    /// Leaving the page now would lose it, or its ending.
    fn is_at_risk(self) -> bool {
        self.is_refused() || self == Self::Storing
    }

    pub fn is_running(self) -> bool {
        matches!(self, Self::Running { .. })
    }
}

#[derive(Clone, PartialEq)]
pub struct Listed {
    pub label: Label,
    pub keeping: Keeping,
}

#[derive(Clone, Copy)]
pub struct Results {
    /// By their numbers, of which no two are the same.
    pub list: RwSignal<Vec<Listed>>,
    /// How many stored results cannot even be listed.
    pub unreadable: RwSignal<usize>,
    /// The number of the last run that was started on this page.
    pub latest_run: RwSignal<Option<u32>>,
    outcomes: RwSignal<Vec<(u32, Outcome)>>,
    last_number: StoredValue<u32>,
    /// The IDs of those that have changed since reading the list began. `None` while it is not read.
    changed_while_reading: StoredValue<Option<BTreeSet<String>>>,
    refreshed: Trigger,
    persistence: Persistence,
}

fn place(list: &[Listed], number: u32) -> Option<usize> {
    list.binary_search_by_key(&number, |listed| listed.label.number).ok()
}

/// Goes up whenever a run in progress is to be stored again: every second at first, and at least
/// every 30 s. A long result is large, and rewriting it every second would wear a disk.
fn storing_beat(outcome: &Outcome) -> u64 {
    let interval = match outcome.elapsed {
        ..100.0 => 1.0,
        ..1000.0 => 5.0,
        _ => 30.0,
    };
    ((outcome.elapsed / interval).floor() * interval) as u64
}

impl Results {
    /// How often the view of a run in progress is woken.
    const DRAWS_PER_SECOND: f64 = 4.0;

    pub(super) fn new(persistence: Persistence) -> Self {
        let results = Self {
            list: RwSignal::default(),
            unreadable: RwSignal::default(),
            latest_run: RwSignal::default(),
            outcomes: RwSignal::default(),
            last_number: StoredValue::default(),
            changed_while_reading: StoredValue::default(),
            refreshed: Trigger::new(),
            persistence,
        };
        results.refresh();
        persistence.ask_before_leaving_if(move || {
            results.list.read().iter().any(|listed| listed.keeping.is_at_risk())
        });
        drop(window_event_listener_untyped("beforeunload", move |_| results.keep_running()));
        results
    }

    pub fn listed(self, number: u32) -> Option<Listed> {
        let list = self.list.read();
        place(&list, number).map(|at| list[at].clone())
    }

    pub fn label(self, number: u32) -> Option<Label> {
        Some(self.listed(number)?.label)
    }

    pub fn with_outcome<T>(self, number: u32, look: impl FnOnce(&Outcome) -> T) -> Option<T> {
        self.outcomes
            .read()
            .iter()
            .find(|(own, _)| *own == number)
            .map(|(_, outcome)| look(outcome))
    }

    /// Those of `numbers` whose measurements are at hand, in that order.
    pub fn with_runs<T>(self, numbers: &[u32], look: impl FnOnce(&[Run]) -> T) -> T {
        let (list, outcomes) = (self.list.read(), self.outcomes.read());
        let run = |number: &u32| {
            let listed = &list[place(&list, *number)?];
            Some((&listed.label, &outcomes.iter().find(|(own, _)| own == number)?.1))
        };
        look(&numbers.iter().filter_map(run).collect::<Vec<_>>())
    }

    fn next_number(self) -> u32 {
        self.last_number.update_value(|last| *last = last.saturating_add(1));
        self.last_number.get_value()
    }

    fn put_outcome(self, number: u32, outcome: Outcome) {
        let mut outcomes = self.outcomes.write();
        outcomes.retain(|(other, _)| *other != number);
        outcomes.push((number, outcome));
    }

    fn add(self, label: Label, outcome: Outcome) -> u32 {
        let number = self.next_number();
        self.put_outcome(number, outcome);
        self.list.write().push(Listed {
            label: Label { number, ..label },
            keeping: Keeping::Running { is_stored: true },
        });
        number
    }

    /// Takes in a result from a file. Returns its number, and whether it is new here.
    pub fn adopt(self, label: Label, outcome: Outcome) -> (u32, bool) {
        let known = self.list.read_untracked().iter().find(|it| it.label.id == label.id).cloned();
        let number = match &known {
            Some(listed) if listed.keeping != Keeping::Unreadable => {
                return (listed.label.number, false);
            }
            Some(listed) => {
                self.put_outcome(listed.label.number, outcome);
                listed.label.number
            }
            None => self.add(label, outcome),
        };
        self.keep(number);
        (number, true)
    }

    fn change(self, number: u32, edit: impl FnOnce(&mut Listed)) {
        let mut list = self.list.write();
        if let Some(at) = place(&list, number) {
            edit(&mut list[at]);
        }
    }

    fn set_keeping(self, number: u32, keeping: Keeping) {
        if untrack(|| self.listed(number)).is_some_and(|listed| listed.keeping != keeping) {
            self.change(number, |listed| listed.keeping = keeping);
        }
    }

    /// Returns its number.
    pub(super) fn begin(self, label: Label, outcome: Outcome) -> u32 {
        // That is what it stays if the page does not see its end.
        let number = self.add(Label { is_partial: true, ..label }, outcome);
        self.keep(number);
        self.latest_run.set(Some(number));
        number
    }

    pub(super) fn relabel_running(self, number: u32, edit: impl FnOnce(&mut Label)) {
        self.change(number, |listed| edit(&mut listed.label));
    }

    pub(super) fn measure(self, number: u32, edit: impl FnOnce(&mut Outcome)) {
        let beat = |outcome: &Outcome| (outcome.elapsed * Self::DRAWS_PER_SECOND) as u64;
        let due = self.outcomes.try_update_untracked(|outcomes| {
            let (_, outcome) = outcomes.iter_mut().find(|(own, _)| *own == number)?;
            let (drawn, stored) = (beat(outcome), storing_beat(outcome));
            edit(outcome);
            let has_ended = outcome.ending.is_some();
            Some([
                beat(outcome) != drawn || has_ended,
                storing_beat(outcome) != stored && !has_ended,
            ])
        });
        let [is_worth_drawing, is_worth_storing] = due.flatten().unwrap_or_default();
        if is_worth_drawing {
            self.outcomes.notify();
        }
        if is_worth_storing {
            self.keep(number);
        }
    }

    fn keep_running(self) {
        let outcomes = self.outcomes.read_untracked();
        let running = outcomes.iter().filter(|(_, outcome)| outcome.ending.is_none());
        let numbers: Vec<_> = running.map(|(number, _)| *number).collect();
        drop(outcomes);
        numbers.into_iter().for_each(|number| self.keep(number));
    }

    /// Call it once its outcome has an ending.
    pub(super) fn finish(self, number: u32) {
        let is_partial = untrack(|| self.with_outcome(number, Outcome::is_partial)) != Some(false);
        self.relabel_running(number, |label| label.is_partial = is_partial);
        self.keep(number);
    }
}
