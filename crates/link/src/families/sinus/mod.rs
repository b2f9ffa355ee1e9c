//! What the SinusLeistungsSteller families share: taking the motor from the receiver, holding it at
//! rest, and giving it back.

mod command;
mod detail;
mod dialect;
mod driver;
mod exchange;
mod idle;
mod notice;
mod obeying;
mod observer;
mod observing;
mod panel;
mod stall;
mod throttle_limit;

pub use command::{Command, Write};
pub use detail::{Detail, Mode, OffsetChange};
pub use dialect::Asked;
pub(super) use dialect::{Dialect, Observation, SHARED_DESCRIPTOR, probe, recognise, signal_value};
pub(super) use driver::SinusDriver;
pub use idle::{Standstills, WrongIdle};
pub use motorbench_protocol::sinus::{Control, Ramp, Reset};
pub use motorbench_protocol::sls::ServoOffset;
pub use notice::Notice;
pub(super) use observer::SinusObserver;
pub use panel::{PanelScale, PanelState, Switch};
pub use throttle_limit::ThrottleLimit;
