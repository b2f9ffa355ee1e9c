use leptos::prelude::*;

use super::hindrance::Hindrance;
use super::icon::Icon;

#[component]
pub fn Button(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional)] hindrance: Hindrance,
    #[prop(optional)] class: &'static str,
    /// Makes it a switch.
    #[prop(optional, into)]
    pressed: Option<Signal<bool>>,
    /// Where room is short, the style sheet shows only this.
    #[prop(optional)]
    icon: Option<Icon>,
) -> impl IntoView {
    let tooltip = move || hindrance.reason().map(String::from).or(icon.map(|_| label.get()));
    view! {
        <button
            class=class
            disabled=move || hindrance.applies()
            title=tooltip
            aria-pressed=move || pressed.map(|pressed| pressed.get().to_string())
            on:click=move |_| on_press.run(())
        >
            {icon.map(Icon::view)}
            <span>{label}</span>
        </button>
    }
}
