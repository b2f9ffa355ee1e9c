//! Makes sure that a GIM is listening before anything but the probe is sent, and follows it when
//! its ID or bit rate changes.

use motorbench_protocol::gim::Answer;
use serde::{Deserialize, Serialize};

use super::ResultCode;
use super::matcher::Reply;
use crate::{Address, Bitrate};

/// Answers in a row. With two, an adapter's echo is noticed even if it is damaged once.
const PROOFS: u8 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Contact {
    /// Only the probe is sent.
    Seeking(Option<Absent>),
    Verified,
    /// Nothing is sent any more.
    InUpdater,
    /// Nothing is sent any more, because every frame would be a motion command.
    InMitProtocol,
}

/// Why there is no contact, where more is known than silence.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Absent {
    Declines(ResultCode),
    NamesOtherId,
    /// Another kind of device uses the ID, so not even the probe is sent.
    Claimed,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Route {
    pub id: Address,
    pub bitrate: Bitrate,
}

pub(super) struct Prober {
    pub contact: Contact,
    pub reply_id: Option<Address>,
    pub was_verified: bool,
    /// The port was opened anew, so not even a stop may precede the probe.
    pub is_new_port: bool,
    /// Where the driver was last heard, then where it may have gone since. A new ID or bit rate
    /// may take effect at once or much later.
    routes: Vec<Route>,
    trying: usize,
    /// What the contact goes back to if one more look finds nothing.
    left_as: Option<Contact>,
    proofs: u8,
}

impl Prober {
    pub fn new(route: Route) -> Self {
        let contact = Contact::Seeking(None);
        Self {
            contact,
            reply_id: None,
            was_verified: false,
            is_new_port: false,
            routes: vec![route],
            trying: 0,
            left_as: None,
            proofs: 0,
        }
    }

    pub fn home(&self) -> Route {
        self.routes[0]
    }

    pub fn route_to_try(&self) -> Route {
        self.routes[self.trying]
    }

    pub fn is_verified(&self) -> bool {
        self.contact == Contact::Verified
    }

    pub fn is_seeking(&self) -> bool {
        matches!(self.contact, Contact::Seeking(_))
    }

    /// Whether the driver has been verified on this very port.
    pub fn is_known_here(&self) -> bool {
        self.was_verified && !self.is_new_port
    }

    pub fn has_left(&self) -> bool {
        matches!(self.contact, Contact::InUpdater | Contact::InMitProtocol)
    }

    pub fn seek(&mut self) {
        self.contact = Contact::Seeking(None);
        self.trying = 0;
        self.proofs = 0;
    }

    pub fn leave(&mut self, contact: Contact) {
        self.contact = contact;
        self.left_as = Some(contact);
        self.was_verified = false;
    }

    pub fn look_again(&mut self) {
        if self.left_as.is_some() {
            self.seek();
        }
    }

    /// Adds the places where the driver may turn up after `change`.
    pub fn expect(&mut self, change: impl Fn(Route) -> Route) {
        for route in self.routes.clone().into_iter().map(change) {
            if !self.routes.contains(&route) {
                self.routes.push(route);
            }
        }
    }

    /// Another driver has turned up, so this one may no longer be sought at its ID or bit rate.
    pub fn yield_to(&mut self, other: Route) {
        let home = self.home();
        self.routes.retain(|route| {
            *route == home || (route.id != other.id && route.bitrate == other.bitrate)
        });
        self.trying = 0;
    }

    /// Returns whether the reply was a GIM's that names one of the expected IDs.
    pub fn take_reply(&mut self, reply: Reply, reply_id: Option<Address>) -> bool {
        let names = |id: Address| reply == Some(Ok(Answer::Value(Some(id.into()))));
        if !self.routes.iter().any(|route| names(route.id)) {
            let absent =
                reply.map(|reply| reply.map_or_else(Absent::Declines, |_| Absent::NamesOtherId));
            self.contact = Contact::Seeking(absent);
            self.proofs = 0;
            self.trying = (self.trying + 1) % self.routes.len();
            self.contact = self.left_as.filter(|_| self.trying == 0).unwrap_or(self.contact);
            return false;
        }
        self.contact = Contact::Seeking(None);
        self.proofs += 1;
        if self.proofs >= PROOFS {
            self.left_as = None;
            self.is_new_port = false;
            self.routes.drain(..std::mem::take(&mut self.trying));
            self.contact = Contact::Verified;
            self.reply_id = reply_id;
            self.was_verified = true;
        }
        true
    }
}
