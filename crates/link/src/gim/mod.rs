//! SteadyWin GIM drivers on one bus, over RS485 or CAN.
//!
//! An `Actuator` is one driver. Its parts each own one concern and offer their next request:
//! `stop`, `contact`, `motion`, `registers` and `polling`, in that order of precedence.

mod actuator;
mod commands;
mod contact;
mod descriptor;
mod driver;
mod following;
mod indicators;
mod limits;
mod line;
mod motion;
mod observer;
mod other_protocols;
mod plausibility;
mod polling;
mod registers;
mod restart;
mod schedule;
mod shaft;
mod stop;
mod transport;

pub use contact::{Absent, Contact};
use descriptor::channel_of;
pub(crate) use descriptor::{Descriptor, demand, is_read};
use driver::Bus;
pub use limits::{Limit, Limits, Ratings};
pub use motorbench_protocol::can::Bitrate;
use motorbench_protocol::gim::Answer;
pub use motorbench_protocol::gim::{
    Calibration, Gain, Indicator, Item, Millis, Mistake, Mode, Request, ResultCode, Setting,
};
pub use other_protocols::OtherProtocol;
pub use polling::reading_of;
pub use registers::{Content, Order, Register, WriteState, cuts_link};
use serde::{Deserialize, Serialize};
pub use transport::Via;

use crate::{Address, Pause, Progress, WriteOutcome};

pub const DEFAULT_ID: Address = 1;

/// What came back to a request. `None` if nothing did.
type Reply = Option<Result<Answer, ResultCode>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// Probes every ID from 1 to `last`. The page asks the user before it sends this.
    Scan {
        last: Address,
    },
    CancelScan,
    To(Address, Action),
}

/// The page asks the user before it sends `Calibrate`, `Write`, or an `Order` that lasts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// Starts the motor, at rest in this mode.
    Arm(Mode),
    SwitchMode(Mode),
    /// The mode is named so that a number typed for one can never reach another.
    SetTarget {
        mode: Mode,
        target: f64,
        duration: Millis,
    },
    /// The next point of a path, in rad. The shaft is led there in small steps, within the speed
    /// limit. As moves, each would speed up and brake.
    Follow(f64),
    /// Sends Stop Control and comes to rest, still armed.
    Halt,
    /// Disarms this driver alone.
    Stop,
    SetLimit(Limit),
    Calibrate(Calibration),
    SetGain(Gain, u32),
    Write(Vec<Setting>),
    Order(Order),
    Reload,
    PollFast(Indicator, bool),
    /// Probes again for a driver that was left in its updater or in the MIT protocol.
    LookAgain,
    /// Stops asking a driver that does not answer.
    Forget,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    #[deprecated(note = "use `actuators()` or `actuator(id)`")]
    pub units: Vec<ActuatorState>,
    pub scan: Option<Progress>,
    pub foreign_traffic: bool,
    /// Those that have been heard on this bus.
    pub other_protocols: Vec<OtherProtocol>,
    pub bitrate: Bitrate,
}

#[expect(deprecated, reason = "the field keeps its released name")]
impl Detail {
    /// The actuators on the bus, in the order in which they were found.
    pub fn actuators(&self) -> &[ActuatorState] {
        &self.units
    }

    pub fn actuator(&self, id: Address) -> Option<&ActuatorState> {
        self.units.iter().find(|actuator| actuator.id == id)
    }
}

#[deprecated(note = "renamed to `ActuatorState`")]
pub type UnitState = ActuatorState;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ActuatorState {
    pub id: Address,
    pub contact: Contact,
    pub activity: Option<Activity>,
    /// From the reply to the last control command.
    pub feedback: Option<Feedback>,
    /// Where the shaft stands by several readings, to 0.01 rad.
    pub resting_position: Option<f64>,
    /// Its firmware is of protocol revision 1.8, so it is only read and stopped.
    pub has_old_firmware: bool,
    pub limits: Limits,
    pub ratings: Option<Ratings>,
    pub torque_per_amp: Option<f64>,
    pub fast: Vec<Indicator>,
    /// The ratings have been read, so it can be armed.
    pub ready: bool,
    /// Reads or writes are under way.
    pub busy: bool,
    /// Those that have been read.
    pub registers: Vec<(Register, Content)>,
    /// The last batch of writes, in the order of sending.
    pub writes: Vec<(Setting, WriteState)>,
}

impl ActuatorState {
    pub fn content(&self, register: Register) -> Option<Content> {
        self.registers.iter().find(|(known, _)| *known == register).map(|(_, content)| *content)
    }

    pub fn value(&self, item: Item) -> Option<f64> {
        self.content(Register::Item(item))?.value()
    }
}

/// What an armed driver is doing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Activity {
    Driving {
        mode: Mode,
        /// `None` until the position to hold is known.
        target: Option<f64>,
        /// Where the shaft was at arming. Travel counts from here.
        origin: Option<f64>,
    },
    Calibrating(Calibration),
}

/// In °C, rad, rpm and N·m.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feedback {
    pub temperature: f64,
    pub position: f64,
    pub speed: f64,
    pub torque: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Notice {
    ScanDone {
        found: usize,
    },
    /// The scan was refused or cut short.
    ForeignTraffic,
    /// Stop all sent nothing to an ID that has never answered the probe.
    LeftAlone,
    Declined(ResultCode),
    /// The shaft did not come to rest, or the driver's two reports of its position disagree.
    PositionUnclear,
    /// The driver does not report what this mode's limit needs.
    Unrated(Mode),
    /// Another driver or the host has this ID.
    IdTaken(Address),
    Moved {
        from: Address,
    },
    Ordered(Order, WriteOutcome),
    WritesDone {
        verified: usize,
        total: usize,
    },
    GainDiffers(Gain),
    /// Nothing was sent, because the firmware is of protocol revision 1.8.
    OldFirmware,
    /// The driver has answered a command that we never sent.
    Misheard(Mistake),
    /// The shaft is far off its target, so that was sent again.
    TargetRepeated,
    /// The shaft was brought to rest, and holds its load.
    Holding(Pause),
    /// Nothing was written, because this item's value does not fit the transport.
    ItemOutOfRange(Item, crate::OutOfRange),
    /// Nothing was written, because no voltage would lie between these two thresholds.
    ThresholdsCrossed {
        under: f64,
        over: f64,
    },
}
