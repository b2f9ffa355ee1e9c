//! What can go wrong, as types.

use std::path::PathBuf;

use motorbench_link::run::EndReason;
use motorbench_link::{
    Absence, Address, Detail, Family, Notice, Profile, Reading, Refusal, Role, Silence, StopReason,
};
use motorbench_options::Complaint;

/// What went wrong. It prints its cause and a remedy, in the language of the thread that prints it.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are described with their variants")]
pub enum Error {
    /// An option cannot be used.
    Option(Complaint),
    /// [`Options::watchdog`](crate::Options::watchdog) is below this many seconds.
    WatchdogTooShort(f64),
    /// There is no port of this name.
    PortMissing(String),
    /// Another program has this port.
    PortBusy(String),
    /// The user may not open this port.
    PortForbidden(String),
    /// The system has refused the port at `path` for some other `reason`.
    PortUnusable { path: String, reason: String },
    /// The port is an ODrive-style driver's own, which takes our frames for commands.
    OdriveUsbPort,
    /// There is no CAN interface of this name.
    InterfaceMissing(String),
    /// This CAN interface has not been brought up.
    InterfaceDown(String),
    /// The controller does not answer. Its family's `detail` may know more.
    Silent { silence: Silence, profile: Box<Profile>, detail: Box<Detail> },
    /// The adapter is gone. If the connection `will_reconnect`, readings go on when it is back.
    Unplugged { will_reconnect: bool },
    /// The call needs a driver with settings, but this family answers.
    NoSettings(Family),
    /// Nothing was written, because another driver answers at this ID.
    IdTaken(Address),
    /// No controller answers at this ID, or it has not been taken on.
    NotFound(Address),
    /// A set-up's joint has this kind of driver, and another is connected.
    OtherDriver(Family),
    /// A reading has no number.
    NoValue(Reading, Absence),
    /// This family has no such limit.
    NoSuchLimit(Family),
    /// This family has no such channel.
    NoSuchChannel(Family),
    /// A limit has been set that would not hold for the channel.
    LimitWouldNotHold,
    /// A guard's bound is no number.
    GuardNotANumber,
    /// A guard names an address that has not been taken on.
    GuardElsewhere,
    /// The link has refused a command.
    Refused(Refusal),
    /// The controller's family has objected to a command.
    Objection(Notice),
    /// No stop was sent, because the controller obeys its receiver.
    LeftAlone,
    /// A run has ended early, and the motor is still armed.
    RunEnded(EndReason),
    /// A motor was disarmed for a `reason`, of which `cause` may say more. With an `alarm`, the stop
    /// has failed.
    Disarmed { reason: StopReason, cause: Option<Notice>, alarm: Option<Alarm> },
    /// **The motor may be moving: cut the power.**
    Alarm(Alarm),
    /// [`Options::interrupt`](crate::Options::interrupt) was raised.
    Interrupted,
    /// The port's thread `has_crashed`, or else hangs. With an `alarm`, it has left a motor running.
    Abandoned { has_crashed: bool, alarm: Option<Alarm> },
    /// The backstop did not start, with the system's reason if there is one.
    BackstopNotStarted(Option<String>),
    /// The motor was stopped because its backstop has ended.
    BackstopEnded,
    /// A recording would replace this file.
    FileExists(PathBuf),
    /// The system's `reason` why a recording could not begin at `path`.
    FileNotCreated { path: PathBuf, reason: String },
    /// The system's `reason` why the recording at `path` ends early.
    RecordingFailed { path: PathBuf, reason: String },
    /// The system has refused something else, in these words.
    System(String),
}

/// A stop that a controller of this family has not carried out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Alarm {
    /// The controller has not confirmed the stop.
    Unconfirmed(Family),
    /// The controller has confirmed the stop, but the motor does not slow down.
    StillMoving(Family),
}

/// What a program may want to tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option, a limit, a setpoint or a path cannot be used.
    Input,
    /// The port would not open or is gone, or the controller does not answer.
    NoDevice,
    /// A fault, a guard or a limit has stopped the motor, or keeps it from starting.
    Fault,
    /// The controller has not confirmed a stop. **The motor may be moving: cut the power.**
    StopUnconfirmed,
    /// [`Options::interrupt`](crate::Options::interrupt) was raised.
    Interrupted,
    /// Such as the watchdog, a motor that still turns, or a full disk.
    Other,
}

impl Error {
    /// The kind of error, for a program that need not know more.
    pub fn kind(&self) -> ErrorKind {
        use Error::*;
        match self {
            Alarm(_)
            | Disarmed { alarm: Some(_), .. }
            | Abandoned { alarm: Some(_), .. }
            | Refused(Refusal::StopUnconfirmed) => ErrorKind::StopUnconfirmed,
            Interrupted => ErrorKind::Interrupted,
            NoSettings(Family::Odrive) => ErrorKind::Input,
            PortMissing(_)
            | PortBusy(_)
            | PortForbidden(_)
            | PortUnusable { .. }
            | Silent { .. }
            | Unplugged { .. }
            | NotFound(_)
            | NoSettings(_)
            | OdriveUsbPort
            | InterfaceMissing(_)
            | InterfaceDown(_)
            | Refused(Refusal::NotAnswering)
            | Disarmed { reason: StopReason::LinkLost, .. } => ErrorKind::NoDevice,
            Option(_)
            | WatchdogTooShort(_)
            | IdTaken(_)
            | OtherDriver(_)
            | NoValue(..)
            | NoSuchLimit(_)
            | NoSuchChannel(_)
            | LimitWouldNotHold
            | GuardNotANumber
            | GuardElsewhere
            | FileExists(_)
            | FileNotCreated { .. } => ErrorKind::Input,
            Objection(notice) if notice.role() == Some(Role::BadInput) => ErrorKind::Input,
            Refused(
                Refusal::OutOfRange(_)
                | Refusal::BeyondLimit
                | Refusal::Unsupported
                | Refusal::OtherMode
                | Refusal::NeedsIdle
                | Refusal::NeedsGearRatio
                | Refusal::PoseUnknown
                | Refusal::ZeroVoid
                | Refusal::OnlyPosition
                | Refusal::LimitsCrossed,
            ) => ErrorKind::Input,
            Disarmed {
                reason: StopReason::ProgramSilent | StopReason::Slept | StopReason::WorkerCrashed,
                ..
            } => ErrorKind::Other,
            Disarmed { .. } | Refused(Refusal::SwitchedOff | Refusal::CutOff) => ErrorKind::Fault,
            _ => ErrorKind::Other,
        }
    }
}
