//! Files to and from the user's computer.

use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, HtmlAnchorElement, HtmlInputElement, Url};

pub fn download(name: &str, text: &str) {
    let attempt = || -> Result<(), JsValue> {
        let blob = Blob::new_with_str_sequence(&js_sys::Array::of1(&text.into()))?;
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

/// `on_open` gets the file's name, and its first `limit + 1` bytes unless it could not be read.
///
/// The system's file dialog hides Stop all, so disable this while anything is armed.
#[component]
pub fn OpenFile(
    label: &'static str,
    limit: usize,
    #[prop(into)] disabled: Signal<bool>,
    on_open: Callback<(String, Option<Vec<u8>>)>,
) -> impl IntoView {
    let open = move |event| {
        let input: HtmlInputElement = event_target(&event);
        let Some(file) = input.files().and_then(|files| files.get(0)) else { return };
        spawn_local(async move {
            let bytes = match file.slice_with_i32_and_i32(0, limit as i32 + 1) {
                Ok(start) => start.array_buffer().await.ok(),
                Err(_) => None,
            };
            // Lets the same file be opened again after it has been corrected.
            input.set_value("");
            on_open.try_run((
                file.name(),
                bytes.map(|bytes| js_sys::Uint8Array::new(&bytes).to_vec()),
            ));
        });
    };
    view! { <label class="file">{label}<input type="file" disabled=disabled on:change=open /></label> }
}
