use leptos::prelude::*;
use motorbench_text::form::Form;
use motorbench_text::t;

use crate::page::state::{Connections, Connector};
use crate::page::widgets::copy_to_clipboard;

/// The link to the first connection's form, or to the first screen's.
#[component]
pub fn CopyLink() -> impl IntoView {
    let connections: Connections = expect_context();
    let connector: Connector = expect_context();
    let copied = RwSignal::new(None::<String>);
    let copy = move |_| {
        let form = match connections.all.read_untracked().first() {
            Some(first) => {
                Form { demo: first.port.demo().is_some(), ..first.setup.form.get_untracked() }
            }
            None => connector.form.get_untracked(),
        };
        let address = window().location().href().unwrap_or_default();
        let link =
            format!("{}?{}", address.split(['?', '#']).next().unwrap_or_default(), form.query());
        copy_to_clipboard(&link);
        copied.set(Some(link));
    };
    view! {
        <button on:click=copy>{t!("recording-copy-link")}</button>
        {move || {
            copied
                .get()
                .map(|link| {
                    view! {
                        <output class="hint link">
                            {t!("recording-link-copied")} " " <code>{link}</code>
                        </output>
                    }
                })
        }}
    }
}
