use std::cmp::Reverse;

use motorbench::{describe, text};
use motorbench_link::short;
use motorbench_link::{Address, Fault};

use crate::ui::lean::prelude::*;
use crate::ui::model::Connection;

/// The active faults, gravest first.
#[component]
pub fn Faults(connection: Connection, #[prop(optional)] address: Address) -> AnyView {
    let faults = Memo::new(move || {
        let mut faults =
            connection.controller(address).map(|state| state.faults).unwrap_or_default();
        short::sort_by_key(&mut faults, |fault| Reverse(fault.severity));
        faults
    });
    let answering = Memo::new(move || connection.is_answering(address));
    let summary = move || match (answering.get(), faults.read().is_empty()) {
        (true, true) => Some(text::faults::none()),
        (true, false) => None,
        (false, true) => Some(text::faults::unknown()),
        (false, false) => Some(text::faults::last_known()),
    };
    let item = move |fault: Fault| {
        let (severity, tone) = describe::severity(fault.severity);
        view! {
            <li class=tone.class() data-fault=fault.code.clone() data-stale=move || (!answering.get()).then_some("")>
                <p>
                    <span class=format!("badge {}", tone.class())>{severity}</span>
                    <strong>{describe::fault(&fault, "title")}</strong>
                    <code>{fault.code.clone()}</code>
                </p>
                <p>{describe::fault(&fault, "cause")} " " <em>{describe::fault(&fault, "remedy")}</em></p>
            </li>
        }
    };
    view! {
        <div class="faults" aria-live="polite">
            <p class="hint">{summary}</p>
            <ul>
                <For each=move || faults.get() key=Fault::clone children=item />
            </ul>
        </div>
    }
}
