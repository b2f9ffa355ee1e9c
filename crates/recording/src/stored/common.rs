//! The twins of what all families share.

use motorbench_link::{self as link, run};

use crate::twins;

twins! {
    enum Channel for run::Channel { Signal, Speed, SpeedShare, Torque, Position, Step }
    enum Reading for link::Reading {
        Speed, Voltage, CurrentQ, CurrentD, Temperature, CapacitorTemperature, Signal,
        BatteryVoltage, BatteryCurrent, InputPower, ExternalTemperature, Step, SetStep, Position,
        Torque, MotorTemperature, OutputPower, CurrentA, CurrentB, CurrentC, CurrentAlpha,
        CurrentBeta, TargetCurrentQ, TargetCurrentD, VoltageQ, VoltageD, VoltageAlpha, VoltageBeta,
        ElectricalAngle, RotorAngle, SpeedLimit, MotorCurrentLimit, RegenCurrentLimit, MaxSpeed,
        MaxCurrent, HeatDerating, UndervoltageDerating, OvervoltageDerating,
    }
    type String, for link::Unit {
        store: |unit| unit.symbol().into(),
        restore: |symbol| link::Unit::ALL.iter().copied().find(|unit| unit.symbol() == symbol),
    }
    struct Condition for run::Condition { name: String, value: f64, unit: String }
    type u16, for link::ServoSignal {
        store: |signal| signal.get(),
        restore: |micros| link::ServoSignal::new(micros).ok(),
    }
    struct OutOfRange for link::OutOfRange { min: f64, max: f64 }

    enum Via for link::Via { Rs485, Slcan, UsbCan, SocketCan }
    type f64, for link::actuator::GearRatio {
        store: |ratio| ratio.get(),
        restore: |ratio| ratio.try_into().ok(),
    }
    type Rate, for link::Rate {
        store: |rate| Rate { per_second: rate.get() },
        restore: |rate| Some(match rate.per_second {
            Some(count) => link::Rate::per_second(count).unwrap_or_default(),
            None => link::Rate::MAX,
        }),
    }
    struct Health for link::Health {
        polls_per_second: Option<f64>, round_trip_ms: Option<f64>, timeouts: u32, damaged: u32,
        nacks: u32, failure: Option<Failure>, longest_gap: Option<KeepaliveGap>,
    }
    enum Failure for link::Failure {
        Silence, Echo, Noise, Damaged, Nack, Adapter, TooShort { length: usize, needed: usize },
        TooLong { length: usize },
    }
    struct KeepaliveGap for link::KeepaliveGap { ms: f64, waited_for: Wait }
    enum Wait for link::Wait { Reply, Timer, Computer, OtherControllers }

    struct ControllerState for link::ControllerState {
        address: u16, presence: Presence, drive: DriveState, stop_reason: Option<StopReason>,
        still_moving: bool, faults: Vec<Fault>,
    }
    enum Presence for link::Presence { Awaited, Answering, Silent }
    enum DriveState for link::DriveState { Watching, Stopped, Stopping, Armed, StopUnconfirmed }
    struct Fault for link::Fault { code: String, severity: Severity }
    enum Severity for link::Severity { Unknown, Limiting, Retrying, CutOff, SwitchedOff }
    enum StopReason for link::StopReason {
        User, Single, Disconnecting, LeavingPage, TabHidden, PageSilent, Slept, WorkerCrashed,
        LinkLost, SwitchedOff, Rejected, LimitBroken, Releasing, Guard, RunFault, CutOff, Restarted,
        NotFollowing, ByProgram, ProgramSilent, Misheard, WrongIdle,
    }
    enum Refusal for link::Refusal {
        NotArmed, WhileArmed, NotAnswering, SwitchedOff, StopUnconfirmed, Busy, StillTurning,
        BrakeIsOn, BeyondLimit, Unsupported, OutOfRange(range: OutOfRange), OtherMode, CutOff,
        WatchOnly, Unsteady, Paused, NeedsIdle, NeedsGearRatio, SharedBus, PoseUnknown,
        OnlyPosition, LimitsCrossed, ZeroVoid,
    }
    enum Mode for link::actuator::Mode { Torque, Speed, Position }
    struct Bearing for link::actuator::Bearing {
        is_reversed: bool, zero: Option<f64>, count: Option<Count>,
    }
    struct Count for link::actuator::Count { gear_ratio: f64, zero: f64 }
    enum Zero for link::actuator::Zero { Unset, InDriver, InSetup, Void }
    enum JointNotice for link::actuator::Notice { Zeroed(zero: Zero), ZeroUnproven, PoseConfirmed }
    enum Pause for link::Pause { Hidden, HiddenForLong }
    enum WriteOutcome for link::WriteOutcome { Done, Rejected, Unknown, NotSent }

    enum EndReason for run::EndReason {
        Completed, ByUser, Stopped, Fault(fault: Fault), Refused(refusal: Refusal),
        NotFollowing { channel: Channel, planned: f64, measured: f64 }, StoodStill, WithOthers,
    }
    struct Guard for link::Guard {
        address: Option<u16>, reading: Reading, bound: Bound, limit: f64, hold_ms: u32, stops: bool,
    }
    enum Bound for link::Bound { Minimum, Maximum }
    struct Trip for link::Trip { guard: Guard, value: Option<f64>, #[serde(default)] ends_run: bool }
}

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Rate {
    /// `None` is the highest rate.
    per_second: Option<f64>,
}
