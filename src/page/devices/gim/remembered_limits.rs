//! Gives a driver the limits that the user set for it last time.

use leptos::prelude::*;
use motorbench_link::{Address, Limit, Verb};

use super::actuator::Actuator;
use crate::page::model::documents;
use crate::page::model::gim_limits::ChosenLimits;

/// This connection's own copy, with the ID under which it is stored. What another port or tab
/// stores later does not reach this driver, whose motor may be running.
#[derive(Clone, Copy, Default)]
struct OwnLimits(StoredValue<Option<(Address, ChosenLimits)>>);

impl Actuator {
    pub fn owner_name(self) -> String {
        documents::owner(self.family, self.device.connection.port.demo().is_some())
    }

    fn remember(self, limits: ChosenLimits) {
        let OwnLimits(own) = self.device.edits();
        let id = self.device.address;
        own.set_value(Some((id, limits)));
        self.bus.limits.change(|all| all.set(self.owner_name(), id, limits));
    }

    fn remembered(self) -> Option<ChosenLimits> {
        let OwnLimits(own) = self.device.edits();
        let id = self.device.address;
        if own.read_value().is_none() {
            self.bus.limits.refresh();
            let stored = self.bus.limits.with(|all| all.of(&self.owner_name(), id));
            own.set_value(stored.map(|limits| (id, limits)));
        }
        let (stored_under, limits) = own.get_value()?;
        // A driver that has been given a new ID takes its limits along.
        if stored_under != id {
            self.remember(limits);
        }
        Some(limits)
    }

    pub fn set_limit(self, limit: Limit) {
        untrack(|| {
            self.device.tell(Verb::Limit(limit));
            let Some(ratings) = self.joint.get().and_then(|joint| joint.ratings) else {
                return;
            };
            let earlier = self.remembered().map(|limits| limits.fitted_to(ratings));
            self.remember(earlier.unwrap_or(ChosenLimits::cautious(ratings)).with(limit));
        });
    }

    /// The worker takes limits only once it has read the ratings, and a new worker reads them anew.
    /// Arm waits for the ratings too, so the limits get there first.
    pub fn recall_limits_when_rated(self) {
        let ratings = self.watch_joint(|joint| joint.ratings);
        Effect::new(move || {
            if ratings.read().is_some() {
                untrack(|| self.recall_limits());
            }
        });
    }

    fn recall_limits(self) -> Option<()> {
        let joint = self.joint.get().filter(|_| !self.device.is_armed())?;
        let limits = self.remembered()?.fitted_to(joint.ratings?);
        for limit in limits.changes_from(joint.limits) {
            self.device.tell(Verb::Limit(limit));
        }
        Some(())
    }
}
