//! The three ways in which eight bytes reach a driver.

use std::time::Duration;

use motorbench_protocol::can::{self, Bitrate, Shape, StandardId, slcan, usbcan};
use motorbench_protocol::gim::{Item, Payload, serial};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

use crate::time::millis;
use crate::{Address, Failure};

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray,
)]
#[strum(serialize_all = "lowercase")]
pub enum Via {
    /// Also RS232.
    #[default]
    Rs485,
    Slcan,
    UsbCan,
}

impl Via {
    pub const ALL: &[Self] = Self::VARIANTS;

    /// Its public name, as in the `via` query parameter.
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn is_can(self) -> bool {
        self != Self::Rs485
    }

    pub fn highest_id(self) -> Address {
        if self.is_can() { StandardId::MAX.get() } else { u8::MAX.into() }
    }

    /// The item's [limits](Item::limits), narrowed to the IDs that this transport can carry.
    pub fn limits(self, item: Item) -> [f64; 2] {
        let [min, max] = item.limits();
        let is_id = matches!(item, Item::CanId | Item::HostId);
        [min, if is_id { self.highest_id().into() } else { max }]
    }

    pub(crate) fn baud_rate(self) -> u32 {
        match self {
            Self::Rs485 => serial::BAUD_RATE,
            Self::Slcan => slcan::BAUD_RATE,
            Self::UsbCan => usbcan::BAUD_RATE,
        }
    }

    /// What the adapter needs before the first frame.
    pub(super) fn set_up(self, bitrate: Bitrate) -> Vec<Vec<u8>> {
        match self {
            Self::Rs485 => Vec::new(),
            Self::Slcan => slcan::set_up(bitrate).map(|line| line.to_vec()).into(),
            Self::UsbCan => vec![usbcan::set_up(bitrate).to_vec()],
        }
    }

    /// The wait after each frame of the set-up. A USB-CAN-A is deaf for up to 100 ms.
    pub(super) fn set_up_pause(self) -> Duration {
        millis(if self == Self::UsbCan { 120 } else { 20 })
    }

    /// Whether the adapter stores its set-up, so that each one may wear its flash.
    pub(super) fn stores_set_up(self) -> bool {
        self == Self::UsbCan
    }

    /// `None` if this transport has no such ID.
    pub(super) fn encode(self, id: Address, payload: Payload) -> Option<Vec<u8>> {
        let frame = match self {
            Self::Rs485 => serial::encode(id.try_into().ok()?, payload),
            Self::Slcan => slcan::encode(StandardId::new(id).ok()?, payload),
            Self::UsbCan => usbcan::encode(StandardId::new(id).ok()?, payload),
        };
        Some(frame.to_vec())
    }
}

pub(super) enum Decoded {
    Packet(Address, Payload),
    /// A frame that no GIM sends, with its ID if that is a standard one.
    Foreign(Option<Address>, Option<Shape>),
    Trouble(Failure),
}

pub(super) enum Decoder {
    Serial(serial::Decoder),
    Slcan(slcan::Decoder),
    UsbCan(usbcan::Decoder),
}

impl Decoder {
    pub fn new(via: Via) -> Self {
        match via {
            Via::Rs485 => Self::Serial(Default::default()),
            Via::Slcan => Self::Slcan(Default::default()),
            Via::UsbCan => Self::UsbCan(Default::default()),
        }
    }

    /// CAN frames arrive at any time, so only the serial decoder starts afresh.
    pub fn begin_exchange(&mut self) {
        if let Self::Serial(decoder) = self {
            *decoder = Default::default();
        }
    }

    pub fn push(&mut self, byte: u8) -> Option<Decoded> {
        let from_can = |received, shape| match received {
            can::Received::Full(id, payload) => Decoded::Packet(id.get(), payload),
            can::Received::Short(id) => Decoded::Foreign(Some(id.get()), shape),
            can::Received::AdapterError => Decoded::Trouble(Failure::Adapter),
            can::Received::Damaged => Decoded::Trouble(Failure::Damaged),
            _ => Decoded::Foreign(None, shape),
        };
        match self {
            Self::Serial(decoder) => decoder.push(byte).map(|received| match received {
                serial::Received::Data(id, payload) => Decoded::Packet(id.into(), payload),
                serial::Received::LinkError => Decoded::Trouble(Failure::Nack),
            }),
            Self::Slcan(decoder) => Some(from_can(decoder.push(byte)?, decoder.shape())),
            Self::UsbCan(decoder) => Some(from_can(decoder.push(byte)?, decoder.shape())),
        }
    }
}
