//! Keeps the results in step with the browser's storage.

use std::collections::{BTreeMap, BTreeSet};

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_runs::{Interruption, Label, Outcome, write_results};

use super::{Keeping, Listed, Results, place, store};
use crate::page::state::persistence::StorageProblem;
use crate::page::state::signals::set_if_changed;

impl Results {
    /// Reads the list again, which other tabs may have changed.
    pub fn refresh(self) {
        if self.changed_while_reading.read_value().is_some() {
            return;
        }
        self.changed_while_reading.set_value(Some(BTreeSet::new()));
        spawn_local(async move {
            let labels = store::labels().await;
            let changed = self.changed_while_reading.write_value().take().unwrap_or_default();
            let Ok(labels) = labels else { return };
            set_if_changed(self.unreadable, labels.iter().filter(|it| it.is_none()).count());
            self.take_over(labels.into_iter().flatten(), &changed);
            self.keep_refused();
        });
    }

    /// Of the results with the IDs in `changed`, the page knows more than `stored` does.
    fn take_over(self, stored: impl Iterator<Item = Label>, changed: &BTreeSet<String>) {
        let mut stored: BTreeMap<_, _> = stored.map(|label| (label.id.clone(), label)).collect();
        stored.retain(|id, _| !changed.contains(id));
        let mut list = self.list.get_untracked();
        list.retain_mut(|Listed { label, keeping }| match stored.remove(&label.id) {
            _ if !keeping.is_stored() || changed.contains(&label.id) => true,
            Some(fresh) => {
                *label = Label { number: label.number, ..fresh };
                true
            }
            None => false,
        });
        let mut numbers: BTreeSet<_> = list.iter().map(|listed| listed.label.number).collect();
        // A stored run that was going on in another tab has measured more by now.
        self.outcomes.write_untracked().retain(|(number, outcome)| {
            let is_unfinished = outcome.interruption() == Some(&Interruption::Unfinished);
            place(&list, *number).is_some_and(|at| !(is_unfinished && list[at].keeping.is_stored()))
        });
        self.last_number.update_value(|last| {
            *last = stored.values().map(|label| label.number).fold(*last, u32::max);
        });
        for mut label in stored.into_values() {
            // Two tabs that are open side by side give out the same numbers.
            if !numbers.insert(label.number) {
                label.number = self.next_number();
            }
            list.push(Listed { label, keeping: Keeping::Kept });
        }
        list.sort_by_key(|listed| listed.label.number);
        set_if_changed(self.list, list);
        self.refreshed.notify();
    }

    /// Fetches what a result has measured, unless that is at hand. An effect that calls it runs again
    /// when that may be outdated.
    pub fn load(self, number: u32) {
        self.refreshed.track();
        let is_missing = untrack(|| self.with_outcome(number, |_| ()).is_none());
        let Some(label) = untrack(|| self.label(number)).filter(|_| is_missing) else { return };
        spawn_local(async move {
            match store::outcome(&label.id).await {
                Some(outcome) => self.put_outcome(number, outcome),
                None => self.set_keeping(number, Keeping::Unreadable),
            }
        });
    }

    fn note_change(self, id: &str) {
        self.changed_while_reading
            .write_value()
            .iter_mut()
            .for_each(|ids| _ = ids.insert(id.into()));
    }

    /// Stores a result, or as much of it as has been measured.
    pub(super) fn keep(self, number: u32) {
        let Some(Listed { label, keeping }) = untrack(|| self.listed(number)) else { return };
        let whole = |outcome: &Outcome| {
            (write_results(&[(&label, Some(outcome))]), outcome.ending.is_some())
        };
        let Some((whole, has_ended)) = untrack(|| self.with_outcome(number, whole)) else { return };
        self.note_change(&label.id);
        if has_ended && !keeping.is_refused() {
            self.set_keeping(number, Keeping::Storing);
        }
        spawn_local(async move {
            let grows = keeping == Keeping::Running { is_stored: true };
            let is_stored = store::put(label, &whole, grows).await.is_ok();
            let now = untrack(|| self.listed(number)).map(|listed| listed.keeping);
            match (has_ended, is_stored) {
                (true, true) => self.set_keeping(number, Keeping::Kept),
                (true, false) => self.set_keeping(number, Keeping::Refused),
                _ if now.is_some_and(Keeping::is_running) => {
                    self.set_keeping(number, Keeping::Running { is_stored })
                }
                _ => {}
            }
            if is_stored && has_ended {
                self.persistence.request();
            }
        });
    }

    /// Tries again to store those for which there was no room.
    fn keep_refused(self) {
        let list = self.list.read_untracked();
        let refused = list.iter().filter(|listed| listed.keeping == Keeping::Refused);
        let numbers: Vec<_> = refused.map(|listed| listed.label.number).collect();
        drop(list);
        numbers.into_iter().for_each(|number| self.keep(number));
    }

    /// For the name and the note. `edit` must change only one of them.
    pub fn edit_label(self, number: u32, edit: impl Fn(&mut Label) + 'static) {
        self.change(number, |listed| edit(&mut listed.label));
        let Some(label) = untrack(|| self.label(number)) else { return };
        self.note_change(&label.id);
        spawn_local(async move {
            let is_stored = store::relabel(&label.id, edit).await.is_ok();
            let keeping = untrack(|| self.listed(number)).map(|listed| listed.keeping);
            if !is_stored && keeping == Some(Keeping::Kept) {
                self.keep(number);
            }
        });
    }

    /// The room that it makes goes to results that had none.
    pub fn delete(self, numbers: Vec<u32>) {
        spawn_local(async move {
            for number in numbers {
                let Some(Listed { label, keeping }) = untrack(|| self.listed(number)) else {
                    continue;
                };
                self.note_change(&label.id);
                if store::remove(&label.id).await.is_err() && keeping.is_stored() {
                    self.persistence.problem.set(Some(StorageProblem::Unavailable));
                    continue;
                }
                self.list.write().retain(|listed| listed.label.number != number);
                self.outcomes.write().retain(|(other, _)| *other != number);
            }
            self.keep_refused();
        });
    }
}
