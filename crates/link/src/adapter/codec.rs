use std::collections::VecDeque;

use motorbench_protocol::can::{CanFrame, Received, slcan, usbcan};

use super::Via;

/// More frames than are ever on their way through an adapter.
const SENT_KEPT: usize = 64;

/// Turns CAN frames into an adapter's bytes, and back. Frames arrive at any time, asked for or not.
pub(crate) enum CanCodec {
    Slcan(slcan::Decoder),
    UsbCan(usbcan::Decoder),
}

impl CanCodec {
    /// `None` for a plain serial line.
    pub fn of(via: Via) -> Option<Self> {
        via.is_can().then(|| Self::of_can(via))
    }

    fn of_can(via: Via) -> Self {
        match via {
            Via::UsbCan => Self::UsbCan(Default::default()),
            _ => Self::Slcan(Default::default()),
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

/// A codec that leaves out the frames which some adapters echo.
pub(crate) struct CanLine {
    via: Via,
    codec: CanCodec,
    /// What has been sent, and has not come back.
    sent: VecDeque<CanFrame>,
    echoes: bool,
}

impl CanLine {
    pub fn new(via: Via) -> Self {
        Self { via, codec: CanCodec::of_can(via), sent: VecDeque::new(), echoes: false }
    }

    pub fn encode(&mut self, frame: CanFrame) -> Vec<u8> {
        self.sent.truncate(SENT_KEPT);
        self.sent.push_front(frame);
        self.codec.encode(frame)
    }

    /// Reads bytes that were sent earlier, and expects their echo.
    pub fn decode_sent(&mut self, bytes: &[u8]) -> Option<CanFrame> {
        let mut codec = CanCodec::of_can(self.via);
        let Received::Frame(frame) = bytes.iter().find_map(|byte| codec.push(*byte))? else {
            return None;
        };
        self.encode(frame);
        Some(frame)
    }

    /// A reply can equal its request. So that counts as an echo only once the adapter has returned
    /// a frame that cannot be a reply.
    pub fn push(&mut self, byte: u8, can_be_reply: fn(CanFrame) -> bool) -> Option<Received> {
        let received = self.codec.push(byte)?;
        if let Received::Frame(frame) = received
            && let Some(index) = self.sent.iter().rposition(|sent| *sent == frame)
            && (self.echoes || !can_be_reply(frame))
        {
            self.echoes = true;
            // Echoes come in order, so none is left to come for an earlier frame.
            self.sent.truncate(index);
            return None;
        }
        Some(received)
    }
}
