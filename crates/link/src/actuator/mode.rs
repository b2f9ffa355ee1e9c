use serde::{Deserialize, Serialize};

use crate::run::Channel;

/// The channels that an actuator can follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    Speed,
    Position,
    Torque,
}

impl Mode {
    pub const ALL: [Self; 3] = [Self::Speed, Self::Position, Self::Torque];

    pub fn of(channel: Channel) -> Option<Self> {
        Self::ALL.into_iter().find(|mode| mode.channel() == channel)
    }

    pub const fn channel(self) -> Channel {
        match self {
            Self::Speed => Channel::Speed,
            Self::Position => Channel::Position,
            Self::Torque => Channel::Torque,
        }
    }
}
