//! Each controller's own prepared run, and starting a run on one controller or on several.

use leptos::prelude::*;
use motorbench_link::run::Plan;
use motorbench_link::{Assignment, Intent};
use motorbench_runs::{Label, Outcome};

use super::preparation::Preparation;
use crate::page::state::device::Device;
use crate::page::state::shelf::Shelf;
use crate::page::state::worker::intend;
use crate::site::browser;

impl Device {
    pub fn preparation(self) -> Preparation {
        let connection = self.connection;
        connection
            .edits
            .at_or(self.address, || Preparation::new(Shelf::of_page(connection.persistence)))
    }

    pub fn is_in_run(self) -> bool {
        self.connection.runner.latest_of(self.address).is_some_and(|part| !part.is_over)
    }

    fn blank_result(self, name: &str, plan: &Plan, started: f64) -> Option<(Label, Outcome)> {
        let Self { connection, address } = self;
        let label = Label {
            id: browser::unique_id(),
            number: 0,
            name: name.chars().take(Label::LONGEST_NAME).collect(),
            note: String::new(),
            started,
            family: connection.setup.family.get()?,
            device: self.title(),
            is_demo: connection.port.demo().is_some(),
            channel: plan.channel(),
            is_partial: false,
            conditions: connection.status.detail.read().as_ref()?.conditions(address),
            conditions_changed: false,
            guards: connection.protection.guards(),
        };
        let response = connection.values.live(address, plan.channel().response());
        let settling_seconds = self.preparation().settling_seconds.get();
        Some((label, Outcome::new(plan.clone(), settling_seconds, response)))
    }
}

/// Starts all on one clock, or none. Each comes with the name of its result.
pub fn start_run(parts: Vec<(Device, String, Plan)>) {
    let started = js_sys::Date::now();
    for (Device { connection, .. }, ..) in &parts {
        let own = parts.iter().filter(|(device, ..)| device.connection == *connection);
        let requested = own.filter_map(|(device, name, plan)| {
            let (label, outcome) = device.blank_result(name, plan, started)?;
            Some((device.address, label, outcome))
        });
        connection.events.clear_feedback();
        connection.runner.expect(requested.collect());
    }
    let assignment = |(Device { connection, address }, _, plan)| Assignment {
        port: connection.port.id,
        address,
        plan,
    };
    intend(Intent::StartRun(parts.into_iter().map(assignment).collect()));
}
