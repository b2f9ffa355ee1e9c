//! The conversation with motor controllers, and the safety rules, as state machines without I/O.
//!
//! [`Supervisor`] is the entry point. Its `handle_*` methods take an input and the time. Its
//! `poll_*` methods yield what to write, what to tell the page, and when to call again. Your
//! program owns the port and the clock. This one reads a simulated SLS for half a second:
//!
//! ```
//! use std::time::Duration;
//!
//! use motorbench_link::*;
//! use motorbench_sim::{Model, Simulator};
//!
//! let (mut supervisor, port) = (Supervisor::default(), PortId(0));
//! let mut device = Simulator::new(Model::Sls, Duration::ZERO);
//! supervisor.handle_port_opened(Instant::ORIGIN, port, Profile::new(Family::Sls), None);
//!
//! let mut values = Vec::new();
//! for elapsed in (0..500).map(Duration::from_millis) {
//!     let now = Instant::ORIGIN + elapsed;
//!     while let Some(bytes) = device.poll_reply(elapsed) {
//!         supervisor.handle_bytes(now, port, &bytes);
//!     }
//!     while let Some(PortAction::Write(_, bytes)) = supervisor.poll_action(now) {
//!         device.receive(elapsed, &bytes);
//!     }
//!     if let Some(report) = supervisor.poll_report(now) {
//!         let samples = report.ports.into_iter().flat_map(|port| port.samples);
//!         values.extend(samples.flat_map(|sample| sample.values));
//!         supervisor.handle_intent(now, Intent::Acknowledge);
//!     }
//! }
//! assert!(values.contains(&(Reading::Speed, Ok(0.0))));
//! ```

mod clock;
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
mod unit;

pub use clock::Clock;
pub use controller::{Address, ControllerState, DriveState, Presence};
pub use family::{Asked, Command, Detail, Family, Notice};
pub use fault::{Fault, Severity};
pub use guard::{Bound, Guard, Trip};
pub use health::{Failure, Health};
pub use keepalive::{KeepaliveGap, Wait};
pub use link::Phase;
pub use motorbench_protocol::OutOfRange;
pub use motorbench_protocol::sls::VoltageClass;
pub use notice::{Entry, Pause, Progress, Refusal, StopReason, WriteOutcome};
pub use observer::{Circumstances, Heard, Observer};
pub use profile::{Profile, Rate};
pub use reading::{Absence, Reading, Sample, Value};
pub use search::{Found, SearchState};
pub use supervisor::{
    Handover, Intent, PortAction, PortId, PortReport, Report, Snapshot, Supervisor,
};
pub use time::Instant;
pub use unit::Unit;

#[deprecated(note = "renamed to `Supervisor`")]
pub type Bench = Supervisor;
#[deprecated(note = "renamed to `Handover`")]
pub type Legacy = Handover;
