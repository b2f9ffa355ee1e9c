//! Which broker to use: the one that was typed, or else the link's, or else the site's.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_live::Relay;
use web_sys::UrlSearchParams;

use crate::page::state::site_files;

#[derive(Clone, Copy)]
pub struct Relays {
    /// As the field shows it. `None` until the site has been asked.
    pub address: RwSignal<Option<String>>,
}

async fn sites_address() -> Option<String> {
    Relay::address_in(&site_files::fetch("./relay.txt").await?)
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
