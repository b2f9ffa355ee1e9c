//! What shared code knows about the SPC2200.

use motorbench_protocol::spc2200::{self as protocol, BAUD_RATE, Decoder, Received, Request};

use crate::driver::Probe;
use crate::run::Channel;
use crate::time::millis;
use crate::{Address, Descriptor, Unattended};

pub(crate) const DESCRIPTOR: Descriptor = Descriptor {
    name: "spc2200",
    channels: &[Channel::Step],
    unattended: Unattended::TimesOut,
    rotating_readings: &[],
    has_weak_checksum: true,
    has_small_motors: false,
    has_look_alikes: false,
    announces_itself: false,
    can_bitrate: None,
    baud_rates: &[BAUD_RATE],
    addresses: |_| Some(0..=15),
    freshness_margin: millis(1200),
    probes,
    recognise,
};

fn probes(id: Option<Address>) -> Vec<Probe> {
    let mut addresses: Vec<_> =
        (0..).map_while(|address| protocol::Address::new(address).ok()).collect();
    addresses.sort_by_key(|address| Some(address.get().into()) != id);
    let frames = addresses.into_iter().map(|address| Request::Status(address).encode().to_vec());
    frames.map(|frame| Probe { frame, patience: millis(50) }).collect()
}

fn recognise(_: &[u8], heard: &[u8]) -> Option<Address> {
    let mut decoder = Decoder::default();
    heard.iter().find_map(|byte| match decoder.push(*byte)? {
        Received::Reply(reply) => Some(reply.address.get().into()),
        _ => None,
    })
}
