//! Reads a recorded conversation with the decoders of the live one. It cannot send.

use super::ControllerState;
use crate::gear::GearRatio;
use crate::placement::Bearing;
use crate::{Address, Failure, Fault, Instant, Reading, Value};

/// How an exchange ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Heard<Register> {
    Readings {
        address: Address,
        values: Vec<(Reading, Value)>,
        faults: Vec<Fault>,
    },
    Registers {
        address: Address,
        values: Vec<(Register, Option<f64>)>,
    },
    /// The answer to the last request.
    Acknowledgement,
    /// Where several requests are in flight, any other frame from this controller.
    Answered(Address),
    /// Where several requests are in flight, one that has gone unanswered.
    Missed {
        address: Address,
        asked_at: Instant,
        failure: Failure,
    },
    /// A reply whose values count only if the next one bears them out.
    Doubtful,
    /// The controller declined with this result code of its family.
    Declined(u8),
    Failed(Failure),
}

impl<Own> Heard<Own> {
    /// `None` if it concerns whoever was asked last.
    pub fn address(&self) -> Option<Address> {
        match *self {
            Self::Readings { address, .. }
            | Self::Registers { address, .. }
            | Self::Answered(address)
            | Self::Missed { address, .. } => Some(address),
            _ => None,
        }
    }

    pub fn failure(&self) -> Option<Failure> {
        match *self {
            Self::Failed(failure) | Self::Missed { failure, .. } => Some(failure),
            _ => None,
        }
    }

    pub(crate) fn widen<Any: From<Own>>(self) -> Heard<Any> {
        match self {
            Self::Readings { address, values, faults } => {
                Heard::Readings { address, values, faults }
            }
            Self::Registers { address, values } => {
                let values = values.into_iter().map(|(own, value)| (own.into(), value)).collect();
                Heard::Registers { address, values }
            }
            Self::Answered(address) => Heard::Answered(address),
            Self::Missed { address, asked_at, failure } => {
                Heard::Missed { address, asked_at, failure }
            }
            Self::Acknowledgement => Heard::Acknowledgement,
            Self::Doubtful => Heard::Doubtful,
            Self::Declined(code) => Heard::Declined(code),
            Self::Failed(failure) => Heard::Failed(failure),
        }
    }
}

/// What neither the bytes nor the user's profile say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Circumstances {
    /// Some readings are live only while their controller is armed.
    pub controllers: Vec<ControllerState>,
    /// For each controller whose configuration says so, in N·m/A.
    pub torque_per_amp: Vec<(Address, f64)>,
    pub gear_ratios: Vec<(Address, GearRatio)>,
    /// For each joint that has a zero, a direction or a range.
    pub bearings: Vec<(Address, Bearing)>,
    /// A surprising reading was asked for again. Where it was not, it is all that there is.
    pub asks_again: bool,
}

impl Circumstances {
    pub(crate) fn bearing(&self, address: Address) -> Bearing {
        let own = self.bearings.iter().find(|(owner, _)| *owner == address);
        own.map(|(_, bearing)| *bearing).unwrap_or_default()
    }
}

pub(crate) trait FamilyObserver {
    /// The part of the user's profile that the family needs.
    type Setup;
    type Asked;
    type Register;

    /// Frames come at any time, and several in one piece. So the observer is fed byte by byte.
    const IS_STREAM: bool = false;

    fn new(setup: Self::Setup) -> Self;
    fn configure(&mut self, setup: Self::Setup, known: &Circumstances);
    /// `None` for a frame that is not this family's.
    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Option<Self::Asked>;
    fn handle_received(&mut self, now: Instant, bytes: &[u8]) -> Option<Heard<Self::Register>>;
    /// Ends the last request. `None` if that has been answered, or gets no reply.
    fn finish(&mut self, now: Instant) -> Option<Heard<Self::Register>>;
}
