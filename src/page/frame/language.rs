use leptos::html::Button;
use leptos::prelude::*;
use motorbench_text::Language;
use strum::VariantArray;

use crate::page::state::Preferences;

/// The language in which the view last had the focus. The button is built afresh with the rest.
#[derive(Clone, Copy)]
pub struct FocusedLanguage(pub StoredValue<Language>);

#[component]
pub fn LanguageButton() -> impl IntoView {
    let preferences: Preferences = expect_context();
    let (current, button) = (Language::current(), NodeRef::<Button>::new());
    let next = Language::VARIANTS[(current as usize + 1) % Language::VARIANTS.len()];
    let FocusedLanguage(focused) = expect_context();
    if std::mem::replace(&mut *focused.write_value(), current) != current {
        Effect::new(move || drop(button.get().map(|button| button.focus())));
    }
    view! {
        <button
            class="language"
            lang=next.tag()
            node_ref=button
            on:click=move |_| preferences.speak(next)
        >
            {next.own_name()}
        </button>
    }
}
