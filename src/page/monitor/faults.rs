use leptos::prelude::*;
use motorbench_link::Fault;
use motorbench_text::{describe, t};

use crate::page::state::Device;

/// The line under the key readings leads here.
pub(super) const ANCHOR: &str = "faults";

/// What to say where the faults do not speak for themselves.
pub(super) fn summary(device: Device, faults: Memo<Vec<Fault>>) -> Memo<Option<&'static str>> {
    Memo::new(move |_| match (device.is_answering(), faults.read().is_empty()) {
        (true, true) => Some(t!("faults-none")),
        (true, false) => None,
        (false, true) => Some(t!("faults-unknown")),
        (false, false) => Some(t!("faults-last-known")),
    })
}

pub(super) fn explanation(fault: &Fault) -> impl IntoView + use<> {
    let (severity, tone) = describe::severity(fault.severity);
    view! {
        <p class="what">
            <span class=format!("badge {}", tone.class())>{severity}</span>
            <strong>{describe::fault(fault, "title")}</strong>
            <code>{fault.code.clone()}</code>
            <span class="cause">{describe::fault(fault, "cause")}</span>
        </p>
        <p class="remedy">{describe::fault(fault, "remedy")}</p>
    }
}

/// All active faults, gravest first. `children` clear them.
#[component]
pub fn FaultsCard(device: Device, children: Children) -> impl IntoView {
    let faults = Memo::new(move |_| device.faults());
    let item = |fault: Fault| {
        view! { <li class=describe::severity(fault.severity).1.class()>{explanation(&fault)}</li> }
    };
    view! {
        <section class="card faults" id=ANCHOR tabindex="-1">
            <div class="heading">
                <h2>{t!("faults-title")}</h2>
                {children()}
            </div>
            <p class="hint">{summary(device, faults)}</p>
            <ul>
                <For each=move || faults.get() key=Fault::clone children=item />
            </ul>
        </section>
    }
}
