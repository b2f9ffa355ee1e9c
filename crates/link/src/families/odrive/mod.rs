//! ODrive-style drivers on one CAN bus: SteadyWin's, and genuine ones.

mod conversation;
mod dialect;
mod errors;
mod gains;
mod gauge;
mod interview;
mod job;
mod steering;

use motorbench_protocol::odrive::{BITRATE, Node};
pub use motorbench_protocol::odrive::{Control, ErrorKind, Query, Request, State, USB_PORT};

use self::dialect::Odrive;
use super::geared::{self, Bus, BusObserver, Parts};
use crate::Descriptor;
use crate::run::Channel;

pub(super) type Driver = Bus<Odrive>;
pub(super) type Observer = BusObserver<Odrive>;

impl Parts for Odrive {
    type Gauge = gauge::OdriveGauge;
    type Conversation = conversation::Talk;
}

pub(super) const DESCRIPTOR: Descriptor = Descriptor {
    name: "odrive",
    // Its torque constant cannot be trusted.
    channels: &[Channel::Speed, Channel::Position],
    announces_itself: true,
    can_bitrate: Some(BITRATE),
    addresses: |_| Some(Node::MIN.get().into()..=Node::MAX.get().into()),
    ..geared::SHARED_DESCRIPTOR
};
