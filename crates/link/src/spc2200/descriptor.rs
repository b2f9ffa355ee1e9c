//! What the rest of the crate knows about the SPC2200.

use std::ops::RangeInclusive;
use std::time::Duration;

use motorbench_protocol::spc2200::{self as protocol, BAUD_RATE, Decoder, Received, Request};

use super::observer::BusObserver;
use super::{
    Action, Bus, Command, Detail, Direction, Notice, Setting, StationState, Step, Throttle,
};
use crate::driver::Driver;
use crate::family::descriptor::{FamilyCommand, FamilyDescriptor, FamilyDetail, FamilyNotice};
use crate::run::{Channel, Condition, Demand, Reach, directed};
use crate::search::Probe;
use crate::time::millis;
use crate::{Address, Asked, Family, Found, Instant, Observer, Profile, Refusal};

pub(crate) struct Descriptor;

impl FamilyDescriptor for Descriptor {
    fn name(&self) -> &'static str {
        "spc2200"
    }

    fn addresses(&self, _: &Profile) -> Option<RangeInclusive<Address>> {
        Some(0..=15)
    }

    fn baud_rate(&self, _: &Profile) -> u32 {
        BAUD_RATE
    }

    fn driver(&self, now: Instant, profile: &Profile) -> Box<dyn Driver> {
        Box::new(Bus::new(now, profile))
    }

    fn observer(&self, _: &Profile) -> Box<dyn Observer> {
        Box::new(BusObserver::default())
    }

    fn freshness_margin(&self) -> Duration {
        millis(1200)
    }

    fn probes(&self, id: Option<Address>) -> Vec<Probe> {
        let mut addresses: Vec<_> =
            (0..).map_while(|address| protocol::Address::new(address).ok()).collect();
        addresses.sort_by_key(|address| Some(address.get().into()) != id);
        addresses.into_iter().map(probe).collect()
    }

    fn has_look_alikes(&self) -> bool {
        false
    }

    fn channels(&self) -> &'static [Channel] {
        &[Channel::Step]
    }

    fn run_command(
        &self,
        address: Address,
        _: Channel,
        value: f64,
        _: Duration,
    ) -> Result<crate::Command, Refusal> {
        Ok(set_step(address, Step::from_percent(value)?))
    }
}

fn probe(address: protocol::Address) -> Probe {
    Probe {
        baud_rate: BAUD_RATE,
        frame: Request::Status(address).encode().to_vec(),
        patience: millis(50),
        recognise: Box::new(recognise),
    }
}

fn recognise(heard: &[u8]) -> Option<Found> {
    let mut decoder = Decoder::default();
    let sender = heard.iter().find_map(|byte| match decoder.push(*byte)? {
        Received::Reply(reply) => Some(reply.address.get()),
        _ => None,
    })?;
    Some(Found { family: Family::Spc2200, id: Some(sender.into()) })
}

fn set_step(address: Address, step: Step) -> crate::Command {
    crate::Command::Spc2200(Command::To(address, Action::SetStep(step)))
}

pub(crate) fn is_read(asked: Asked) -> bool {
    matches!(asked, Asked::Spc2200 { command: 0, .. })
}

pub(crate) fn demand(asked: Asked) -> Option<Demand> {
    let Asked::Spc2200 { address, command: 3, step, is_left } = asked else { return None };
    Some(Demand::switched(address, Channel::Step, step, is_left))
}

impl FamilyCommand for Command {
    fn is_harmless(&self) -> bool {
        matches!(self, Self::Scan | Self::To(_, Action::Stop | Action::Forget))
    }

    fn steers(&self, address: Address) -> bool {
        matches!(self, Self::To(to, Action::SetStep(_) | Action::SetDirection(_)) if *to == address)
    }
}

impl FamilyDetail for Detail {
    fn setpoints(&self) -> Vec<(Address, f64, &'static str)> {
        let step = |station: &StationState| {
            let Throttle { step, direction, .. } = station.throttle?;
            Some((station.address, directed(step.percent(), direction == Direction::Left), "%"))
        };
        self.stations.iter().filter_map(step).collect()
    }

    fn channel(&self, _: Address) -> Option<Channel> {
        Some(Channel::Step)
    }

    fn reach(&self, _: Address, _: Channel) -> Option<Reach> {
        Some(Reach { min: 0.0, max: 100.0, steepest: f64::INFINITY })
    }

    fn conditions(&self, address: Address) -> Vec<Condition> {
        let station = self.stations.iter().find(|station| station.address == address);
        let Some(throttle) = station.and_then(|station| station.throttle) else {
            return Vec::new();
        };
        let condition = |setting: Setting| {
            Condition::new(setting.code(), throttle.settings.get(setting), setting.into())
        };
        Setting::DRIVE.map(condition).into()
    }

    fn rest_commands(&self, address: Address) -> Vec<crate::Command> {
        vec![set_step(address, Step::MIN)]
    }

    fn is_reversed(&self, address: Address, _: Channel) -> bool {
        let direction = |station: &StationState| {
            let wanted = station.throttle.map(|throttle| throttle.direction);
            wanted.or(station.reported.map(|reported| reported.direction))
        };
        let station = self.stations.iter().find(|station| station.address == address);
        station.and_then(direction) == Some(Direction::Left)
    }
}

impl FamilyNotice for Notice {
    fn is_feedback(&self) -> bool {
        true
    }
}
