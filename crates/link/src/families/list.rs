//! The list of families, and what shared code asks of their enums.

use std::any::Any;
use std::convert::Infallible;
use std::ops::Deref;

use serde::{Deserialize, Serialize};

use super::detail::FamilyDetail;
use super::enums::families;
use super::{gdz, geared, gim, sinus, spc2200};
use crate::driver::{self, Announcement, Change, FamilyAsked, FamilyCommand, FamilyNotice};
use crate::run::{Channel, Demand, EndReason};
use crate::time::millis;
use crate::{
    Address, Content, Descriptor, Fault, Instant, Limit, Refusal, Role, StopReason, Trip, Verb,
    actuator,
};

// Detection tries them in this order.
families! {
    Sls in sls => Sinus in sinus;
    Slr in slr;
    Spc2200 in spc2200 => Spc2200 in spc2200;
    Gim in gim => Gim in gim;
    Gdz in gdz => Geared in geared;
    Odrive in odrive;
}

/// A setting that can be read from a controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Register {
    Gim(gim::Register),
    Gdz(gdz::Item),
}

impl From<gdz::Item> for Register {
    fn from(item: gdz::Item) -> Self {
        Self::Gdz(item)
    }
}

impl From<gim::Register> for Register {
    fn from(register: gim::Register) -> Self {
        Self::Gim(register)
    }
}

impl From<Infallible> for Register {
    fn from(none: Infallible) -> Self {
        match none {}
    }
}

pub type Heard = driver::Heard<Register>;

impl Detail {
    /// The values that have been read of this controller's settings.
    pub fn registers(&self, address: Address) -> Vec<(Register, f64)> {
        let known = |register: Register, content: Content| Some((register, content.value()?));
        match self {
            Self::Gim(bus) => (bus.actuator(address).into_iter().flat_map(|it| &it.registers))
                .filter_map(|&(register, content)| known(register.into(), content))
                .collect(),
            Self::Geared(bus) => (bus.driver(address).into_iter().flat_map(|it| &it.contents))
                .filter_map(|&(item, content)| known(item.into(), content))
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl Family {
    /// The public name, as in the `device` query parameter.
    pub fn name(self) -> &'static str {
        self.descriptor().name
    }

    /// The family under whose name this one is sold. Users choose that, and a search tells them apart.
    pub fn sold_as(self) -> Self {
        if matches!(self, Self::Gdz | Self::Odrive) { Self::Gim } else { self }
    }

    /// Those that are sold under a name of their own.
    pub fn products() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|family| family.sold_as() == *family)
    }

    /// The command that asks every address of a bus up to `last`. `None` where there is no bus.
    pub fn scan(self, last: Address) -> Option<Command> {
        match self {
            Self::Gim => Some(gim::Command::Scan { last }.into()),
            Self::Gdz | Self::Odrive => Some(geared::Command::Scan { last }.into()),
            Self::Spc2200 => Some(spc2200::Command::Scan.into()),
            Self::Sls | Self::Slr => None,
        }
    }

    /// What can be set. The first is the default drive mode.
    pub fn channels(self) -> &'static [Channel] {
        self.descriptor().channels
    }
}

impl Command {
    /// Whether the command only reads, limits or stops, so that a page that may only watch can send it.
    pub(crate) fn is_harmless(&self) -> bool {
        matches!(self, Self::To(_, Verb::Stop | Verb::Limit(Limit::Throttle(_))))
            || matches!(self, Self::To(_, Verb::Place(_)) | Self::Find(_))
            || self.of_family().is_some_and(FamilyCommand::is_harmless)
    }

    /// Whether the command says how this controller is to move, which ends a run.
    pub(crate) fn steers(&self, address: Address) -> bool {
        matches!(self, Self::To(to, Verb::Set { .. } | Verb::Switch(_) | Verb::Hold) if *to == address)
            || self.of_family().is_some_and(|command| command.steers(address))
    }
}

impl Announcement for Notice {}

impl Notice {
    pub(crate) fn announced_as(announcement: &dyn Announcement) -> Option<Self> {
        let announcement: &dyn Any = announcement;
        let Some(change) = announcement.downcast_ref::<Change>().cloned() else {
            return announcement
                .downcast_ref()
                .cloned()
                .or(announcement.downcast_ref().copied().map(Self::Joint))
                .or(Self::announced_by_family(announcement));
        };
        Some(match change {
            Change::Answering => Self::Answering,
            Change::FellSilent => Self::FellSilent,
            Change::FaultRaised(fault) => Self::FaultRaised(fault),
            Change::FaultCleared(fault) => Self::FaultCleared(fault),
            Change::Armed => Self::Armed,
            Change::Stopping(reason) => Self::Stopping(reason),
            Change::StopConfirmed => Self::StopConfirmed,
            Change::StopUnconfirmed => Self::StopUnconfirmed,
            Change::StillMoving => Self::StillMoving,
        })
    }

    /// `None` for the notices that all families share.
    pub fn role(&self) -> Option<Role> {
        self.of_family().map(FamilyNotice::role)
    }

    /// Whether the notice answers a command. The others record a change of state.
    pub fn is_feedback(&self) -> bool {
        matches!(self, Self::Refused(_) | Self::NotHeard(_))
            || matches!(self, Self::Joint(notice) if *notice != actuator::Notice::PoseConfirmed)
            || matches!(self.role(), Some(Role::Feedback | Role::BadInput))
    }

    /// When a run's clock starts, if the notice, which came at `at`, says that one has begun.
    pub fn run_origin(&self, at: Instant) -> Option<Instant> {
        match *self {
            Self::LeadingIn { millis: wait } => Some(at + millis(wait.into())),
            Self::RunStarted => Some(at),
            _ => None,
        }
    }

    /// The address that a controller had before, if the notice says that it has moved to another.
    pub fn moved_from(&self) -> Option<Address> {
        self.of_family()?.moved_from()
    }
}

impl Asked {
    pub fn address(&self) -> Option<Address> {
        self.of_family().map(FamilyAsked::address)
    }

    /// Whether the request leaves the controller as it is.
    pub fn is_read(&self) -> bool {
        self.of_family().is_none_or(FamilyAsked::is_read)
    }

    /// The setpoint that the request carries. A control panel's speed is a share of the speed limit.
    pub fn demand(&self) -> Option<Demand> {
        self.of_family()?.demand()
    }

    /// Whether the controller may be silent for a while afterwards, because it restarts.
    pub fn may_restart(&self) -> bool {
        self.of_family().is_some_and(FamilyAsked::may_restart)
    }
}
