use std::time::Duration;

use super::Channel;
use crate::Address;

/// A setpoint that a controller was given, in the terms of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Demand {
    pub address: Address,
    pub channel: Channel,
    pub value: f64,
    /// The time in which the controller is to get there.
    pub ramp: Duration,
    /// A switch sets the direction. The value is negative while that is reversed.
    pub is_switched: bool,
}

impl Demand {
    pub(crate) fn at_once(address: Address, channel: Channel, value: f64) -> Self {
        Self { address, channel, value, ramp: Duration::ZERO, is_switched: false }
    }

    pub(crate) fn switched(
        address: Address,
        channel: Channel,
        size: f64,
        is_reversed: bool,
    ) -> Self {
        Self { is_switched: true, ..Self::at_once(address, channel, directed(size, is_reversed)) }
    }
}

/// A setpoint with the sign of its direction switch. Rest has none.
pub(crate) fn directed(size: f64, is_reversed: bool) -> f64 {
    if is_reversed { 0.0 - size } else { size }
}
