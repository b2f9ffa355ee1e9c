//! Recognises the drivers that are sold under the same name, by what they send.

use motorbench_protocol::can::{CanFrame, Id};
use motorbench_protocol::gim::{Payload, Request, ResultCode, serial};
use serde::{Deserialize, Serialize};
use strum::IntoStaticStr;

use crate::Address;

/// A protocol that we do not speak.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum OtherProtocol {
    /// ODrive CAN Simple, as on the GIM6010-8 and GIM8108-8.
    Odrive,
    Mit,
    /// 29-bit CAN, as on GDK drivers.
    Extended,
    /// Our protocol before it had a speed, and a header on serial lines.
    #[strum(serialize = "revision-18")]
    Revision18,
}

/// What stands in the place of the result code where a manual of revision 1.8 prints an indicator.
pub(super) const OLD_INDICATOR_CODE: ResultCode = ResultCode(0x1D);

impl OtherProtocol {
    /// The protocol's name in message catalogues.
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub(super) fn of(frame: CanFrame) -> Option<Self> {
        match (frame.id(), frame.data()?.len()) {
            (Id::Standard(_), 6) => Some(Self::Mit),
            (Id::Standard(_), _) => None,
            (Id::Extended(_), _) => Some(Self::Extended),
        }
    }
}

/// An ODrive-style node takes 32 IDs, and sends its heartbeat on the second of them.
pub(super) fn is_heartbeat_id(id: Address) -> bool {
    id % 32 == 1
}

/// A GIM's requests and replies start with the code of a command.
pub(super) fn is_gim_frame(payload: Payload) -> bool {
    (0x81..=0xC1).contains(&payload[0])
}

/// Another host's request to a GIM may bear the same ID as a heartbeat.
pub(super) fn is_heartbeat(id: Address, payload: Payload) -> bool {
    is_heartbeat_id(id) && !is_gim_frame(payload)
}

pub(super) fn is_old_indicator(request: Request, reply: Payload) -> bool {
    matches!((request, reply), (Request::Indicator(_), [0xB4, _, 0x1D, 0x2F, ..]))
}

/// Whether all that came back to the probe on a serial line is an answer without a header.
pub(super) fn is_bare_answer(id: Address, received: &[u8]) -> bool {
    let echo = serial::encode(id as u8, Request::PROBE.payload());
    let answer = received.strip_prefix(&echo[..]).unwrap_or(received);
    matches!(answer, [0x84, 0, 0x12, 0, low, high, 0, 0] if low | high != 0)
}
