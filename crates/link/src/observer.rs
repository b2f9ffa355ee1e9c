//! Reads a recorded conversation with the decoders of the live one. It cannot send.

use motorbench_protocol::gim::ResultCode;

use crate::{
    Address, Asked, ControllerState, Failure, Fault, Instant, Profile, Reading, Value, gim,
};

/// How an exchange ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Heard {
    Readings {
        address: Address,
        values: Vec<(Reading, Value)>,
        faults: Vec<Fault>,
    },
    Register {
        address: Address,
        register: gim::Register,
        value: Option<f64>,
    },
    Acknowledgement,
    /// A reply whose values count only if the next one bears them out.
    Doubtful,
    Declined(ResultCode),
    Failed(Failure),
}

/// What the bytes do not say.
#[derive(Clone, Debug, PartialEq)]
pub struct Circumstances {
    pub profile: Profile,
    /// For each GIM, in N·m/A.
    pub torque_per_amp: Vec<(Address, f64)>,
    /// A surprising reading was asked for again. Where it was not, it is all that there is.
    pub asks_again: bool,
}

pub trait Observer {
    /// Call [`finish`](Self::finish) for the request before.
    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Asked;
    fn handle_received(
        &mut self,
        now: Instant,
        bytes: &[u8],
        known: &Circumstances,
    ) -> Option<Heard>;
    /// `None` if the last request has been answered, or gets no reply.
    fn finish(&mut self, now: Instant, known: &Circumstances) -> Option<Heard>;
    /// Takes the controllers' recorded states. Some readings are live only while armed.
    fn handle_states(&mut self, _states: &[ControllerState]) {}
}
