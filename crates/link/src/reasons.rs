//! Why a motor is stopped or paused, and what has become of a command.

use serde::{Deserialize, Serialize};

use crate::OutOfRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum StopReason {
    /// Stop all. Unlike the others, it also concerns controllers that are not armed.
    User,
    /// The user stopped this controller alone.
    Single,
    Disconnecting,
    LeavingPage,
    TabHidden,
    PageSilent,
    /// The computer slept, or did not run the worker for as long.
    Slept,
    WorkerCrashed,
    LinkLost,
    /// The controller reported that it has switched off.
    SwitchedOff,
    /// The controller does not accept the frames that drive it.
    Rejected,
    /// A measurement went beyond a limit that the user set.
    LimitBroken,
    /// The motor is being handed back to its receiver.
    Releasing,
    /// One of the user's guards tripped, on this port or another.
    Guard,
    /// A fault took the power from a motor during a run.
    RunFault,
    /// A fault took the power from the motor, and may give it back by itself.
    CutOff,
    /// The controller has restarted.
    Restarted,
    /// The shaft did not follow its setpoint, or one on any port did not follow its run.
    NotFollowing,
    /// A program that drives without the page has asked for the stop.
    ByProgram,
    /// A program that drives without the page has not been heard for longer than it allowed.
    ProgramSilent,
    /// The controller has carried out a command that we never sent.
    Misheard,
    /// The motor was driven by the signal that should have stopped it.
    WrongIdle,
}

/// Why motors are to rest until the user is back. Neither is an emergency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pause {
    Hidden,
    /// The user lets motors run while the page is hidden, but the computer may soon go to sleep.
    /// That concerns only motors that would run on by themselves.
    HiddenForLong,
}

/// Why a command was not carried out. Nothing was sent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("the command was refused: {self:?}")]
pub enum Refusal {
    NotArmed,
    WhileArmed,
    NotAnswering,
    SwitchedOff,
    StopUnconfirmed,
    /// An earlier write is still under way.
    Busy,
    StillTurning,
    BrakeIsOn,
    /// What the motor does now would lie outside a limit.
    BeyondLimit,
    /// This kind of controller has no such command.
    Unsupported,
    OutOfRange(OutOfRange),
    /// The run is for another drive mode.
    OtherMode,
    /// A fault keeps the power from the motor.
    CutOff,
    /// The page is inside another site.
    WatchOnly,
    /// The command needs a measured value, and the last readings of that disagree.
    Unsteady,
    /// The page is hidden.
    Paused,
    /// A servo signal cannot be armed without the signal at which the motor stands.
    NeedsIdle,
    /// Without the gear ratio, no limit on the output shaft can be kept.
    NeedsGearRatio,
    /// Another protocol or another host is heard on the bus.
    SharedBus,
    /// The joint may have lost whole turns of its encoder, so its zero and its limits may be wrong.
    PoseUnknown,
    /// The joint's zero no longer holds, and has to be set again.
    ZeroVoid,
    /// Only targets for the position can keep a joint within its lowest and highest one.
    OnlyPosition,
    /// A joint's lowest position would not lie below its highest.
    LimitsCrossed,
}

impl From<OutOfRange> for Refusal {
    fn from(range: OutOfRange) -> Self {
        Self::OutOfRange(range)
    }
}

/// What became of a write. Writes are sent once and never repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum WriteOutcome {
    Done,
    Rejected,
    /// No good reply came, so the write may or may not have been carried out.
    Unknown,
    NotSent,
}

/// How far a long job has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    pub done: u16,
    pub total: u16,
}
