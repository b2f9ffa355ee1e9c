//! Files to and from the user's computer.

use std::time::Duration;

use leptos::html::Input;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, File, HtmlAnchorElement, HtmlInputElement, Url};

use super::hindrance::Hindrance;
use super::icon::Icon;
use crate::site::browser;

pub fn copy_to_clipboard(text: &str) {
    if let Some(clipboard) =
        browser::optional::<web_sys::Clipboard>(&window().navigator(), "clipboard")
    {
        let copying = clipboard.write_text(text);
        spawn_local(async { drop(copying.await) });
    }
}

pub fn download(name: &str, text: &str) {
    download_parts(name, &js_sys::Array::of1(&text.into()));
}

/// Without a byte-order mark, Excel takes UTF-8 for the computer's own code page.
pub fn with_byte_order_mark(csv: &str) -> String {
    format!("\u{feff}{}", csv.trim_start_matches('\u{feff}'))
}

/// `parts` are strings, byte arrays or blobs.
pub fn download_parts(name: &str, parts: &js_sys::Array) {
    let attempt = || -> Result<(), JsValue> {
        let blob = Blob::new_with_blob_sequence(parts)?;
        let url = Url::create_object_url_with_blob(&blob)?;
        let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
        link.set_href(&url);
        link.set_download(name);
        link.click();
        set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(60));
        Ok(())
    };
    attempt().unwrap_or_else(|error| web_sys::console::error_1(&error));
}

/// Why a picked file gave no text.
#[derive(Clone, Copy)]
pub enum Unread {
    TooLarge,
    /// It was changed or removed after it was picked.
    Unreadable,
}

/// `on_open` gets the name and the text of a file of up to `limit` bytes.
#[component]
pub fn OpenFile(
    label: &'static str,
    limit: usize,
    #[prop(optional)] hindrance: Hindrance,
    on_open: Callback<(String, Result<String, Unread>)>,
) -> impl IntoView {
    let on_pick = Callback::new(move |file: File| {
        spawn_local(async move {
            let text = match file.size() > limit as f64 {
                true => Err(Unread::TooLarge),
                false => browser::text_of(&file).await.ok_or(Unread::Unreadable),
            };
            on_open.try_run((file.name(), text));
        });
    });
    view! { <PickFile label hindrance on_pick /> }
}

/// The system's file dialog hides Stop all, so hinder this while anything is armed.
#[component]
pub fn PickFile(
    label: &'static str,
    hindrance: Hindrance,
    on_pick: Callback<File>,
    #[prop(optional)] icon: Option<Icon>,
    #[prop(optional)] class: &'static str,
    #[prop(optional)] input: NodeRef<Input>,
) -> impl IntoView {
    let open = move |event| {
        let input: HtmlInputElement = event_target(&event);
        let file = input.files().and_then(|files| files.get(0));
        // Lets the same file be opened again after it has been corrected.
        input.set_value("");
        file.into_iter().for_each(|file| on_pick.run(file));
    };
    view! {
        <label class=format!(
            "file {class}",
        )>
            {icon.map(Icon::view)} <span>{label}</span>
            <input
                type="file"
                node_ref=input
                disabled=move || hindrance.applies()
                title=move || hindrance.reason().unwrap_or_else(|| label.into())
                on:change=open
            />
        </label>
    }
}
