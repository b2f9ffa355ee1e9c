//! What shared code knows about a family, in place of its name.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::run::Channel;
use crate::{Address, Bitrate, Reading, Via};

pub struct Descriptor {
    /// The public name, as in the `device` query parameter.
    pub name: &'static str,
    /// What can be set. The first is the default drive mode.
    pub channels: &'static [Channel],
    pub unattended: Unattended,
    /// The readings that come one to a reply, in turn. It is empty if every reply has them all.
    pub rotating_readings: &'static [Reading],
    /// A damaged reply can pass for a good one.
    pub has_weak_checksum: bool,
    /// The motors are so small that a third of the usual current is a load.
    pub has_small_motors: bool,
    /// A device that is sold as one of these, and does not answer, may take other families' probes
    /// for commands. So it gets none unless the user asks for a search.
    pub has_look_alikes: bool,
    /// Every controller is heard unasked, so it is found without its address and without a scan.
    pub announces_itself: bool,
    /// That of a new device. `None` for a family without CAN.
    pub can_bitrate: Option<Bitrate>,
    /// The rates of the family's own serial line, that of a new device first. It may have no such line.
    pub baud_rates: &'static [u32],
    /// The addresses on the bus, or `None` if a port has only one controller.
    pub(crate) addresses: fn(Via) -> Option<RangeInclusive<Address>>,
    /// How much longer than the poll interval an observed value stays fresh.
    pub(crate) freshness_margin: Duration,
    /// What detection sends, in this order, given the likeliest address. It must only read.
    pub(crate) probes: fn(Option<Address>) -> Vec<Probe>,
    /// The address of a controller of this family, if one has answered a probe's frame with these
    /// bytes. The probe may be another family's.
    pub(crate) recognise: fn(frame: &[u8], heard: &[u8]) -> Option<Address>,
}

/// What an armed motor does once no more frames come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unattended {
    ObeysReceiver,
    /// The controller stops it after a time-out, unless the user has switched that off.
    TimesOut,
    KeepsMoving,
}

/// One request of a search.
#[derive(Clone)]
pub(crate) struct Probe {
    /// Empty to only listen.
    pub frame: Vec<u8>,
    pub patience: Duration,
}

/// Where the user expects the first controller of a bus.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub via: Via,
    pub bitrate: Bitrate,
    /// `None` is the family's default.
    pub id: Option<Address>,
}
