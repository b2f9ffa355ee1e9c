//! Reads a recorded conversation with the decoders of the live one. It cannot send.

use std::time::Duration;

use motorbench_protocol::gim::{self as gim_protocol, ResultCode};

use crate::time::millis;
use crate::{
    Address, ControllerState, Failure, Family, Fault, Instant, Profile, Reading, Value, gim, sinus,
    slr, sls, spc2200,
};

/// What a frame from the host means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Asked {
    Sinus(sinus::Order),
    Spc2200 {
        address: Address,
        command: u8,
        step: f64,
    },
    Gim(Address, gim_protocol::Request),
    /// A probe for another family, or the set-up of an adapter.
    Other,
}

/// How an exchange ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Heard {
    Readings { address: Address, values: Vec<(Reading, Value)>, faults: Vec<Fault> },
    Register { address: Address, register: gim::Register, value: Option<f64> },
    Acknowledgement,
    Declined(ResultCode),
    Failed(Failure),
}

/// What the bytes do not say.
#[derive(Clone, Debug, PartialEq)]
pub struct Circumstances {
    pub profile: Profile,
    /// For each GIM, in N·m/A.
    pub torque_per_amp: Vec<(Address, f64)>,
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

impl Profile {
    pub fn observer(&self) -> Box<dyn Observer> {
        match self.family {
            Family::Sls => Box::new(sinus::SinusObserver::<sls::Sls>::default()),
            Family::Slr => Box::new(sinus::SinusObserver::<slr::Slr>::default()),
            Family::Spc2200 => Box::new(spc2200::BusObserver::default()),
            Family::Gim => Box::new(gim::BusObserver::new(self.via)),
        }
    }

    /// How long an observed value stays fresh. On a bus, it waits for others' turns.
    pub fn freshness(&self) -> Duration {
        self.rate.interval()
            + match self.family {
                Family::Sls | Family::Slr => millis(400),
                Family::Spc2200 => millis(1200),
                Family::Gim => millis(2500),
            }
    }
}
