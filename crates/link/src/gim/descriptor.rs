//! What the rest of the crate knows about the GIM.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;
use std::time::Duration;

use motorbench_protocol::gim::{Answer, serial};

use super::observer::BusObserver;
use super::{
    Action, Activity, ActuatorState, Bus, Command, DEFAULT_ID, Detail, Gain, Limits, Millis,
    Mistake, Mode, Notice, Register, Request,
};
use crate::driver::Driver;
use crate::family::descriptor::{FamilyCommand, FamilyDescriptor, FamilyDetail, FamilyNotice};
use crate::run::{Channel, Condition, Demand, Reach};
use crate::search::Probe;
use crate::time::millis;
use crate::{Address, Asked, Family, Found, Instant, Observer, Profile, Refusal, Unit};

const CHANNELS: &[Channel] = &[Channel::Speed, Channel::Position, Channel::Torque];

pub(crate) struct Descriptor;

impl FamilyDescriptor for Descriptor {
    fn name(&self) -> &'static str {
        "gim"
    }

    fn addresses(&self, profile: &Profile) -> Option<RangeInclusive<Address>> {
        Some(1..=profile.via.highest_id())
    }

    fn baud_rate(&self, profile: &Profile) -> u32 {
        let chosen = profile.adapter_baud_rate.filter(|_| profile.via.is_can());
        chosen.unwrap_or(profile.via.baud_rate())
    }

    fn is_on_can(&self, profile: &Profile) -> bool {
        profile.via.is_can()
    }

    fn driver(&self, now: Instant, profile: &Profile) -> Box<dyn Driver> {
        Box::new(Bus::new(now, profile))
    }

    fn observer(&self, profile: &Profile) -> Box<dyn Observer> {
        Box::new(BusObserver::new(profile.via))
    }

    fn freshness_margin(&self) -> Duration {
        millis(2500)
    }

    fn probes(&self, id: Option<Address>) -> Vec<Probe> {
        let id = id.and_then(|id| u8::try_from(id).ok()).filter(|id| *id > 0);
        vec![listen(), probe(id.unwrap_or(DEFAULT_ID as u8))]
    }

    fn has_look_alikes(&self) -> bool {
        true
    }

    fn channels(&self) -> &'static [Channel] {
        CHANNELS
    }

    fn run_command(
        &self,
        address: Address,
        channel: Channel,
        value: f64,
        ramp: Duration,
    ) -> Result<crate::Command, Refusal> {
        let action = if channel == Channel::Position && !ramp.is_zero() {
            Action::Follow(value)
        } else {
            let duration = Millis::nearest(ramp.as_millis() as f64)?;
            Action::SetTarget { mode: channel.gim_mode(), target: value, duration }
        };
        Ok(crate::Command::Gim(Command::To(address, action)))
    }
}

/// Sends nothing. A GIM's look-alikes may announce themselves.
fn listen() -> Probe {
    Probe {
        baud_rate: serial::BAUD_RATE,
        frame: Vec::new(),
        patience: millis(300),
        recognise: Box::new(|_| None),
    }
}

fn probe(id: u8) -> Probe {
    Probe {
        baud_rate: serial::BAUD_RATE,
        frame: serial::encode(id, Request::PROBE.payload()).to_vec(),
        patience: millis(50),
        recognise: Box::new(move |heard| recognise(id, heard)),
    }
}

fn recognise(id: u8, heard: &[u8]) -> Option<Found> {
    let names_id = Some(Ok(Answer::Value(Some(id.into()))));
    let mut decoder = serial::Decoder::default();
    let is_answered = heard.iter().any(|byte| match decoder.push(*byte) {
        Some(serial::Received::Data(_, reply)) => Request::PROBE.read_reply(reply) == names_id,
        _ => false,
    });
    is_answered.then_some(Found { family: Family::Gim, id: Some(id.into()) })
}

pub(crate) fn is_read(asked: Asked) -> bool {
    use Request::{Faults, Indicator, Retrieve, RetrieveGain, Version};
    matches!(asked, Asked::Gim(_, Retrieve(_) | RetrieveGain(_) | Version | Faults | Indicator(_)))
}

pub(crate) fn demand(asked: Asked) -> Option<Demand> {
    let Asked::Gim(address, Request::Control(mode, target, duration)) = asked else { return None };
    let ramp = millis(duration.get().into());
    Some(Demand { ramp, ..Demand::at_once(address, channel_of(mode), target.into()) })
}

pub(super) fn channel_of(mode: Mode) -> Channel {
    match mode {
        Mode::Speed => Channel::Speed,
        Mode::Position => Channel::Position,
        Mode::Torque => Channel::Torque,
    }
}

impl Channel {
    pub fn gim_mode(self) -> Mode {
        match self {
            Self::Torque => Mode::Torque,
            Self::Position => Mode::Position,
            _ => Mode::Speed,
        }
    }
}

impl FamilyCommand for Command {
    /// A scan does not count, because it can move a look-alike.
    fn is_harmless(&self) -> bool {
        use Action::{Forget, PollFast, Reload, Stop};
        matches!(self, Self::To(_, Stop | Reload | PollFast(..) | Forget))
    }

    fn steers(&self, address: Address) -> bool {
        use Action::{Follow, Halt, SetTarget, SwitchMode};
        match self {
            Self::To(to, SetTarget { .. } | Follow(_) | SwitchMode(_) | Halt) => *to == address,
            _ => false,
        }
    }
}

impl FamilyDetail for Detail {
    fn setpoints(&self) -> Vec<(Address, f64, &'static str)> {
        let target = |actuator: &ActuatorState| match actuator.activity? {
            Activity::Driving { mode, target, .. } => Some((actuator.id, target?, mode.unit())),
            Activity::Calibrating(_) => None,
        };
        self.actuators().iter().filter_map(target).collect()
    }

    fn channel(&self, address: Address) -> Option<Channel> {
        match self.actuator(address)?.activity? {
            Activity::Driving { mode, target: Some(_), .. } => Some(channel_of(mode)),
            _ => None,
        }
    }

    fn reach(&self, address: Address, channel: Channel) -> Option<Reach> {
        let actuator = self.actuator(address).filter(|actuator| actuator.ready)?;
        let origin = match actuator.activity {
            Some(Activity::Driving { origin, .. }) => origin,
            _ => None,
        };
        let steepest = match channel {
            Channel::Position => actuator.limits.speed / 60.0 * TAU,
            _ => f64::INFINITY,
        };
        let [min, max] = actuator.limits.targets(channel.gim_mode(), origin)?;
        Some(Reach { min, max, steepest })
    }

    fn conditions(&self, address: Address) -> Vec<Condition> {
        let Some(actuator) = self.actuator(address) else { return Vec::new() };
        let gain = |gain: &Gain| {
            let value = actuator.content(Register::Gain(*gain))?.value()?;
            Some(Condition::new(gain.default_item().name(), value, Unit::None))
        };
        let Limits { speed, torque, travel, guard_all } = actuator.limits;
        let is_in_force = |own: Mode| {
            guard_all
                || matches!(actuator.activity, Some(Activity::Driving { mode, .. }) if mode == own)
        };
        let limits = [
            Some(Condition::new("speed-limit", speed, Unit::Rpm)),
            is_in_force(Mode::Torque)
                .then(|| Condition::new("torque-limit", torque, Unit::NewtonMetre)),
            is_in_force(Mode::Position)
                .then(|| Condition::new("travel-limit", travel, Unit::Radian)),
        ];
        Gain::ALL.iter().map(gain).chain(limits).flatten().collect()
    }

    fn rest_commands(&self, address: Address) -> Vec<crate::Command> {
        vec![crate::Command::Gim(Command::To(address, Action::Halt))]
    }

    fn resting_position(&self, address: Address) -> Option<f64> {
        let actuator = self.actuator(address)?;
        match actuator.activity {
            Some(Activity::Driving { mode: Mode::Position, target, .. }) => {
                Some((target? * 100.0).round() / 100.0)
            }
            _ => actuator.resting_position,
        }
    }

    fn torque_per_amp(&self) -> Vec<(Address, f64)> {
        let factor = |actuator: &ActuatorState| Some((actuator.id, actuator.torque_per_amp?));
        self.actuators().iter().filter_map(factor).collect()
    }

    fn explains_silence(&self) -> bool {
        !self.other_protocols.is_empty()
    }
}

impl FamilyNotice for Notice {
    /// What a bad line causes again and again, and what has been put right, is only logged.
    fn is_feedback(&self) -> bool {
        match self {
            Self::Misheard(mistake) => {
                matches!(mistake, Mistake::Reset | Mistake::Setting | Mistake::Calibration)
            }
            Self::TargetRepeated => false,
            _ => true,
        }
    }

    fn moved_from(&self) -> Option<Address> {
        if let Self::Moved { from } = self { Some(*from) } else { None }
    }
}
