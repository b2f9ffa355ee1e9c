//! The conversation with motor controllers, and the safety rules, as state machines without I/O.
//!
//! [`Supervisor`] is the entry point. Its `handle_*` methods take an input and the time. Its `poll_*`
//! methods yield what to write, what to tell the page, and when to call again.

mod controller;
mod decay;
mod driver;
mod family;
mod fault;
pub mod gim;
mod guard;
mod health;
mod keepalive;
mod late;
mod link;
mod notice;
mod observer;
mod profile;
mod reading;
pub mod run;
mod search;
#[deprecated(note = "use the standard library")]
pub mod short;
pub mod sinus;
pub mod slr;
mod sls;
pub mod spc2200;
mod supervisor;
mod time;

pub use controller::{Address, ControllerState, DriveState, Presence};
pub use family::{Asked, Command, Detail, Family, Notice};
pub use fault::{Fault, Severity};
pub use guard::{Bound, Guard, Trip};
pub use health::{Failure, Health};
pub use keepalive::{KeepaliveGap, Wait};
pub use link::Phase;
pub use supervisor::{
    Handover, Intent, PortAction, PortId, PortReport, Report, Snapshot, Supervisor,
};

pub use motorbench_protocol::OutOfRange;
pub use motorbench_protocol::sls::VoltageClass;
pub use notice::{Entry, Progress, Refusal, StopReason, WriteOutcome};
pub use observer::{Circumstances, Heard, Observer};
pub use profile::{Profile, Rate};
pub use reading::{Absence, Reading, Sample, Value};
pub use search::{Found, SearchState};
pub use time::Instant;

#[deprecated(note = "renamed to `Supervisor`")]
pub type Bench = Supervisor;
#[deprecated(note = "renamed to `Handover`")]
pub type Legacy = Handover;
