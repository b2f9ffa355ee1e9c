use leptos::html;
use leptos::prelude::*;
use web_sys::MouseEvent;

use super::gate::Gate;
use super::hindrance::Hindrance;
use super::icon::Icon;

/// It is held back while a field of its scope shows text that is not in force.
#[component]
pub fn Button(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional)] hindrance: Hindrance,
    /// For what stops, cancels or closes, and so must never be held back.
    #[prop(optional)]
    ignores_fields: bool,
    /// For what steps on with each click. Any other button takes a double click as one press.
    #[prop(optional)]
    repeats: bool,
    #[prop(optional)] class: &'static str,
    /// Makes it a switch.
    #[prop(optional, into)]
    pressed: Option<Signal<bool>>,
    /// Where room is short, the style sheet shows only this.
    #[prop(optional)]
    icon: Option<Icon>,
    #[prop(optional)] element: NodeRef<html::Button>,
) -> impl IntoView {
    let gate = Gate::here().unless(ignores_fields);
    let hindrance = gate.hindrance().or(hindrance);
    // A stop takes every click, because the first of a double click may have gone elsewhere.
    let takes_every_click = repeats || ignores_fields || pressed.is_some();
    let press = move |click: MouseEvent| {
        if (takes_every_click || click.detail() <= 1) && gate.lets_pass() {
            on_press.run(());
        }
    };
    let tooltip = move || hindrance.reason().or(icon.map(|_| label.get()));
    view! {
        <button
            node_ref=element
            class=class
            disabled=move || hindrance.applies()
            title=tooltip
            aria-pressed=move || pressed.map(|pressed| pressed.get().to_string())
            on:mousedown=move |event| gate.before_click(&event)
            on:click=press
        >
            {icon.map(Icon::view)}
            <span>{label}</span>
        </button>
    }
}
