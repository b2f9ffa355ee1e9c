//! The list of device families. Nothing else in this crate's core names one.

use serde::{Deserialize, Serialize};

use crate::driver::Driver;
use crate::{Profile, sinus, sls};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Family {
    Sls,
}

impl Family {
    pub const ALL: &[Self] = &[Self::Sls];

    /// Its public name, as in the `device` query parameter.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sls => "sls",
        }
    }
}

impl Profile {
    /// The line speed at which to open the port.
    pub fn baud_rate(&self) -> u32 {
        match self.family {
            Family::Sls => motorbench_protocol::sinus::BAUD_RATE,
        }
    }

    pub(crate) fn driver(&self) -> Box<dyn Driver> {
        match self.family {
            Family::Sls => Box::new(sinus::SinusDriver::new(sls::Sls)),
        }
    }
}

/// What the user asks of the controllers on one port.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    Sinus(sinus::Command),
}

/// The part of a port's state that is particular to its family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Detail {
    Sinus(sinus::Detail),
}
