use motorbench_protocol::can::{CanFrame, Received, slcan, usbcan};

use super::Via;

/// Turns CAN frames into an adapter's bytes, and back. Frames arrive at any time, asked for or not.
pub(crate) enum CanCodec {
    Slcan(slcan::Decoder),
    UsbCan(usbcan::Decoder),
}

impl CanCodec {
    /// `None` for a plain serial line.
    pub fn of(via: Via) -> Option<Self> {
        match via {
            Via::Rs485 => None,
            Via::Slcan => Some(Self::Slcan(Default::default())),
            Via::UsbCan => Some(Self::UsbCan(Default::default())),
        }
    }

    pub fn encode(&self, frame: CanFrame) -> Vec<u8> {
        match self {
            Self::Slcan(_) => slcan::encode(frame).to_vec(),
            Self::UsbCan(_) => usbcan::encode(frame).to_vec(),
        }
    }

    /// Takes the next received byte, and returns what it completes.
    pub fn push(&mut self, byte: u8) -> Option<Received> {
        match self {
            Self::Slcan(decoder) => decoder.push(byte),
            Self::UsbCan(decoder) => decoder.push(byte),
        }
    }
}
