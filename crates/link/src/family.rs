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
            Family::Gim => {
                self.adapter_baud_rate.filter(|_| self.via.is_can()).unwrap_or(self.via.baud_rate())
            }
        }
    }

    pub(crate) fn driver(&self, now: Instant) -> Box<dyn Driver> {
        match self.family {
            Family::Sls => Box::new(sinus::SinusDriver::new(sls::Sls, self)),
            Family::Slr => Box::new(sinus::SinusDriver::new(slr::Slr::default(), self)),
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

impl Command {
    /// Whether it only reads or stops. A GIM scan does not count, because it can move a look-alike.
    pub(crate) fn is_harmless(&self) -> bool {
        use gim::Action::{Forget, PollFast, Reload, Stop};
        matches!(
            self,
            Self::Spc2200(
                spc2200::Command::Scan
                    | spc2200::Command::To(_, spc2200::Action::Stop | spc2200::Action::Forget)
            ) | Self::Gim(gim::Command::To(_, Stop | Reload | PollFast(..) | Forget))
        )
    }
}

/// The part of a port's state that is particular to its family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Detail {
    Sinus(sinus::Detail),
    Spc2200(spc2200::Detail),
    Gim(gim::Detail),
}

impl Detail {
    /// What is being sent to each controller that we drive, with its unit.
    pub fn setpoints(&self) -> Vec<(Address, f64, &'static str)> {
        match self {
            Self::Sinus(detail) => {
                let panel = detail.panel.filter(|_| detail.held == Some(sinus::Mode::Panel));
                let speed = panel.map(|panel| {
                    (
                        0,
                        if panel.running { panel.speed } else { 0.0 },
                        if panel.scale.in_percent { "%" } else { "rpm" },
                    )
                });
                detail
                    .signal
                    .map(|signal| (0, signal.get().into(), "µs"))
                    .or(speed)
                    .into_iter()
                    .collect()
            }
            Self::Spc2200(detail) => {
                let step = |station: &spc2200::StationState| {
                    Some((station.address, station.throttle?.step.percent(), "%"))
                };
                detail.stations.iter().filter_map(step).collect()
            }
            Self::Gim(detail) => {
                let target = |actuator: &gim::ActuatorState| match actuator.activity? {
                    gim::Activity::Driving { mode, target, .. } => {
                        Some((actuator.id, target?, mode.unit()))
                    }
                    gim::Activity::Calibrating(_) => None,
                };
                detail.actuators().iter().filter_map(target).collect()
            }
        }
    }

    /// For each GIM whose configuration says so, in N·m/A.
    pub fn torque_per_amp(&self) -> Vec<(Address, f64)> {
        let Self::Gim(detail) = self else { return Vec::new() };
        detail
            .actuators()
            .iter()
            .filter_map(|actuator| Some((actuator.id, actuator.torque_per_amp?)))
            .collect()
    }
}
