//! What a run sets on each family. It uses the user's own commands, so the same rules hold.

use std::f64::consts::TAU;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::gim::{self, Millis};
use crate::sinus::{self, PanelChange, ServoSignal};
use crate::spc2200::{self, Step};
use crate::{Address, Command, Detail, Family, Reading, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Channel {
    Signal,
    Speed,
    /// The SLR does not report its speed limit, so its control panel takes a share of that.
    SpeedShare,
    Torque,
    Position,
    Step,
}

/// The setpoints that a controller takes at present.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub min: f64,
    pub max: f64,
    /// The fastest ramp, per second.
    pub steepest: f64,
}

impl Family {
    /// The first is its default drive mode.
    pub fn channels(self) -> &'static [Channel] {
        match self {
            Self::Sls => &[Channel::Signal, Channel::Speed],
            Self::Slr => &[Channel::Signal, Channel::SpeedShare],
            Self::Spc2200 => &[Channel::Step],
            Self::Gim => &[Channel::Speed, Channel::Position, Channel::Torque],
        }
    }
}

impl Channel {
    /// The reading after which it is named.
    pub fn reading(self) -> Reading {
        match self {
            Self::Signal => Reading::Signal,
            Self::Speed | Self::SpeedShare => Reading::Speed,
            Self::Torque => Reading::Torque,
            Self::Position => Reading::Position,
            Self::Step => Reading::Step,
        }
    }

    pub fn unit(self) -> &'static str {
        if self == Self::SpeedShare { "%" } else { self.reading().unit() }
    }

    /// The reading that shows how the motor follows.
    pub fn response(self) -> Reading {
        if self == Self::Signal { Reading::Speed } else { self.reading() }
    }

    pub fn gim_mode(self) -> gim::Mode {
        match self {
            Self::Torque => gim::Mode::Torque,
            Self::Position => gim::Mode::Position,
            _ => gim::Mode::Speed,
        }
    }

    /// The command for `value`. A GIM gets there within `ramp`.
    pub(super) fn set(
        self,
        family: Family,
        address: Address,
        value: f64,
        ramp: Duration,
    ) -> Result<Command, Refusal> {
        Ok(match (family, self) {
            (Family::Gim, Self::Position) if !ramp.is_zero() => {
                Command::Gim(gim::Command::To(address, gim::Action::Follow(value)))
            }
            (Family::Gim, _) => {
                let duration = Millis::nearest(ramp.as_millis() as f64)?;
                let action =
                    gim::Action::SetTarget { mode: self.gim_mode(), target: value, duration };
                Command::Gim(gim::Command::To(address, action))
            }
            (Family::Spc2200, _) => set_step(address, Step::from_percent(value)?),
            (Family::Sls | Family::Slr, Self::Signal) => {
                Command::Sinus(sinus::Command::SetSignal(ServoSignal::nearest(value)?))
            }
            (Family::Sls | Family::Slr, _) => panel(PanelChange::Speed(value)),
        })
    }
}

fn set_step(address: Address, step: Step) -> Command {
    Command::Spc2200(spc2200::Command::To(address, spc2200::Action::SetStep(step)))
}

fn panel(change: PanelChange) -> Command {
    Command::Sinus(sinus::Command::Panel(change))
}

impl Detail {
    fn gim_actuator(&self, address: Address) -> Option<&gim::ActuatorState> {
        let Self::Gim(detail) = self else { return None };
        detail.actuator(address)
    }

    /// What an armed controller follows. `None` while a GIM calibrates or looks for its position.
    pub fn channel(&self, address: Address) -> Option<Channel> {
        match self {
            Self::Sinus(detail) => Some(match detail.held? {
                sinus::Mode::Servo => Channel::Signal,
                sinus::Mode::Panel if detail.panel?.scale.in_percent => Channel::SpeedShare,
                sinus::Mode::Panel => Channel::Speed,
            }),
            Self::Spc2200(_) => Some(Channel::Step),
            Self::Gim(_) => match self.gim_actuator(address)?.activity? {
                gim::Activity::Driving { mode, target: Some(_), .. } => Family::Gim
                    .channels()
                    .iter()
                    .copied()
                    .find(|channel| channel.gim_mode() == mode),
                _ => None,
            },
        }
    }

    /// `None` while it is not known, as for a position before arming.
    pub fn reach(&self, address: Address, channel: Channel) -> Option<Reach> {
        let mut steepest = f64::INFINITY;
        let [min, max] = match (self, channel) {
            (Self::Sinus(detail), Channel::Signal) => match detail.idle {
                Some(idle) => detail.throttle_limit.signals(idle),
                None => [ServoSignal::MIN, ServoSignal::MAX].map(|signal| signal.get().into()),
            },
            (Self::Sinus(detail), _) => [0.0, detail.throttle_limit.of(detail.panel?.scale.speed)],
            (Self::Spc2200(_), _) => [0.0, 100.0],
            (Self::Gim(_), _) => {
                let actuator = self.gim_actuator(address).filter(|actuator| actuator.ready)?;
                let origin = match actuator.activity {
                    Some(gim::Activity::Driving { origin, .. }) => origin,
                    _ => None,
                };
                if channel == Channel::Position {
                    steepest = actuator.limits.speed / 60.0 * TAU;
                }
                actuator.limits.targets(channel.gim_mode(), origin)?
            }
        };
        Some(Reach { min, max, steepest })
    }

    /// What has to go before the first setpoint.
    pub(super) fn start(&self) -> Option<Command> {
        let is_panel =
            matches!(self, Self::Sinus(detail) if detail.held == Some(sinus::Mode::Panel));
        is_panel.then(|| panel(PanelChange::Run(true)))
    }

    /// What brings the motor to rest, still armed.
    pub(super) fn rest(&self, address: Address) -> Vec<Command> {
        match self {
            Self::Sinus(sinus::Detail { idle: Some(idle), .. }) => {
                vec![Command::Sinus(sinus::Command::SetSignal(*idle))]
            }
            Self::Sinus(_) => vec![panel(PanelChange::Speed(0.0)), panel(PanelChange::Run(false))],
            Self::Spc2200(_) => vec![set_step(address, Step::MIN)],
            Self::Gim(_) => vec![Command::Gim(gim::Command::To(address, gim::Action::Halt))],
        }
    }
}

impl Command {
    /// Whether it says how this controller is to move.
    pub(crate) fn steers(&self, address: Address) -> bool {
        use gim::Action::{Follow, Halt, SetTarget, SwitchMode};
        use spc2200::Action::{SetDirection, SetStep};
        match self {
            Self::Sinus(sinus::Command::SetSignal(_)) => true,
            Self::Sinus(sinus::Command::Panel(change)) => change.needs_arming(),
            Self::Spc2200(spc2200::Command::To(to, SetStep(_) | SetDirection(_)))
            | Self::Gim(gim::Command::To(
                to,
                SetTarget { .. } | Follow(_) | SwitchMode(_) | Halt,
            )) => *to == address,
            _ => false,
        }
    }
}
