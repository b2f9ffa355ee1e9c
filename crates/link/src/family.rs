//! The list of device families.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::driver::Driver;
use crate::{Address, Instant, Profile, gim, sinus, slr, sls, spc2200};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Family {
    Sls,
    Slr,
    Spc2200,
    Gim,
}

impl Family {
    pub const ALL: &[Self] = &[Self::Sls, Self::Slr, Self::Spc2200, Self::Gim];

    /// Its public name, as in the `device` query parameter.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sls => "sls",
            Self::Slr => "slr",
            Self::Spc2200 => "spc2200",
            Self::Gim => "gim",
        }
    }
}

impl Profile {
    /// The addresses on its bus, or `None` if a port has only one controller.
    pub fn addresses(&self) -> Option<RangeInclusive<Address>> {
        match self.family {
            Family::Sls | Family::Slr => None,
            Family::Spc2200 => Some(0..=15),
            Family::Gim => Some(1..=self.via.highest_id()),
        }
    }

    /// The line speed at which to open the port.
    pub fn baud_rate(&self) -> u32 {
        match self.family {
            Family::Sls | Family::Slr => motorbench_protocol::sinus::BAUD_RATE,
            Family::Spc2200 => motorbench_protocol::spc2200::BAUD_RATE,
            Family::Gim => self.via.baud_rate(),
        }
    }

    pub(crate) fn driver(&self, now: Instant) -> Box<dyn Driver> {
        match self.family {
            Family::Sls => Box::new(sinus::SinusDriver::new(sls::Sls)),
            Family::Slr => Box::new(sinus::SinusDriver::new(slr::Slr::default())),
            Family::Spc2200 => Box::new(spc2200::Bus::new(now, self)),
            Family::Gim => Box::new(gim::Bus::new(now, self)),
        }
    }
}

/// What the user asks of the controllers on one port.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    Sinus(sinus::Command),
    Spc2200(spc2200::Command),
    Gim(gim::Command),
}

/// The part of a port's state that is particular to its family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Detail {
    Sinus(sinus::Detail),
    Spc2200(spc2200::Detail),
    Gim(gim::Detail),
}
