//! SteadyWin GIM drivers on one bus, over RS485 or CAN.
//!
//! An `Actuator` is one driver. Its parts each own one concern and offer their next request:
//! `stop`, `contact`, `sequence`, `registers` and `polling`, in that order of precedence.

mod actuator;
mod command;
mod contact;
mod descriptor;
mod detail;
mod driver;
mod indicators;
mod matcher;
mod notice;
mod obeying;
mod observer;
mod other_protocols;
mod plausibility;
mod polling;
mod registers;
mod restart;
mod schedule;
mod sequence;
mod stop;
mod transport;

pub use command::{Action, Command, Order};
pub use contact::{Absent, Contact};
pub use descriptor::DEFAULT_ID;
pub(super) use descriptor::DESCRIPTOR;
pub use detail::{ActuatorState, Detail, Feedback};
pub(super) use driver::Bus as Driver;
pub use indicators::reading_of;
pub use motorbench_protocol::gim::{
    Calibration, Gain, Indicator, Item, Millis, Mistake, Request, ResultCode, Setting,
};
pub use notice::Notice;
pub use observer::Asked;
pub(super) use observer::BusObserver as Observer;
pub use other_protocols::OtherProtocol;
pub use registers::{Register, cuts_link};
pub use transport::{highest_id, item_limits};

pub use crate::driver::{Content, WriteState};
pub(crate) use registers::RECKONING;
