//! The copy that works without a network, and its updates. See `src/site/offline.js`.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = offlineCopy)]
extern "C" {
    fn watch(on_stored: JsValue, on_update: JsValue);
    async fn activate();
}

#[derive(Clone, Copy)]
pub struct Offline {
    pub is_stored: RwSignal<bool>,
    pub has_update: RwSignal<bool>,
}

impl Offline {
    pub(super) fn watch() -> Self {
        let offline = Self { is_stored: RwSignal::new(false), has_update: RwSignal::new(false) };
        let raise =
            |flag: RwSignal<bool>| Closure::<dyn Fn()>::new(move || flag.set(true)).into_js_value();
        watch(raise(offline.is_stored), raise(offline.has_update));
        offline
    }

    /// Reloads into the new version, unless `may_reload` says no by the time that it is ready.
    pub fn update(self, may_reload: impl Fn() -> bool + 'static) {
        spawn_local(async move {
            activate().await;
            if untrack(may_reload) {
                drop(window().location().reload());
            }
        });
    }
}
