use motorbench::text::Language;

use crate::ui::lean::prelude::*;
use crate::ui::model::App;

/// The language in which the view last had the focus. The button is built afresh with the rest.
#[derive(Clone, Copy)]
pub struct FocusedLanguage(pub StoredValue<Language>);

#[component]
pub fn LanguageButton() -> AnyView {
    let (app, current, button) = (App::get(), Language::current(), NodeRef::default());
    let next = Language::ALL[(current as usize + 1) % Language::ALL.len()];
    let FocusedLanguage(focused) = expect_context();
    if std::mem::replace(&mut *focused.write_value(), current) != current {
        Effect::new(move || drop(button.get().map(|button| button.focus())));
    }
    view! { <button class="language" lang=next.tag() node_ref=button on:click=move |_| app.speak(next)>{next.own_name()}</button> }
}
