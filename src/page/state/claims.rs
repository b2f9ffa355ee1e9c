//! Which stored things are still being written to, by this page or by another tab.

use gloo_timers::callback::Interval;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::locks::{self, Lock};
use super::signals::set_if_changed;
use crate::site::browser;

const PREFIX: &str = "motorbench claim ";
/// Nothing tells a page that another tab has gone.
const POLL_MS: u32 = 1000;

#[derive(Clone, Copy)]
pub struct Claims {
    /// Tells this page's locks from the others'.
    page: StoredValue<String>,
    own: RwSignal<Vec<(String, Lock)>, LocalStorage>,
    elsewhere: RwSignal<Vec<String>>,
}

impl Claims {
    pub(super) fn watch() -> Self {
        let claims = Self {
            page: StoredValue::new(browser::unique_id()),
            own: RwSignal::new_local(Vec::new()),
            elsewhere: RwSignal::default(),
        };
        let look = move || {
            if !document().hidden() {
                spawn_local(claims.look_elsewhere());
            }
        };
        look();
        Interval::new(POLL_MS, look).forget();
        claims
    }

    async fn look_elsewhere(self) {
        let foreign = |name: &String| {
            let (page, id) = name.strip_prefix(PREFIX)?.split_once(' ')?;
            (page != *self.page.read_value()).then(|| id.to_owned())
        };
        set_if_changed(self.elsewhere, locks::held().await.iter().filter_map(foreign).collect());
    }

    pub(super) fn claim(self, id: &str) {
        if self.own.read_untracked().iter().all(|(own, _)| own != id) {
            let lock = Lock::take(format!("{PREFIX}{} {id}", *self.page.read_value()));
            self.own.write().push((id.into(), lock));
        }
    }

    pub(super) fn release(self, id: &str) {
        self.own.write().retain(|(own, _)| own != id);
    }

    pub fn is_claimed(self, id: &str) -> bool {
        let is_own = self.own.read().iter().any(|(own, _)| own == id);
        is_own || self.elsewhere.read().iter().any(|other| other == id)
    }
}
