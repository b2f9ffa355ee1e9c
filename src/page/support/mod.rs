//! What a support engineer asks for: the report, link health, traffic, CSV and recordings.

mod csv;
mod files;
mod health;
mod library;
mod report;
mod traffic;

pub use csv::CsvExport;
pub use files::{OpenRecording, save_recording};
use leptos::prelude::*;
pub use library::Library;
pub use report::save_report;

use crate::page::state::Connection;

/// `doubts` is what the maker's documents leave open about this family.
#[component]
pub fn Support(connection: Connection, doubts: Option<&'static str>) -> impl IntoView {
    let timeline = connection.timeline;
    view! {
        <div class="split">
            <report::Report timeline />
            <div class="stack">
                <health::LineCard connection />
                <csv::CsvOptions timeline />
            </div>
        </div>
        <traffic::Traffic timeline />
        <Library />
        <p class="hint">{doubts}</p>
    }
}
