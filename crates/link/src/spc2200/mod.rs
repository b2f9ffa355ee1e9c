//! Up to 16 SPC2200s on one RS485 pair.

mod commands;
mod descriptor;
mod driver;
mod observer;
mod schedule;
mod station;
mod top_bits;

pub(crate) use descriptor::{Descriptor, demand, is_read};
use driver::Bus;
pub use motorbench_protocol::spc2200::{Direction, Setting, Settings, Step};
use serde::{Deserialize, Serialize};

use crate::{Address, Progress, WriteOutcome};

/// The code of the fault that stays until [`Action::DismissShortCircuit`].
pub const SHORT_CIRCUIT: &str = "ImaxError";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    Scan,
    Synchronise,
    To(Address, Action),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// Sends Setup, then drives at step 0.
    Arm(Settings),
    SetStep(Step),
    SetDirection(Direction),
    /// Changes the Drive values while armed. The Setup values stay as they were sent.
    SetDriveValues(Settings),
    /// Disarms this controller alone.
    Stop,
    /// The page asks the user before it sends this.
    SendSetup(Settings),
    DismissShortCircuit,
    /// Stops polling a controller that does not answer.
    Forget,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    pub stations: Vec<StationState>,
    pub scan: Option<Progress>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct StationState {
    pub address: Address,
    /// What we send, while armed.
    pub throttle: Option<Throttle>,
    pub reported: Option<Reported>,
    /// The values that were last acknowledged in a Setup.
    pub setup_sent: Option<Settings>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Throttle {
    pub step: Step,
    pub direction: Direction,
    pub settings: Settings,
}

/// What the last reply said, beside its readings and faults.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reported {
    pub direction: Direction,
    pub moving: bool,
    pub fan_running: bool,
    pub byte_7: u8,
    pub device_type: u8,
    pub software_version: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Notice {
    ScanDone {
        found: usize,
    },
    Synchronised,
    SetupSent(WriteOutcome),
    /// Arming was refused: with `armed` controllers the bus needs a time-out of `needed` seconds,
    /// and the controller at `address` has a shorter one.
    TimeoutTooShort {
        address: Address,
        armed: usize,
        needed: f64,
    },
    /// Nothing was sent, because the lower pulse frequency is above the upper one.
    FrequenciesCrossed,
}
