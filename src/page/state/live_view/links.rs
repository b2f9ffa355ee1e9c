//! The links that open a live view, or invite to one.

use leptos::prelude::window;
use motorbench_live::{Relay, Secret};

/// What a link's fragment invites to.
#[derive(Clone, Copy, PartialEq)]
pub enum Invitation {
    Watch,
    Share,
}

impl Invitation {
    fn prefix(self) -> &'static str {
        if self == Self::Watch { "#watch=" } else { "#share=" }
    }

    /// `None` if the page's address is no such link, and `Some(None)` if its code is bad.
    pub(super) fn in_address(self) -> Option<Option<Secret>> {
        let in_address = window().location().hash().ok().filter(|fragment| {
            [Self::Watch, Self::Share].iter().any(|kind| fragment.starts_with(kind.prefix()))
        });
        let fragment = in_address.or_else(|| window().history().ok()?.state().ok()?.as_string())?;
        Some(Secret::from_code(fragment.strip_prefix(self.prefix())?))
    }

    /// The help takes the address's fragment. Kept with the tab's history, this outlasts a reload.
    pub(super) fn keep(self, secret: Secret) {
        let fragment = self.fragment(secret).into();
        drop(window().history().and_then(|history| history.replace_state(&fragment, "")));
    }

    pub fn fragment(self, secret: Secret) -> String {
        format!("{}{}", self.prefix(), secret.code())
    }

    /// `form` is the query that fills in the customer's form. It may be empty.
    pub fn link(self, form: &str, relay: &Relay, secret: Secret) -> String {
        let relay = js_sys::encode_uri_component(&relay.address());
        let query = format!("{form}&relay={}", String::from(relay));
        link_to(query.trim_start_matches('&')) + &self.fragment(secret)
    }
}

/// To this page, with another query.
pub fn link_to(query: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}?{query}", address.split(['?', '#']).next().unwrap_or_default())
}
