//! The bindings to `store.js`.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = recordingStore)]
extern "C" {
    #[wasm_bindgen(catch)]
    pub async fn append(id: &str, title: &str, bytes: Uint8Array) -> Result<(), JsValue>;
    /// A JSON string.
    #[wasm_bindgen(catch)]
    pub async fn list() -> Result<JsValue, JsValue>;
    /// A `Blob`.
    #[wasm_bindgen(catch)]
    pub async fn read(id: &str, header: Uint8Array) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub async fn keep(id: &str, keep: bool) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    pub async fn remove(id: &str) -> Result<(), JsValue>;
}
