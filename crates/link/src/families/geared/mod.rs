//! What the GDZ and the ODrive-style drivers share: a bus of drivers that may count before their gear.
//!
//! The `Bus` takes turns, stops, scans and matches replies. Each driver on it is an `Axis`, which is
//! what every driver has, and a `Conversation`, which is its family's own. A `Dialect` has the frames.

mod axis;
mod bus;
mod command;
mod detail;
mod dialect;
mod drive;
mod node;
mod notice;
mod obeying;
mod observer;
mod regulars;
mod scale;
mod scan;

pub(super) use axis::Axis;
pub(super) use bus::Bus;
pub use command::{Action, Command, Gain, Order};
pub use detail::{Activity, Detail, DriverState, Identity, Timeout};
pub use dialect::Request;
pub(super) use dialect::{Conversation, Dialect, Exchange, Gauge, Incoming, Parts, Purpose, Setup};
pub use notice::Notice;
pub(super) use notice::Objection;
pub use observer::Asked;
pub(super) use observer::BusObserver;
pub(super) use scale::Scale;

use crate::time::millis;
use crate::{Descriptor, Reading, Unattended};

/// The rest is each family's own.
pub(super) const SHARED_DESCRIPTOR: Descriptor = Descriptor {
    name: "",
    channels: &[],
    // An ODrive-style driver's time-out is not always there.
    unattended: Unattended::KeepsMoving,
    rotating_readings: &[
        Reading::Speed,
        Reading::Position,
        Reading::RotorAngle,
        Reading::CurrentQ,
        Reading::Voltage,
        Reading::Temperature,
    ],
    // The line from a CAN adapter has none.
    has_weak_checksum: true,
    has_small_motors: true,
    has_look_alikes: true,
    announces_itself: false,
    can_bitrate: None,
    baud_rates: &[],
    addresses: |_| None,
    freshness_margin: millis(1000),
    probes: |_| Vec::new(),
    recognise: |_, _| None,
};
