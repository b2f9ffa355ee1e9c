//! The worker's end of the line to the page.

use wasm_bindgen::{JsCast, JsValue};
use web_sys::DedicatedWorkerGlobalScope;

pub fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

pub fn post(message: &JsValue) {
    if let Err(error) = scope().post_message(message) {
        web_sys::console::error_1(&error);
    }
}
