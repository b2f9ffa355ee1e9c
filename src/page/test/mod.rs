//! Test runs, guards and results.

mod card;
mod file;
mod guards;
mod kept;
mod progress;
mod range;
mod results;
mod rows;
mod start;
mod template;

pub use file::RunInput;
use leptos::prelude::*;
use motorbench_link::Family;
pub use results::ResultsCard;

use crate::page::devices;
use crate::page::state::Device;

/// The results come last, because they grow while a motor runs.
#[component]
pub fn Test(device: Device, family: Family) -> impl IntoView {
    let connection = device.connection;
    view! {
        <card::RunCard connection family />
        {devices::views(family).tuning(device)}
        <guards::GuardsCard connection />
        <ResultsCard />
    }
}
