//! The two ways in which eight bytes reach a driver: its own serial framing, or a CAN frame.

use motorbench_protocol::can::{CanFrame, Id, Received, StandardId};
use motorbench_protocol::gim::{Item, Payload, serial};

use super::OtherProtocol;
use crate::adapter::CanCodec;
use crate::{Address, Failure, Via};

pub fn highest_id(via: Via) -> Address {
    if via.is_can() { StandardId::MAX.get() } else { u8::MAX.into() }
}

/// The item's [limits](Item::limits), narrowed to the IDs that this adapter can carry.
pub fn item_limits(via: Via, item: Item) -> [f64; 2] {
    let [min, max] = item.limits();
    let is_id = matches!(item, Item::CanId | Item::HostId);
    [min, if is_id { highest_id(via).into() } else { max }]
}

pub(super) enum Decoded {
    Packet(Address, Payload),
    /// A frame that no GIM sends, with its ID if it is a standard data frame.
    Foreign(Option<Address>, Option<OtherProtocol>),
    Trouble(Failure),
}

impl From<Received> for Decoded {
    fn from(received: Received) -> Self {
        let frame = match received {
            Received::Frame(frame) => frame,
            Received::Unreadable => return Self::Foreign(None, None),
            Received::AdapterError => return Self::Trouble(Failure::Adapter),
            Received::Damaged => return Self::Trouble(Failure::Damaged),
        };
        match (frame.id(), frame.data().map(Payload::try_from)) {
            (Id::Standard(id), Some(Ok(payload))) => Self::Packet(id.get(), payload),
            (Id::Standard(id), Some(_)) => Self::Foreign(Some(id.get()), OtherProtocol::of(frame)),
            _ => Self::Foreign(None, OtherProtocol::of(frame)),
        }
    }
}

pub(super) enum Transport {
    Serial(serial::Decoder),
    Can(CanCodec),
}

impl Transport {
    pub fn new(via: Via) -> Self {
        CanCodec::of(via).map_or(Self::Serial(Default::default()), Self::Can)
    }

    /// `None` if this transport has no such ID.
    pub fn encode(&self, id: Address, payload: Payload) -> Option<Vec<u8>> {
        Some(match self {
            Self::Serial(_) => serial::encode(id.try_into().ok()?, payload).to_vec(),
            Self::Can(codec) => {
                codec.encode(CanFrame::new(Id::Standard(StandardId::new(id).ok()?), &payload)?)
            }
        })
    }

    /// CAN frames arrive at any time, so only the serial decoder starts afresh.
    pub fn begin_exchange(&mut self) {
        if let Self::Serial(decoder) = self {
            *decoder = Default::default();
        }
    }

    pub fn push(&mut self, byte: u8) -> Option<Decoded> {
        Some(match self {
            Self::Serial(decoder) => match decoder.push(byte)? {
                serial::Received::Data(id, payload) => Decoded::Packet(id.into(), payload),
                serial::Received::LinkError => Decoded::Trouble(Failure::Nack),
            },
            Self::Can(codec) => codec.push(byte)?.into(),
        })
    }
}
