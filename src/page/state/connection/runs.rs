//! Each controller's own test run: the one that is prepared, and starting it.

use leptos::prelude::*;
use motorbench_link::run::Plan;
use motorbench_runs::{Label, Outcome};

use super::preparation::Preparation;
use crate::page::state::device::Device;
use crate::page::state::shelf::Shelf;
use crate::site::browser;

impl Device {
    pub fn preparation(self) -> Preparation {
        let connection = self.connection;
        connection
            .edits
            .at_or(self.address, || Preparation::new(Shelf::of_page(connection.persistence)))
    }

    pub fn is_in_run(self) -> bool {
        self.connection.runner.in_progress().is_some_and(|run| run.address == self.address)
    }

    pub fn start_run(self, plan: Plan) {
        let Self { connection, address } = self;
        let Some(family) = connection.setup.family.get() else { return };
        let Some(detail) = connection.status.detail.get() else { return };
        let preparation = self.preparation();
        let label = Label {
            id: browser::unique_id(),
            number: 0,
            name: preparation.title().chars().take(Label::LONGEST_NAME).collect(),
            note: String::new(),
            started: js_sys::Date::now(),
            family,
            device: self.title(),
            is_demo: connection.port.demo().is_some(),
            channel: plan.channel(),
            is_partial: false,
            conditions: detail.conditions(address),
            conditions_changed: false,
            guards: connection.protection.guards(),
        };
        let response = connection.values.live(address, plan.channel().response());
        let outcome = Outcome::new(plan, preparation.settling_seconds.get(), response);
        connection.events.clear_feedback();
        connection.runner.start(address, label, outcome);
    }
}
