//! Test runs, guards and results.

mod card;
mod guards;
mod kept;
mod progress;
mod range;
mod results;
mod rows;
mod start;
mod template;

use leptos::prelude::*;
use motorbench_link::Family;
pub use results::ResultsCard;

use crate::page::state::Connection;

#[component]
pub fn Runs(connection: Connection, family: Family) -> impl IntoView {
    view! {
        <div class="dashboard" id=connection.port.runs_anchor()>
            <card::RunCard connection family />
            <guards::GuardsCard connection />
        </div>
    }
}
