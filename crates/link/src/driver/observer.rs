//! Reads a recorded conversation with the decoders of the live one. It cannot send.

use super::ControllerState;
use crate::{Address, Failure, Fault, Instant, Reading, Value};

/// How an exchange ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Heard<Register> {
    Readings {
        address: Address,
        values: Vec<(Reading, Value)>,
        faults: Vec<Fault>,
    },
    Register {
        address: Address,
        register: Register,
        value: Option<f64>,
    },
    Acknowledgement,
    /// A reply whose values count only if the next one bears them out.
    Doubtful,
    /// The controller declined with this result code of its family.
    Declined(u8),
    Failed(Failure),
}

impl<Own> Heard<Own> {
    pub(crate) fn widen<Any: From<Own>>(self) -> Heard<Any> {
        match self {
            Self::Readings { address, values, faults } => {
                Heard::Readings { address, values, faults }
            }
            Self::Register { address, register, value } => {
                Heard::Register { address, register: register.into(), value }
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
    /// A surprising reading was asked for again. Where it was not, it is all that there is.
    pub asks_again: bool,
}

pub(crate) trait FamilyObserver {
    /// The part of the user's profile that the family needs.
    type Setup;
    type Asked;
    type Register;

    fn new(setup: Self::Setup) -> Self;
    fn configure(&mut self, setup: Self::Setup, known: &Circumstances);
    /// `None` for a frame that is not this family's.
    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Option<Self::Asked>;
    fn handle_received(&mut self, now: Instant, bytes: &[u8]) -> Option<Heard<Self::Register>>;
    /// Ends the last request. `None` if that has been answered, or gets no reply.
    fn finish(&mut self, now: Instant) -> Option<Heard<Self::Register>>;
}
