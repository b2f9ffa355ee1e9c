//! What browsers differ in, or make awkward.

use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, Crypto, DomException, FileReader, Serial, SerialPort};

/// A property that some browsers lack. web-sys would hand out `undefined` as if it were the object.
pub fn optional<T: JsCast>(object: &JsValue, name: &str) -> Option<T> {
    js_sys::Reflect::get(object, &name.into())
        .ok()
        .filter(JsValue::is_object)
        .map(JsCast::unchecked_into)
}

/// `navigator.serial`, of the page or the worker.
pub fn serial() -> Option<Serial> {
    optional(&optional::<JsValue>(&js_sys::global(), "navigator")?, "serial")
}

/// `None` outside a secure context, where it cannot encrypt.
pub fn crypto() -> Option<Crypto> {
    optional(&js_sys::global(), "crypto")
        .filter(|it: &Crypto| optional::<JsValue>(it, "subtle").is_some())
}

/// Good enough for a key.
pub fn random() -> Option<[u8; 16]> {
    let mut bytes = [0; 16];
    crypto()?.get_random_values_with_u8_array(&mut bytes).ok().map(|_| bytes)
}

/// Whether a frame or a header keeps this page from using Web Serial.
pub fn is_serial_forbidden() -> bool {
    let allows = || {
        let policy: JsValue =
            optional(&optional::<JsValue>(&js_sys::global(), "document")?, "featurePolicy")?;
        let ask: js_sys::Function =
            js_sys::Reflect::get(&policy, &"allowsFeature".into()).ok()?.dyn_into().ok()?;
        ask.call1(&policy, &"serial".into()).ok()?.as_bool()
    };
    allows() == Some(false)
}

/// Whether a page of another origin is around this one. It could lure a click onto Arm.
pub fn is_framed_by_stranger() -> bool {
    let Some(mut inner) = web_sys::window() else { return false };
    while let Ok(Some(outer)) = inner.parent() {
        if js_sys::Object::is(&outer, &inner) {
            return false;
        } else if outer.location().href().is_err() {
            break;
        }
        inner = outer;
    }
    true
}

/// The ports that the user has granted and that are plugged in.
pub async fn granted_ports() -> Vec<SerialPort> {
    let Some(serial) = serial() else { return Vec::new() };
    serial.get_ports().await.map_or_else(|_| Vec::new(), |ports| ports.iter().collect())
}

/// A file's text. Unlike `Blob.text()`, this heeds the byte-order mark of UTF-16.
pub async fn text_of(file: &Blob) -> Option<String> {
    let reader = FileReader::new().ok()?;
    reader.read_as_text(file).ok()?;
    js_sys::Promise::new(&mut |ended, _| reader.set_onloadend(Some(&ended))).await.ok()?;
    reader.result().ok()?.as_string()
}

/// The name and the message of a thrown value.
pub fn exception(error: &JsValue) -> (String, String) {
    match (error.dyn_ref::<DomException>(), error.dyn_ref::<js_sys::Error>()) {
        (Some(error), _) => (error.name(), error.message()),
        (_, Some(error)) => (error.name().into(), error.message().into()),
        _ => (String::new(), error.as_string().unwrap_or_default()),
    }
}

/// Logs a panic, and then calls `last_words`.
pub fn on_panic(last_words: fn()) {
    std::panic::set_hook(Box::new(move |panic| {
        web_sys::console::error_1(&panic.to_string().into());
        last_words();
    }));
}

/// The address of the worker's script. The page's other files are in the same folder.
pub fn worker_script() -> String {
    let document = web_sys::window().and_then(|window| window.document());
    let script = document
        .and_then(|document| document.get_element_by_id("worker")?.get_attribute("content"));
    script.unwrap_or_default()
}

/// With its closing slash.
pub fn build_folder() -> String {
    worker_script().trim_end_matches(|letter| letter != '/').into()
}

/// It is unlike any other that this or another browser makes.
pub fn unique_id() -> String {
    format!("{}-{}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e15) as u64)
}

#[cfg(test)]
mod tests {

    use wasm_bindgen_test::wasm_bindgen_test;

    use super::*;

    wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

    #[wasm_bindgen_test]
    fn a_missing_property_is_none() {
        assert!(optional::<JsValue>(&js_sys::global(), "noSuchThing").is_none());
        assert!(serial().is_some());
    }

    #[wasm_bindgen_test]
    async fn a_fresh_browser_has_granted_no_port() {
        assert!(granted_ports().await.is_empty());
    }

    #[wasm_bindgen_test]
    async fn a_files_text_follows_its_byte_order_mark() {
        for bytes in [&b"\xC2\xB5"[..], b"\xEF\xBB\xBF\xC2\xB5", b"\xFF\xFE\xB5\0"] {
            let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(bytes));
            let file = Blob::new_with_u8_array_sequence(&parts).unwrap();
            assert_eq!(text_of(&file).await.unwrap(), "µ");
        }
    }

    #[wasm_bindgen_test]
    fn exceptions_keep_their_name() {
        let thrown =
            DomException::new_with_message_and_name("No port selected", "NotFoundError").unwrap();
        assert_eq!(exception(&thrown), ("NotFoundError".into(), "No port selected".into()));
        assert_eq!(exception(&js_sys::TypeError::new("bad")), ("TypeError".into(), "bad".into()));
    }
}
