//! What every family is asked in the same words.

use std::time::Duration;

use motorbench_protocol::spc2200::Setting;
use serde::{Deserialize, Serialize};

use crate::placement::Placement;
use crate::run::{Channel, Condition, Point, Reach};
use crate::{Refusal, ServoSignal};

/// What one controller is to do, whatever its family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Verb {
    /// Takes the motor, at rest.
    Arm(Arming),
    /// The channel is named so that a number typed for one can never reach another.
    Set {
        channel: Channel,
        value: f64,
        approach: Approach,
    },
    Limit(Limit),
    /// Lets an armed actuator that stands follow another channel.
    Switch(Channel),
    /// Brings the motor to rest, still armed.
    Hold,
    /// Disarms this controller alone.
    Stop,
    /// Gives a disarmed joint its zero, its direction and its range. Nothing is sent.
    Place(Placement),
    /// Makes a disarmed joint's present pose its zero, for good where the driver can store one.
    Zero,
    /// Says that a joint which may have lost turns stands near this position, in rad.
    ConfirmPose(f64),
}

impl Verb {
    pub fn arm(channel: Channel) -> Self {
        Self::Arm(Arming::new(channel))
    }

    /// Sets a value without a ramp.
    pub fn set(channel: Channel, value: f64) -> Self {
        Self::Set { channel, value, approach: Approach::Within(Duration::ZERO) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arming {
    /// What the setpoints will be.
    pub channel: Channel,
    /// The signal at which the motor stands, which [`Channel::Signal`] needs.
    pub idle: Option<ServoSignal>,
    /// The user has confirmed `idle`, although the motor was seen standing far from it.
    pub trusts_idle: bool,
    /// These are set first. If one is refused, nothing is armed.
    pub limits: Vec<Limit>,
}

impl Arming {
    pub fn new(channel: Channel) -> Self {
        Self { channel, idle: None, trusts_idle: false, limits: Vec::new() }
    }

    /// Whether a family with these channels can be armed like this.
    pub fn check(&self, channels: &[Channel]) -> Result<(), Refusal> {
        match self.channel {
            channel if !channels.contains(&channel) => Err(Refusal::Unsupported),
            Channel::Signal if self.idle.is_none() => Err(Refusal::NeedsIdle),
            _ => Ok(()),
        }
    }
}

/// How a controller gets to a new setpoint. Only an actuator takes a time for that.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Approach {
    /// In the family's usual time. A motor that has a switch for it is also started or halted.
    Usual,
    /// In this time, or in more if a speed limit needs that.
    Within(Duration),
    /// The setpoint is one point of a path, whose next comes after this time.
    AlongPath(Duration),
}

/// What to allow a motor. The throttle is free until it is set, and the others have cautious defaults.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Limit {
    /// How far from rest a servo signal or a control panel's speed may go, in per cent.
    Throttle(f64),
    /// A control panel's current, in A, or in per cent where the controller reports no limits.
    MotorCurrent(f64),
    /// As [`MotorCurrent`](Self::MotorCurrent), for braking.
    RegenCurrent(f64),
    /// A control panel's ramp, as the maker counts it.
    Acceleration(f64),
    /// As [`Acceleration`](Self::Acceleration), for slowing down.
    Deceleration(f64),
    /// One of an SPC2200's drive or Setup values. Arming sends them all.
    Setting(Setting, f64),
    /// An actuator's speed, in rpm.
    Speed(f64),
    /// An actuator's torque, in N·m.
    Torque(f64),
    /// An actuator's current, in A, where its torque cannot be known.
    Current(f64),
    /// An actuator's travel, in rad from the position at arming.
    Travel(f64),
    /// Measured torque and travel also stop an actuator, in every mode.
    GuardAll(bool),
}

impl Limit {
    /// Whether the limit does anything while this channel is driven.
    pub fn holds_for(self, channel: Channel) -> bool {
        channel != Channel::Signal || matches!(self, Self::Throttle(_))
    }
}

/// What holds for a controller that is armed for some channel, or will once it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preview {
    /// The setpoints that the controller takes. `None` while it has not told enough about itself.
    pub reach: Option<Reach>,
    /// The setpoint at which the motor stays as it is. `None` while that is not known.
    pub rest: Option<f64>,
    /// The controller's limits, gains and other values.
    pub conditions: Vec<Condition>,
    /// A switch makes the setpoints turn the motor backwards, or to the left.
    pub is_reversed: bool,
    /// A signal at which the motor was seen standing, if the idle signal is far from it. Arming
    /// then needs [`Arming::trusts_idle`].
    pub idle_contradicted_by: Option<ServoSignal>,
    /// The receiver's signal, if it would drive the motor once that is handed back.
    pub receiver_throttle: Option<ServoSignal>,
    /// The reach waits for the user to give the gear ratio.
    pub lacks_gear_ratio: bool,
    /// The driver tells its position only while it is armed, so the reach and the rest wait for that.
    pub is_located_by_arming: bool,
    /// A joint's lowest and highest position, which hold wherever it is armed.
    pub range: Option<Reach>,
    /// Why a joint cannot be armed for this channel.
    pub obstacle: Option<Refusal>,
}

impl Preview {
    /// The reach for a plan with these points. While a switch is reversed, a plan may say so with
    /// negative values. It cannot have both signs, because a run leaves the switch alone.
    pub fn reach_for(&self, points: &[Point]) -> Option<Reach> {
        let reach = self.reach.or(self.range)?;
        let mirrored = Reach { min: 0.0 - reach.max, max: 0.0 - reach.min, ..reach };
        Some(if self.is_mirrored_by(points) { mirrored } else { reach })
    }

    pub(crate) fn is_mirrored_by(&self, points: &[Point]) -> bool {
        self.is_reversed && points.iter().any(|point| point.value < 0.0)
    }
}
