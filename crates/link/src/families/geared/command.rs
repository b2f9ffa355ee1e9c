//! What only these drivers can be asked.

use motorbench_protocol::gdz::Setting;
use serde::{Deserialize, Serialize};
use strum::IntoStaticStr;

use crate::Address;
use crate::actuator::GearRatio;
use crate::driver::FamilyCommand;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// Takes on the drivers that have been heard. That sends them nothing but reads.
    ListHeard,
    /// Probes every address from 1 to `last`. The page asks the user before it sends this.
    Scan {
        last: Address,
    },
    CancelScan,
    To(Address, Action),
}

/// The page asks the user before it sends `Write`, or any `Order` but the one that clears faults.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    SetGearRatio(GearRatio),
    /// It lasts until the driver restarts.
    SetGain(Gain, f64),
    Write(Vec<Setting>),
    Order(Order),
    Reload,
    /// Stops asking a driver that does not answer.
    Forget,
}

/// Not every driver knows each of these. Its [state](super::DriverState::orders) lists those that it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Order {
    ClearFaults,
    Calibrate,
    SaveGains,
    Restart,
    Reset,
    /// Gives the driver another address for good, and restarts it.
    Renumber(Address),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Gain {
    PositionKp,
    PositionKi,
    SpeedKp,
    SpeedKi,
}

impl Gain {
    pub const ALL: [Self; 4] = [Self::PositionKp, Self::PositionKi, Self::SpeedKp, Self::SpeedKi];
    pub const HIGHEST: f64 = 100_000.0;

    /// Results are stored with this name, so it never changes.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

impl FamilyCommand for Command {
    fn is_harmless(&self) -> bool {
        use Action::{Forget, Reload, SetGearRatio};
        matches!(self, Self::ListHeard | Self::To(_, SetGearRatio(_) | Reload | Forget))
    }
}
