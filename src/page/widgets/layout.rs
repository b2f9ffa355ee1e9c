//! Boxes and small displays.

use leptos::prelude::*;
use motorbench_link::Progress;

#[component]
pub fn Card(
    title: &'static str,
    #[prop(optional)] class: &'static str,
    children: Children,
) -> impl IntoView {
    view! {
        <section class=format!("card {class}")>
            <h2>{title}</h2>
            {children()}
        </section>
    }
}

/// A folded part of a card. What is in it exists only while it is open.
#[component]
pub fn Fold(title: &'static str, children: ChildrenFn) -> impl IntoView {
    let open = RwSignal::new(false);
    let toggled =
        move |event| open.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
    view! {
        <details on:toggle=toggled>
            <summary>{title}</summary>
            <div class="stack">{move || open.get().then(|| untrack(|| children()))}</div>
        </details>
    }
}

/// Shown only while the job runs.
#[component]
pub fn ProgressBar(
    label: &'static str,
    #[prop(into)] progress: Signal<Option<Progress>>,
) -> impl IntoView {
    let part = move |pick: fn(Progress) -> u16| move || progress.get().map(pick);
    view! {
        <Show when=move || progress.get().is_some()>
            <progress
                aria-label=label
                value=part(|progress| progress.done)
                max=part(|progress| progress.total)
            />
        </Show>
    }
}

/// A value that is no live reading, with its label. It belongs in a `<dl>`.
#[component]
pub fn Fact(label: &'static str, #[prop(into)] value: Signal<Option<String>>) -> impl IntoView {
    let value = Memo::new(move |_| value.get().unwrap_or_else(|| "–".into()));
    view! {
        <div>
            <dt>{label}</dt>
            <dd>{value}</dd>
        </div>
    }
}

/// Scrolls an element's top into view, unless it is there already.
pub fn reveal(element: &web_sys::Element) {
    let height =
        window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or_default();
    if !(0.0..height * 0.7).contains(&element.get_bounding_client_rect().top()) {
        element.scroll_into_view();
    }
}
