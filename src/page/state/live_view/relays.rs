//! Which broker to use: the one that was typed, or else the link's, or else the site's.

use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_live::Relay;
use wasm_bindgen::JsCast;
use web_sys::{Response, UrlSearchParams};

#[derive(Clone, Copy)]
pub struct Relays {
    /// As the field shows it. `None` until the site has been asked.
    pub address: RwSignal<Option<String>>,
}

async fn sites_address() -> Option<String> {
    let response: Response = window().fetch_with_str("./relay.txt").await.ok()?.unchecked_into();
    let content = Some(response).filter(Response::ok)?.array_buffer().ok()?.await.ok()?;
    Relay::address_in(&Uint8Array::new(&content).to_vec())
}

impl Relays {
    pub(in crate::page::state) fn new() -> Self {
        let query =
            UrlSearchParams::new_with_str(&window().location().search().unwrap_or_default());
        Self { address: RwSignal::new(query.ok().and_then(|query| query.get("relay"))) }
    }

    /// Asks the site, unless an address is known.
    pub fn look_up(self) {
        if self.address.read_untracked().is_none() {
            spawn_local(async move {
                let found = sites_address().await.unwrap_or_default();
                self.address.write().get_or_insert(found);
            });
        }
    }

    /// `None` unless the address is a good one.
    pub fn relay(self) -> Option<Relay> {
        Relay::parse(self.address.read().as_ref()?).ok()
    }
}
