//! The list of device families, and what the rest of the crate asks of them.
//!
//! A new family is a module that implements the traits in [`descriptor`], and one line in the list.

pub(crate) mod descriptor;
mod enums;

use std::ops::RangeInclusive;
use std::time::Duration;

use self::enums::families;

use crate::run::{Channel, Condition, Point, Reach};
use crate::{Address, Observer, Profile};

// Detection tries them in this order. The SLR shares the SLS's commands, details and notices.
families! {
    Sls in sls => Sinus in sinus, asked (crate::sinus::Order);
    Slr in slr;
    Spc2200 in spc2200 => Spc2200 in spc2200, asked { address: Address, command: u8, step: f64, is_left: bool };
    Gim in gim => Gim in gim, asked (Address, crate::gim::Request);
}

impl Family {
    /// Its public name, as in the `device` query parameter.
    pub fn name(self) -> &'static str {
        self.descriptor().name()
    }

    /// The first is its default drive mode.
    pub fn channels(self) -> &'static [Channel] {
        self.descriptor().channels()
    }
}

impl Profile {
    /// The addresses on its bus, or `None` if a port has only one controller.
    pub fn addresses(&self) -> Option<RangeInclusive<Address>> {
        self.family.descriptor().addresses(self)
    }

    /// The line speed at which to open the port.
    pub fn baud_rate(&self) -> u32 {
        self.family.descriptor().baud_rate(self)
    }

    /// Whether the port leads to a CAN adapter, behind which nothing can be detected.
    pub fn is_on_can(&self) -> bool {
        self.family.descriptor().is_on_can(self)
    }

    pub fn observer(&self) -> Box<dyn Observer> {
        self.family.descriptor().observer(self)
    }

    /// How long an observed value stays fresh. On a bus, it waits for others' turns.
    pub fn freshness(&self) -> Duration {
        self.rate.interval() + self.family.descriptor().freshness_margin()
    }
}

impl Detail {
    /// What is being sent to each controller that we drive, with its unit. It is negative
    /// while a direction switch is reversed.
    pub fn setpoints(&self) -> Vec<(Address, f64, &'static str)> {
        self.of_family().setpoints()
    }

    /// For each controller whose configuration says so, in N·m/A.
    pub fn torque_per_amp(&self) -> Vec<(Address, f64)> {
        self.of_family().torque_per_amp()
    }

    /// What an armed controller follows. `None` while it is on its way to rest, or calibrates.
    pub fn channel(&self, address: Address) -> Option<Channel> {
        self.of_family().channel(address)
    }

    /// `None` while it is not known, as for a position before arming.
    pub fn reach(&self, address: Address, channel: Channel) -> Option<Reach> {
        self.of_family().reach(address, channel)
    }

    /// The gains and limits that hold for an armed controller.
    pub fn conditions(&self, address: Address) -> Vec<Condition> {
        self.of_family().conditions(address)
    }

    /// The setpoint at which the motor stays as it is: the idle signal in use, the position that
    /// is held or at which the shaft rests, and otherwise 0. `None` while that is not known.
    pub fn resting_setpoint(&self, address: Address, channel: Channel) -> Option<f64> {
        match channel {
            Channel::Signal => self.of_family().idle_signal(address),
            Channel::Position => self.of_family().resting_position(address),
            Channel::Speed | Channel::SpeedShare | Channel::Torque | Channel::Step => Some(0.0),
        }
    }

    /// Whether a switch makes this channel's setpoints turn the motor backwards, or to the left.
    pub fn is_reversed(&self, address: Address, channel: Channel) -> bool {
        self.of_family().is_reversed(address, channel)
    }

    /// The reach for a plan with these points. While a switch is reversed, a plan may say so with
    /// negative values. It cannot have both signs, because a run leaves the switch alone.
    pub fn reach_for(&self, address: Address, channel: Channel, points: &[Point]) -> Option<Reach> {
        let reach = self.reach(address, channel)?;
        let mirrored = Reach { min: 0.0 - reach.max, max: 0.0 - reach.min, ..reach };
        Some(if self.is_mirrored(address, channel, points) { mirrored } else { reach })
    }

    pub(crate) fn is_mirrored(&self, address: Address, channel: Channel, points: &[Point]) -> bool {
        self.is_reversed(address, channel) && points.iter().any(|point| point.value < 0.0)
    }

    /// Whether it says why no controller answers, as when another protocol has been heard.
    pub fn explains_silence(&self) -> bool {
        self.of_family().explains_silence()
    }
}

impl Notice {
    /// Whether it answers a command. The other notices record a change of state.
    pub fn is_feedback(&self) -> bool {
        matches!(self, Self::Refused(_))
            || self.of_family().is_some_and(|notice| notice.is_feedback())
    }

    /// The address that a controller had before, if this says that it has moved to another.
    pub fn moved_from(&self) -> Option<Address> {
        self.of_family()?.moved_from()
    }
}
