use std::cmp::Reverse;

use leptos::prelude::*;
use motorbench_link::{Address, Fault};
use motorbench_text::{describe, t};

use crate::page::state::Status;

/// The active faults, gravest first.
#[component]
pub fn Faults(status: Status, #[prop(optional)] address: Address) -> impl IntoView {
    let faults = Memo::new(move |_| {
        let mut faults = status.controller(address).map(|state| state.faults).unwrap_or_default();
        faults.sort_by_key(|fault| Reverse(fault.severity));
        faults
    });
    let answering = Memo::new(move |_| status.is_answering(address));
    let summary = move || match (answering.get(), faults.read().is_empty()) {
        (true, true) => Some(t!("faults-none")),
        (true, false) => None,
        (false, true) => Some(t!("faults-unknown")),
        (false, false) => Some(t!("faults-last-known")),
    };
    let item = move |fault: Fault| {
        let (severity, tone) = describe::severity(fault.severity);
        view! {
            <li
                class=tone.class()
                data-fault=fault.code.clone()
                data-stale=move || (!answering.get()).then_some("")
            >
                <p>
                    <span class=format!("badge {}", tone.class())>{severity}</span>
                    <strong>{describe::fault(&fault, "title")}</strong>
                    <code>{fault.code.clone()}</code>
                </p>
                <p>
                    {describe::fault(&fault, "cause")} " "
                    <em>{describe::fault(&fault, "remedy")}</em>
                </p>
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
