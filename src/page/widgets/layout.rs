//! Boxes and small displays.

use leptos::html::Div;
use leptos::prelude::*;
use motorbench_link::Progress;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, ScrollIntoViewOptions, ScrollLogicalPosition};

use super::hideaway::Hideaway;
use crate::page::state::Connections;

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
pub fn Fold(title: &'static str, open: RwSignal<bool>, children: ChildrenFn) -> impl IntoView {
    let toggled =
        move |event| open.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
    let is_closed = move || open.try_get() == Some(false);
    let open = Memo::new(move |_| open.get());
    view! {
        <details open=open on:toggle=toggled>
            <summary>{title}</summary>
            <Hideaway title is_closed>
                <div class="stack">{move || open.get().then(|| untrack(|| children()))}</div>
            </Hideaway>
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

/// A device's title on one line. Where room is short its name is cut, and never its last word,
/// which is its address.
#[component]
pub fn DeviceTitle(#[prop(into)] title: Signal<String>) -> impl IntoView {
    let parts = move || {
        let mut name = title.get();
        let address = name.split_off(name.rfind(' ').unwrap_or(name.len()));
        view! {
            <span>{name}</span>
            <span class="address">{address}</span>
        }
    };
    view! { <span class="device-title">{parts}</span> }
}

pub fn element(id: &str) -> Option<HtmlElement> {
    document().get_element_by_id(id)?.dyn_into().ok()
}

/// Nothing happens if the page has no such element.
pub fn focus(id: &str) {
    drop(element(id).map(|element| element.focus()));
}

/// For the place of a note, which is scrolled into view whenever it `has_news`. While armed, no
/// control may move.
pub fn revealed(has_news: impl Fn() -> bool + 'static) -> NodeRef<Div> {
    let (place, connections) = (NodeRef::<Div>::new(), expect_context::<Connections>());
    Effect::new(move || {
        let is_due = has_news() && !untrack(|| connections.any_armed());
        if let Some(place) = place.get().filter(|_| is_due) {
            request_animation_frame(move || reveal(&place));
        }
    });
    place
}

/// Scrolls no further than it takes to show the element.
pub fn reveal(element: &web_sys::Element) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    element.scroll_into_view_with_scroll_into_view_options(&options);
}
