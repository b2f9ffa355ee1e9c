//! SteadyWin's GDZ drivers on one bus, over RS485 or CAN.

mod conversation;
mod dialect;
mod gauge;
mod registers;
mod steering;

pub use motorbench_protocol::gdz::can::Addressing;
use motorbench_protocol::gdz::{Address, Reply, can, serial};
pub use motorbench_protocol::gdz::{Block, Item, Request, Setting, Target, Version};

use self::dialect::Gdz;
use super::geared::{self, Bus, BusObserver, Parts};
use crate::Descriptor;
use crate::driver::Probe;
use crate::run::Channel;
use crate::time::millis;

pub(super) type Driver = Bus<Gdz>;
pub(super) type Observer = BusObserver<Gdz>;

impl Parts for Gdz {
    type Gauge = gauge::GdzGauge;
    type Conversation = conversation::Talk;
}

pub(super) const DESCRIPTOR: Descriptor = Descriptor {
    name: "gdz",
    channels: &[Channel::Speed, Channel::Position, Channel::Torque],
    can_bitrate: Some(can::BITRATE),
    baud_rates: &serial::BAUD_RATES,
    addresses: |_| Some(Address::MIN.get().into()..=Address::MAX.get().into()),
    probes,
    recognise,
    ..geared::SHARED_DESCRIPTOR
};

fn probes(id: Option<crate::Address>) -> Vec<Probe> {
    let address = id.and_then(dialect::address).unwrap_or(Address::DEFAULT);
    let frame = dialect::greeting(&mut 0, address);
    // The reply takes 30 ms at the lowest rate.
    Vec::from_iter(frame.map(|frame| Probe { frame, patience: millis(80) }))
}

fn recognise(_: &[u8], heard: &[u8]) -> Option<crate::Address> {
    let mut decoder = serial::Decoder::default();
    let mut replies = heard.iter().filter_map(|byte| decoder.push(*byte));
    Some(replies.find(|it| matches!(it.content, Reply::Version(_)))?.address.get().into())
}
pub(crate) use registers::RECKONING;
