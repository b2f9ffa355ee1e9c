//! What a support engineer asks for: findings, the live view, the report, link health, traffic, CSV and recordings.

mod csv;
mod files;
mod findings;
mod health;
mod library;
pub mod live;
mod report;
mod saving;
mod storage;
mod traffic;

pub use csv::CsvExport;
pub use files::{OpenRecording, save_recording};
use leptos::prelude::*;
pub use library::Library;
pub use report::Reporting;
pub use saving::Saving;
pub use storage::{PersistenceHint, RoomNotes};

use motorbench_text::t;

use crate::page::state::{Connection, Navigation, Sheet};
use crate::page::widgets::{Button, Card};

/// `doubts` is what the maker's documents leave open about this family.
#[component]
pub fn Support(connection: Connection, doubts: Option<&'static str>) -> impl IntoView {
    let timeline = connection.timeline;
    let navigation: Navigation = expect_context();
    view! {
        <findings::Findings timeline />
        <div class="split">
            <report::Report timeline />
            <div class="stack">
                <Show when=move || !connection.port.is_replay()>
                    <Card title=t!("live-title")>
                        <div class="toolbar">
                            <Button
                                label=t!("live-set-up")
                                on_press=move || navigation.open_sheet(Sheet::Share)
                            />
                            <p class="hint">{t!("live-offer")}</p>
                        </div>
                    </Card>
                </Show>
                <health::LineCard connection />
                <csv::CsvOptions />
            </div>
        </div>
        <traffic::Traffic timeline />
        <Library />
        <p class="hint">{doubts}</p>
    }
}
