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
//!     while let Some(PortAction::Write { frame, .. }) = supervisor.poll_action(now) {
//!         device.receive(elapsed, &frame);
//!     }
//!     if let Some(report) = supervisor.poll_report(now) {
//!         let samples = report.ports.into_iter().flat_map(|port| port.samples);
//!         values.extend(samples.flat_map(|sample| sample.values));
//!         supervisor.handle_intent(now, Intent::Acknowledge);
//!     }
//! }
//! assert!(values.contains(&(Reading::Speed, Ok(0.0))));
//! ```

pub mod actuator;
mod adapter;
mod clock;
mod decay;
mod driver;
mod families;
mod fault;
mod gear;
mod guard;
mod health;
mod keepalive;
mod placement;
mod port;
mod reading;
mod reasons;
mod report;
pub mod run;
mod search;
mod supervisor;
mod time;
mod verb;

pub use adapter::Via;
pub use clock::Clock;
pub use driver::{
    Circumstances, Content, ControllerState, Descriptor, DriveState, Knowledge, Presence, Role,
    Unattended, WriteState,
};
pub use families::sinus::ThrottleLimit;
pub use families::{
    Asked, Command, Detail, Family, Found, Heard, Notice, Observer, Profile, Protocol, Register,
    Unusable, configuration, gdz, geared, gim, odrive, sinus, slr, spc2200,
};
pub use fault::{Fault, Severity};
pub use guard::{Bound, Guard, Trip};
pub use health::{Failure, Health};
pub use keepalive::{KeepaliveGap, Wait};
pub use motorbench_protocol::can::Bitrate;
pub use motorbench_protocol::sinus::ServoSignal;
pub use motorbench_protocol::sls::VoltageClass;
pub use motorbench_protocol::{OutOfRange, Unit};
pub use reading::{Absence, Address, Reading, Sample, Value};
pub use reasons::{Pause, Progress, Refusal, StopReason, WriteOutcome};
pub use report::{
    Entry, Handover, JournalEntry, Phase, PortAction, PortId, PortReport, Report, Silence, Snapshot,
};
pub use search::SearchState;
pub use supervisor::{Assignment, Intent, Supervisor};
pub use time::{Instant, Rate};
pub use verb::{Approach, Arming, Limit, Preview, Verb};
