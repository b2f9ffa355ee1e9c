//! The files that the page loads from its own site, or from its offline copy.

use leptos::prelude::window;
use motorbench_text::Language;
use wasm_bindgen::JsCast;
use web_sys::Response;

use crate::site::browser;

pub async fn fetch(address: &str) -> Option<String> {
    let response: Response = window().fetch_with_str(address).await.ok()?.unchecked_into();
    let content = Some(response).filter(Response::ok)?.blob().ok()?.await.ok()?;
    browser::text_of(content.unchecked_ref()).await
}

/// `xtask/src/texts.rs` writes these.
async fn text(kind: &str, language: Language) -> Option<String> {
    let address = format!("{}{kind}-{}.txt", browser::build_folder(), language.tag());
    fetch(&address).await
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
