//! What a family's module provides. Only what most families lack has a default.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::driver::Driver;
use crate::run::{Channel, Condition, Reach};
use crate::search::Probe;
use crate::{Address, Command, Instant, Observer, Profile, Refusal};

/// For the module's `Descriptor`.
pub(crate) trait FamilyDescriptor {
    /// Its public name, as in the `device` query parameter.
    fn name(&self) -> &'static str;
    /// The addresses on its bus, or `None` if a port has only one controller.
    fn addresses(&self, profile: &Profile) -> Option<RangeInclusive<Address>>;
    fn baud_rate(&self, profile: &Profile) -> u32;
    fn is_on_can(&self, _profile: &Profile) -> bool {
        false
    }
    /// It is kept out of the trait object, so that a program that never drives has no drivers.
    fn driver(&self, now: Instant, profile: &Profile) -> Box<dyn Driver>
    where
        Self: Sized;
    fn observer(&self, profile: &Profile) -> Box<dyn Observer>;
    /// How much longer than the poll interval an observed value stays fresh.
    fn freshness_margin(&self) -> Duration;
    /// What detection sends, in this order. It must only read. `id` is the likeliest address.
    fn probes(&self, id: Option<Address>) -> Vec<Probe>;
    /// Whether a device that is sold as one of these, and does not answer, may take other
    /// families' probes for commands. Then it gets none unless the user asks for a search.
    fn has_look_alikes(&self) -> bool;
    /// What a run can set. The first is the default drive mode.
    fn channels(&self) -> &'static [Channel];
    /// The command with which a run reaches `value` within `ramp`. It is one of the user's own, so
    /// the same rules hold.
    fn run_command(
        &self,
        address: Address,
        channel: Channel,
        value: f64,
        ramp: Duration,
    ) -> Result<Command, Refusal>;
}

/// For the module's `Command`.
pub(crate) trait FamilyCommand {
    /// Whether it only reads or stops, so that a page that may only watch can send it.
    fn is_harmless(&self) -> bool;
    /// Whether it says how this controller is to move, which ends a run.
    fn steers(&self, address: Address) -> bool;
}

/// For the module's `Detail`. [`Detail`](crate::Detail) documents the methods that it passes on.
pub(crate) trait FamilyDetail {
    fn setpoints(&self) -> Vec<(Address, f64, &'static str)>;
    fn channel(&self, address: Address) -> Option<Channel>;
    fn reach(&self, address: Address, channel: Channel) -> Option<Reach>;
    fn conditions(&self, address: Address) -> Vec<Condition>;
    /// What has to go before a run's first setpoint.
    fn start_command(&self) -> Option<Command> {
        None
    }
    /// What brings the motor to rest, still armed.
    fn rest_commands(&self, address: Address) -> Vec<Command>;
    /// In µs, for a family with [`Channel::Signal`].
    fn idle_signal(&self, _address: Address) -> Option<f64> {
        None
    }
    /// In rad, for a family with [`Channel::Position`].
    fn resting_position(&self, _address: Address) -> Option<f64> {
        None
    }
    fn torque_per_amp(&self) -> Vec<(Address, f64)> {
        Vec::new()
    }
    fn is_reversed(&self, _address: Address, _channel: Channel) -> bool {
        false
    }
    fn explains_silence(&self) -> bool {
        false
    }
}

/// For the module's `Notice`. [`Notice`](crate::Notice) documents the methods.
pub(crate) trait FamilyNotice {
    fn is_feedback(&self) -> bool;
    fn moved_from(&self) -> Option<Address> {
        None
    }
}
