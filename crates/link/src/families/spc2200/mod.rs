//! Up to 16 SPC2200s on one RS485 pair.

mod command;
mod descriptor;
mod detail;
mod driver;
mod notice;
mod obeying;
mod observer;
mod schedule;
mod station;
mod top_bits;

pub use command::{Action, Command};
pub(super) use descriptor::DESCRIPTOR;
pub use detail::{Detail, Reported, StationState, Throttle};
pub(super) use driver::Bus as Driver;
pub use motorbench_protocol::spc2200::{Direction, Setting, Settings, Step};
pub use notice::Notice;
pub use observer::Asked;
pub(super) use observer::BusObserver as Observer;
pub use station::SHORT_CIRCUIT;
