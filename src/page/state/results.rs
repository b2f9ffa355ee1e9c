//! What the last test runs have measured. It outlasts their connections, so that motors can be
//! compared.

use leptos::prelude::*;
use motorbench_runs::Outcome;

pub struct NumberedOutcome {
    /// From 1, in the order of starting.
    pub number: usize,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Default)]
pub struct Results {
    /// Oldest first.
    outcomes: RwSignal<Vec<NumberedOutcome>>,
}

impl Results {
    pub const KEPT: usize = 20;
    /// How often the view of a run in progress is woken.
    const DRAWS_PER_SECOND: f64 = 4.0;

    pub fn with<T>(self, look: impl FnOnce(&[NumberedOutcome]) -> T) -> T {
        look(&self.outcomes.read())
    }

    pub fn with_one<T>(self, number: usize, look: impl FnOnce(&Outcome) -> T) -> Option<T> {
        self.with(|outcomes| {
            outcomes
                .iter()
                .find(|numbered| numbered.number == number)
                .map(|numbered| look(&numbered.outcome))
        })
    }

    /// Returns its number.
    pub(super) fn add(self, outcome: Outcome) -> usize {
        let mut outcomes = self.outcomes.write();
        let number = outcomes.last().map_or(1, |last| last.number + 1);
        let oldest_ended = outcomes.iter().position(|numbered| numbered.outcome.ending.is_some());
        if let Some(index) = oldest_ended.filter(|_| outcomes.len() >= Self::KEPT) {
            outcomes.remove(index);
        }
        outcomes.push(NumberedOutcome { number, outcome });
        number
    }

    pub(super) fn change(self, number: usize, edit: impl FnOnce(&mut Outcome)) {
        let look = |outcome: &Outcome| {
            ((outcome.elapsed * Self::DRAWS_PER_SECOND) as u64, outcome.ending.is_some())
        };
        let is_worth_drawing = self.outcomes.try_update_untracked(|outcomes| {
            let outcome =
                &mut outcomes.iter_mut().find(|numbered| numbered.number == number)?.outcome;
            let before = look(outcome);
            edit(outcome);
            Some(look(outcome) != before)
        });
        if is_worth_drawing.flatten() == Some(true) {
            self.outcomes.notify();
        }
    }
}
