//! What test runs have measured. It outlasts their connections and the page.
//!
//! All results are listed. What one has measured is fetched only when it is to be shown.

mod keeping;

use leptos::prelude::*;
use motorbench_runs::{Label, Outcome};
use motorbench_text::describe::results::Run;

use super::persistence::Persistence;

#[derive(Clone, Copy, PartialEq)]
pub enum Keeping {
    Running,
    Storing,
    Kept,
    /// The browser has as many as it may keep.
    NoRoom,
    NoStorage,
    /// Its label is stored, but what it has measured cannot be read.
    Unreadable,
}

impl Keeping {
    pub fn is_stored(self) -> bool {
        matches!(self, Self::Kept | Self::Unreadable)
    }

    /// It is lost when the page closes.
    pub fn is_refused(self) -> bool {
        matches!(self, Self::NoRoom | Self::NoStorage)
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
    persistence: Persistence,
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
            persistence,
        };
        results.refresh();
        results
    }

    pub fn listed(self, number: u32) -> Option<Listed> {
        self.list.read().iter().find(|listed| listed.label.number == number).cloned()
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
            let listed = list.iter().find(|listed| listed.label.number == *number)?;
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
        self.list
            .write()
            .push(Listed { label: Label { number, ..label }, keeping: Keeping::Running });
        number
    }

    /// Takes in a result from a file. Returns its number, and whether it is new here.
    pub fn adopt(self, label: Label, outcome: Outcome) -> (u32, bool) {
        let known =
            self.list.get_untracked().into_iter().find(|listed| listed.label.id == label.id);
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
        self.list.write().iter_mut().find(|listed| listed.label.number == number).map(edit);
    }

    fn set_keeping(self, number: u32, keeping: Keeping) {
        self.change(number, |listed| listed.keeping = keeping);
    }

    /// Returns its number.
    pub(super) fn begin(self, label: Label, outcome: Outcome) -> u32 {
        let number = self.add(label, outcome);
        self.latest_run.set(Some(number));
        number
    }

    pub(super) fn relabel_running(self, number: u32, edit: impl FnOnce(&mut Label)) {
        self.change(number, |listed| edit(&mut listed.label));
    }

    pub(super) fn measure(self, number: u32, edit: impl FnOnce(&mut Outcome)) {
        let beat = |outcome: &Outcome| (outcome.elapsed * Self::DRAWS_PER_SECOND) as u64;
        let is_worth_drawing = self.outcomes.try_update_untracked(|outcomes| {
            let (_, outcome) = outcomes.iter_mut().find(|(own, _)| *own == number)?;
            let before = beat(outcome);
            edit(outcome);
            Some(beat(outcome) != before || outcome.ending.is_some())
        });
        if is_worth_drawing.flatten() == Some(true) {
            self.outcomes.notify();
        }
    }

    /// Call it once its outcome has an ending.
    pub(super) fn finish(self, number: u32) {
        let is_partial = untrack(|| self.with_outcome(number, Outcome::is_partial)) != Some(false);
        self.relabel_running(number, |label| label.is_partial = is_partial);
        self.keep(number);
    }
}
