//! What the last test runs have measured. It outlasts their connections, so that motors can be compared.

use motorbench::runs::Outcome;

use crate::ui::lean::prelude::*;

pub struct Trial {
    /// From 1, in the order of starting.
    pub number: usize,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Default)]
pub struct Results {
    /// Oldest first.
    trials: RwSignal<Vec<Trial>>,
}

impl Results {
    pub const KEPT: usize = 20;
    /// How often the view of a run in progress is woken.
    const DRAWS_PER_SECOND: f64 = 4.0;

    pub fn with<T>(self, look: impl FnOnce(&[Trial]) -> T) -> T {
        look(&self.trials.read())
    }

    pub fn with_one<T>(self, number: usize, look: impl FnOnce(&Outcome) -> T) -> Option<T> {
        self.with(|trials| {
            trials.iter().find(|trial| trial.number == number).map(|trial| look(&trial.outcome))
        })
    }

    /// Returns its number.
    pub(super) fn add(self, outcome: Outcome) -> usize {
        let mut trials = self.trials.write();
        let number = trials.last().map_or(1, |last| last.number + 1);
        let oldest_ended = trials.iter().position(|trial| trial.outcome.ending.is_some());
        if let Some(index) = oldest_ended.filter(|_| trials.len() >= Self::KEPT) {
            trials.remove(index);
        }
        trials.push(Trial { number, outcome });
        number
    }

    pub(super) fn change(self, number: usize, edit: impl FnOnce(&mut Outcome)) {
        let look = |outcome: &Outcome| {
            ((outcome.elapsed * Self::DRAWS_PER_SECOND) as u64, outcome.ending.is_some())
        };
        let is_worth_drawing = self.trials.try_update_untracked(|trials| {
            let outcome = &mut trials.iter_mut().find(|trial| trial.number == number)?.outcome;
            let before = look(outcome);
            edit(outcome);
            Some(look(outcome) != before)
        });
        if is_worth_drawing.flatten() == Some(true) {
            self.trials.update(|_| {});
        }
    }
}
