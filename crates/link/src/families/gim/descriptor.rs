//! What shared code knows about the GIM.

use motorbench_protocol::gim::{Answer, serial};

use super::indicators::READINGS;
use super::{Request, highest_id};
use crate::driver::Probe;
use crate::families::mit::is_safe_in_menu;
use crate::run::Channel;
use crate::time::millis;
use crate::{Address, Bitrate, Descriptor, Unattended};

pub const DEFAULT_ID: Address = 1;

pub(crate) const DESCRIPTOR: Descriptor = Descriptor {
    name: "gim",
    channels: &[Channel::Speed, Channel::Position, Channel::Torque],
    unattended: Unattended::KeepsMoving,
    rotating_readings: &READINGS,
    has_weak_checksum: true,
    has_small_motors: true,
    has_look_alikes: true,
    announces_itself: false,
    can_bitrate: Some(Bitrate::K500),
    baud_rates: &[serial::BAUD_RATE],
    addresses: |via| Some(1..=highest_id(via)),
    freshness_margin: millis(2500),
    probes,
    recognise,
};

fn probes(id: Option<Address>) -> Vec<Probe> {
    let id = id.and_then(|id| u8::try_from(id).ok()).filter(|id| *id > 0);
    let frame = serial::encode(id.unwrap_or(DEFAULT_ID as u8), Request::PROBE.payload()).to_vec();
    // A GIM's look-alikes may announce themselves, so the first only listens.
    let listening = Probe { frame: Vec::new(), patience: millis(300) };
    let asking = is_safe_in_menu(&frame).then_some(Probe { frame, patience: millis(50) });
    [listening].into_iter().chain(asking).collect()
}

fn recognise(frame: &[u8], heard: &[u8]) -> Option<Address> {
    let id = *frame.first()?;
    let names_id = Some(Ok(Answer::Value(Some(id.into()))));
    let mut decoder = serial::Decoder::default();
    let is_answered = heard.iter().any(|byte| match decoder.push(*byte) {
        Some(serial::Received::Data(_, reply)) => Request::PROBE.read_reply(reply) == names_id,
        _ => false,
    });
    is_answered.then_some(id.into())
}
