//! Web Locks, by which tabs tell each other what they use. A lock ends with its tab, even in a crash.
//!
//! The locks are shared, so taking one never waits.

use js_sys::{Array, Function, Object, Promise, Reflect};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;

use crate::site::browser;

#[wasm_bindgen]
extern "C" {
    type Locks;

    #[wasm_bindgen(method)]
    fn request(this: &Locks, name: &str, options: &Object, holder: &JsValue) -> Promise;

    #[wasm_bindgen(method)]
    fn query(this: &Locks) -> Promise;
}

fn locks() -> Option<Locks> {
    browser::optional(&window().navigator(), "locks")
}

/// Dropping it releases the lock.
pub struct Lock(Option<Function>);

impl Lock {
    pub fn take(name: String) -> Self {
        let mut release = None;
        let released: Promise = Promise::new(&mut |resolve, _| release = Some(resolve));
        let options = Object::new();
        drop(Reflect::set(&options, &"mode".into(), &"shared".into()));
        // An embedded page may have no locks. It then merely cannot warn other tabs.
        if let Some(locks) = locks() {
            let request = locks.request(&name, &options, &Closure::once_into_js(move || released));
            leptos::task::spawn_local(async { drop(request.await) });
        }
        Self(release)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        drop(self.0.as_ref().map(|release| release.call0(&JsValue::NULL)));
    }
}

/// The names of all tabs' locks, once for each holder.
pub async fn held() -> Vec<String> {
    let Some(locks) = locks() else { return Vec::new() };
    let state = locks.query().await.ok();
    let held = state.and_then(|state| browser::optional::<Array>(&state, "held"));
    let name = |lock| Reflect::get(&lock, &"name".into()).ok()?.as_string();
    held.into_iter().flatten().filter_map(name).collect()
}
