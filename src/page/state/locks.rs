//! Tells other tabs which adapters this one has open.
//!
//! The locks are shared, so taking one never waits. Their names change when adapters are plugged,
//! and two tabs may then cross over.

use std::cell::RefCell;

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

thread_local! {
    /// Each name, with the function that releases it.
    static HELD: RefCell<Vec<(String, Function)>> = RefCell::default();
}

fn locks() -> Option<Locks> {
    browser::optional(&window().navigator(), "locks")
}

/// Holds these and no others.
pub fn hold(names: Vec<String>) {
    for (_, release) in HELD.take() {
        drop(release.call0(&JsValue::NULL));
    }
    let (Some(locks), options) = (locks(), Object::new()) else { return };
    drop(Reflect::set(&options, &"mode".into(), &"shared".into()));
    for name in names {
        let released: Promise = Promise::new(&mut |release, _| {
            HELD.with_borrow_mut(|held| held.push((name.clone(), release)))
        });
        let request = locks.request(&name, &options, &Closure::once_into_js(move || released));
        // An embedded page may have no locks. It then merely cannot warn other tabs.
        leptos::task::spawn_local(async { drop(request.await) });
    }
}

pub async fn is_held_elsewhere(name: &str) -> bool {
    let Some(locks) = locks() else { return false };
    let held =
        locks.query().await.ok().and_then(|state| browser::optional::<Array>(&state, "held"));
    let names = held
        .into_iter()
        .flatten()
        .filter_map(|lock| Reflect::get(&lock, &"name".into()).ok()?.as_string());
    let own = HELD.with_borrow(|held| held.iter().filter(|(own, _)| own == name).count());
    names.filter(|other| other == name).count() > own
}
