//! What the page says about itself: its version, its files, its updates, and where it runs.

use leptos::prelude::*;
use motorbench_text::describe::Tone;
use motorbench_text::{Language, t};

use crate::page::state::{Connections, Connector, Offline, Preferences, Results};
use crate::page::widgets::{Button, Hindrance, Note};
use crate::site;
use crate::site::browser;

#[component]
pub fn FrameNote() -> impl IntoView {
    browser::is_framed_by_stranger().then(|| {
        view! {
            <div class="note warning">
                <p>
                    {t!("app-framed")} " " <a href=window().location().href().ok() target="_blank">
                        {t!("app-own-tab")}
                    </a>
                </p>
            </div>
        }
    })
}

#[component]
pub fn LanguageNote() -> impl IntoView {
    let Preferences { missing_language, .. } = expect_context();
    let note = move |language: Language| {
        let says = t!("app-language-not-loaded", language = language.own_name());
        view! { <Note tone=Tone::Warning says on_close=move || missing_language.set(None) /> }
    };
    view! { <div role="alert">{move || missing_language.get().map(note)}</div> }
}

#[component]
pub fn UpdateNote() -> impl IntoView {
    let offline: Offline = expect_context();
    let connections: Connections = expect_context();
    let connector: Connector = expect_context();
    let results: Results = expect_context();
    let may_reload = move || connections.is_empty() && !connector.is_connecting.get();
    let has_unkept_results =
        move || results.list.read().iter().any(|listed| listed.keeping.is_refused());
    view! {
        <div role="status">
            <Show when=move || offline.has_update.get()>
                <div class="note plain">
                    <p>
                        {t!("update-ready")} " "
                        {move || (!may_reload()).then(|| t!("update-disconnect-first"))} " "
                        {move || has_unkept_results().then(|| t!("update-loses-results"))}
                    </p>
                    <Button
                        label=t!("update-apply")
                        hindrance=Hindrance::when(
                            move || !may_reload(),
                            t!("update-disconnect-first"),
                        )
                        on_press=move || offline.update(may_reload)
                    />
                    <button on:click=move |_| {
                        offline.has_update.set(false)
                    }>{t!("update-later")}</button>
                </div>
            </Show>
        </div>
    }
}

#[component]
pub fn Version() -> impl IntoView {
    let offline: Offline = expect_context();
    view! {
        <p>
            <span class="version">{t!("app-version", version = site::version())}</span>
            {move || offline.is_stored.get().then(|| format!(" · {}", t!("update-offline")))}
            " ·\u{a0}"
            <a href="./licences.txt" target="_blank">
                {t!("app-licences")}
            </a>
        </p>
    }
}
