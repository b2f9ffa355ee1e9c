//! Test runs, guards and results.

mod card;
mod guards;
mod kept;
mod progress;
mod results;
mod rows;
mod start;
mod template;

pub use guards::Trips;
use motorbench::number::Range;
use motorbench_link::Family;
pub use results::ResultsCard;

use super::model::Connection;
use crate::ui::lean::prelude::*;

/// Any number that could be meant. The plan as a whole is then checked against the device.
fn any_number(unit: &'static str) -> Range {
    Range::float(-1e6, 1e6, unit)
}

#[component]
pub fn Runs(connection: Connection, family: Family) -> AnyView {
    view! {
        <div class="dashboard" id=connection.runs_anchor()>
            <card::RunCard connection family />
            <guards::GuardsCard connection />
        </div>
    }
}
