//! The files that the page loads from its own site, or from its offline copy.

use js_sys::Uint8Array;
use leptos::prelude::window;
use motorbench_text::Language;
use wasm_bindgen::JsCast;
use web_sys::Response;

use crate::site::browser;

pub async fn fetch(address: &str) -> Option<Vec<u8>> {
    let response: Response = window().fetch_with_str(address).await.ok()?.unchecked_into();
    let content = Some(response).filter(Response::ok)?.array_buffer().ok()?.await.ok()?;
    Some(Uint8Array::new(&content).to_vec())
}

/// `xtask/src/texts.rs` writes these.
async fn text(kind: &str, language: Language) -> Option<String> {
    let address = format!("{}{kind}-{}.txt", browser::build_folder(), language.tag());
    String::from_utf8(fetch(&address).await?).ok()
}

/// Returns whether the page can speak the language now.
pub async fn load_words(language: Language) -> bool {
    if !language.is_learned() {
        language.learn(text("words", language).await.unwrap_or_default());
    }
    language.is_learned()
}

/// As HTML. The web page that some servers send for a missing file is not taken for it.
pub async fn load_help(language: Language) -> Option<String> {
    let html = text("help", language).await.filter(|html| html.starts_with("<h1 id="))?;
    Some(html.replace("src=\"./", &format!("src=\"{}", browser::build_folder())))
}
