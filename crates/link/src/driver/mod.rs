//! What a family has to provide, and what it is given. Nothing here knows which families exist.

mod context;
mod controller;
mod descriptor;
mod late;
mod messages;
mod objection;
mod observer;
mod register;
mod traits;
mod volley;

pub(crate) use context::{Announcement, Context, KEEPALIVE, push_bounded};
pub(crate) use controller::{Change, Controller};
pub use controller::{ControllerState, DriveState, Presence};
pub use descriptor::{Descriptor, Unattended};
pub(crate) use descriptor::{Place, Probe};
pub(crate) use late::{Arrivals, Unanswered};
pub(crate) use messages::{FamilyAsked, FamilyCommand, FamilyNotice};
pub use messages::{Knowledge, Role};
pub(crate) use objection::Objection;
pub(crate) use observer::FamilyObserver;
pub use observer::{Circumstances, Heard};
pub use register::{Content, WriteState};
pub(crate) use traits::{Ask, Driver, FamilyDriver, Outcome, Ticket, Turn, USUAL_RUN_TICK};
pub(crate) use volley::Volley;
