//! The guards and the throttle limit of one port. The worker enforces them.

use leptos::prelude::*;
use motorbench_link::run::Channel;
use motorbench_link::{Command, Guard, Intent, Limit, ThrottleLimit, Verb};

use super::port::Port;
use super::setup::Setup;
use crate::page::model::documents::{self, Guards, Limits};
use crate::page::state::persistence::Persistence;
use crate::page::state::storage::Stored;

#[derive(Clone, Copy)]
pub struct Protection {
    pub throttle_limit: RwSignal<ThrottleLimit>,
    guards: Stored<Guards>,
    limits: Stored<Limits>,
    port: Port,
    setup: Setup,
}

impl Protection {
    pub(super) fn new(
        port: Port,
        setup: Setup,
        guards: Stored<Guards>,
        persistence: Persistence,
    ) -> Self {
        Self {
            throttle_limit: RwSignal::new(ThrottleLimit::FULL),
            guards,
            limits: Stored::reporting_to(persistence, true),
            port,
            setup,
        }
    }

    fn owner_name(self) -> Option<String> {
        Some(documents::owner(self.setup.family.get()?, self.port.demo().is_some()))
    }

    /// Another port's later change does not reach this one, whose motor may be running.
    pub(super) fn recall_throttle_limit(self) {
        let Some(owner) = self.owner_name().filter(|_| !self.port.is_replay()) else { return };
        let kept = untrack(|| self.limits.with(|limits| limits.throttle.get(&owner).copied()));
        self.throttle_limit.set(kept.unwrap_or(ThrottleLimit::FULL));
    }

    pub fn set_throttle_limit(self, limit: ThrottleLimit) {
        self.throttle_limit.set(limit);
        let entry = untrack(|| self.owner_name()).map(|owner| (owner, limit));
        self.limits.change(|limits| limits.throttle.extend(entry));
    }

    pub fn guards(self) -> Vec<Guard> {
        self.owner_name()
            .map(|owner| self.guards.with(|guards| guards.of(&owner)))
            .unwrap_or_default()
    }

    pub fn set_guard(self, guard: Guard, is_wanted: bool) {
        let Some(entry) = untrack(|| self.owner_name()).map(|owner| (owner, guard)) else {
            return;
        };
        self.guards.change(|Guards { guards }| {
            guards.retain(|other| *other != entry);
            guards.extend(is_wanted.then_some(entry));
        });
    }

    pub(super) fn send_to_worker(self) {
        self.port.intend(Intent::Guard(self.port.id, self.guards()));
        if self.setup.family.get().is_some_and(|it| it.channels().contains(&Channel::Signal)) {
            let limit = Verb::Limit(Limit::Throttle(self.throttle_limit.get().percent()));
            self.port.intend(Intent::Command(self.port.id, Command::To(0, limit)));
        }
    }
}
