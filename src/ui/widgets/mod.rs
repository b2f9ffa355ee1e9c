//! Controls that know nothing of motors.

mod choice;
mod confirm;
mod field;
mod file;
mod graph;
mod problem;
mod setpoint;
mod table;

use std::sync::atomic::{AtomicU32, Ordering};

pub use choice::{Checkbox, choice};
pub use confirm::Confirm;
pub use field::NumberField;
pub use file::{OpenFile, PickFile, copy_to_clipboard, download, download_parts};
pub use graph::Graph;
use motorbench_link::Progress;
pub use problem::ProblemNote;
pub use setpoint::Setpoint;
pub use table::TextTable;

use crate::ui::lean::prelude::*;

/// An `id` that no other element has.
fn unique_id() -> String {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    format!("control-{}", NEXT.fetch_add(1, Ordering::Relaxed))
}

#[component]
pub fn Card(
    title: &'static str,
    #[prop(optional)] class: &'static str,
    children: Children,
) -> AnyView {
    view! {
        <section class=format!("card {class}")>
            <h2>{title}</h2>
            {children()}
        </section>
    }
}

/// A folded part of a card. What is in it exists only while it is open.
#[component]
pub fn Fold(title: &'static str, children: ChildrenFn) -> AnyView {
    let open = RwSignal::new(false);
    let toggled =
        move |event| open.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
    view! {
        <details on:toggle=toggled>
            <summary>{title}</summary>
            <div class="stack">{move || open.get().then(|| untrack(&*children))}</div>
        </details>
    }
}

/// Shown only while the job runs.
#[component]
pub fn ProgressBar(
    label: &'static str,
    #[prop(into)] progress: Signal<Option<Progress>>,
) -> AnyView {
    let part = move |pick: fn(Progress) -> u16| move || progress.get().map(pick);
    view! {
        <Show when=move || progress.get().is_some()>
            <progress aria-label=label value=part(|progress| progress.done) max=part(|progress| progress.total) />
        </Show>
    }
}

/// Figures that are not live readings, each with its label.
pub fn figure(label: &'static str, value: impl Fn() -> Option<String> + 'static) -> AnyView {
    let value = Memo::new(move || value().unwrap_or_else(|| "–".into()));
    view! { <div><dt>{label}</dt><dd>{value}</dd></div> }
}

/// Scrolls an element's top into view, unless it is there already.
pub fn reveal(element: &web_sys::Element) {
    let height =
        window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or_default();
    if !(0.0..height * 0.7).contains(&element.get_bounding_client_rect().top()) {
        element.scroll_into_view();
    }
}
