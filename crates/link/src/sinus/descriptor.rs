//! What the descriptors of the SLS and the SLR share.

use std::time::Duration;

use motorbench_protocol::sinus::{BAUD_RATE, Reply, ReplyBuffer};
use motorbench_protocol::{Frame, slr, sls};

use super::{Command, Control, Detail, Mode, Notice, Order, PanelChange, ServoSignal};
use crate::family::descriptor::{FamilyCommand, FamilyDetail, FamilyNotice};
use crate::run::{Channel, Condition, Demand, Reach, directed};
use crate::search::Probe;
use crate::time::millis;
use crate::{Address, Asked, Family, Found, Refusal, Unit};

pub(crate) const FRESHNESS_MARGIN: Duration = millis(400);

pub(crate) fn probe(status_request: Frame) -> Probe {
    Probe {
        baud_rate: BAUD_RATE,
        frame: status_request.to_vec(),
        patience: millis(60),
        recognise: Box::new(recognise),
    }
}

/// Either family may answer the other's request. The length tells them apart.
fn recognise(heard: &[u8]) -> Option<Found> {
    let replies = [
        (Family::Sls, sls::Request::Status.expected_reply()),
        (Family::Slr, slr::Request::Status.expected_reply()),
    ];
    let (family, _) = replies.into_iter().find(|(_, expected)| {
        let mut buffer = ReplyBuffer::new(*expected);
        buffer.extend(heard);
        matches!(buffer.reply(), Some(Reply::Accepted(_)))
    })?;
    Some(Found { family, id: None })
}

pub(crate) fn run_command(channel: Channel, value: f64) -> Result<crate::Command, Refusal> {
    Ok(match channel {
        Channel::Signal => set_signal(ServoSignal::nearest(value)?),
        _ => change_panel(PanelChange::Speed(value)),
    })
}

fn set_signal(signal: ServoSignal) -> crate::Command {
    crate::Command::Sinus(Command::SetSignal(signal))
}

fn change_panel(change: PanelChange) -> crate::Command {
    crate::Command::Sinus(Command::Panel(change))
}

pub(crate) fn is_read(asked: Asked) -> bool {
    asked == Asked::Sinus(Order::Status)
}

pub(crate) fn demand(asked: Asked) -> Option<Demand> {
    let Asked::Sinus(Order::Take(control)) = asked else { return None };
    Some(match control {
        Control::Servo(signal) => Demand::at_once(0, Channel::Signal, signal.get().into()),
        Control::Panel(panel) => {
            let share = if panel.running { panel.speed.share_of(100.0) } else { 0.0 };
            Demand::switched(0, Channel::SpeedShare, share, panel.reverse)
        }
    })
}

impl FamilyCommand for Command {
    fn is_harmless(&self) -> bool {
        *self == Self::Stop
    }

    fn steers(&self, _: Address) -> bool {
        match self {
            Self::SetSignal(_) => true,
            Self::Panel(change) => change.needs_arming(),
            _ => false,
        }
    }
}

impl FamilyDetail for Detail {
    fn setpoints(&self) -> Vec<(Address, f64, &'static str)> {
        let signal = self.signal.map(|signal| (0, signal.get().into(), "µs"));
        let panel = self.panel.filter(|_| self.held == Some(Mode::Panel));
        let speed = panel.map(|panel| {
            let speed = if panel.running { panel.speed } else { 0.0 };
            let unit = if panel.scale.in_percent { "%" } else { "rpm" };
            (0, directed(speed, panel.reverse), unit)
        });
        signal.or(speed).into_iter().collect()
    }

    fn channel(&self, _: Address) -> Option<Channel> {
        Some(match self.held? {
            Mode::Servo if self.is_idle_on_trial => return None,
            Mode::Servo => Channel::Signal,
            Mode::Panel if self.panel?.scale.in_percent => Channel::SpeedShare,
            Mode::Panel => Channel::Speed,
        })
    }

    fn reach(&self, _: Address, channel: Channel) -> Option<Reach> {
        let [min, max] = match (channel, self.idle) {
            (Channel::Signal, Some(idle)) => self.throttle_limit.signals(idle),
            (Channel::Signal, None) => {
                [ServoSignal::MIN, ServoSignal::MAX].map(|signal| signal.get().into())
            }
            _ => [0.0, self.throttle_limit.of(self.panel?.scale.speed)],
        };
        Some(Reach { min, max, steepest: f64::INFINITY })
    }

    fn conditions(&self, _: Address) -> Vec<Condition> {
        let mut all =
            vec![Condition::new("throttle-limit", self.throttle_limit.percent(), Unit::Percent)];
        all.extend(self.idle.map(|idle| Condition::new("idle", idle.get(), Unit::Microsecond)));
        if let Some(panel) = self.panel.filter(|_| self.held == Some(Mode::Panel)) {
            let current = if panel.scale.in_percent { Unit::Percent } else { Unit::Ampere };
            all.extend([
                Condition::new("motor-current", panel.motor_current, current),
                Condition::new("regen-current", panel.regen_current, current),
                Condition::new("acceleration", panel.acceleration.get(), Unit::None),
                Condition::new("deceleration", panel.deceleration.get(), Unit::None),
            ]);
        }
        all
    }

    fn start_command(&self) -> Option<crate::Command> {
        (self.held == Some(Mode::Panel)).then(|| change_panel(PanelChange::Run(true)))
    }

    fn rest_commands(&self, _: Address) -> Vec<crate::Command> {
        match self.idle {
            Some(idle) => vec![set_signal(idle)],
            None => [PanelChange::Speed(0.0), PanelChange::Run(false)].map(change_panel).into(),
        }
    }

    fn idle_signal(&self, _: Address) -> Option<f64> {
        Some(self.idle?.get().into())
    }

    fn is_reversed(&self, _: Address, channel: Channel) -> bool {
        channel != Channel::Signal && self.panel.is_some_and(|panel| panel.reverse)
    }
}

impl FamilyNotice for Notice {
    fn is_feedback(&self) -> bool {
        !matches!(self, Self::IdleDoubted(_) | Self::IdleGivenUp(_))
    }
}
