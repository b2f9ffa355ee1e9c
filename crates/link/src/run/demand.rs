use std::time::Duration;

use super::Channel;
use crate::Address;

/// A setpoint that a controller was given, in the terms of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Demand {
    pub address: Address,
    pub channel: Channel,
    pub value: f64,
    /// The time in which the controller is to get there.
    pub ramp: Duration,
    /// A switch makes it turn the motor backwards.
    pub is_reversed: bool,
}

impl Demand {
    pub(crate) fn at_once(address: Address, channel: Channel, value: f64) -> Self {
        Self { address, channel, value, ramp: Duration::ZERO, is_reversed: false }
    }
}
