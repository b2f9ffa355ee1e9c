//! How an actuator sits in its machine.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::run::{Channel, directed};
use crate::{Absence, OutOfRange, Reading, Refusal, Value};

/// Where a joint's zero is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Zero {
    /// Positions count from wherever the driver has its own.
    #[default]
    Unset,
    InDriver,
    /// Only the placement's offset has it, so other programs count from the driver's own.
    InSetup,
    /// The driver's count has shifted by an unknown angle, so the limits wait for a new zero.
    Void,
}

/// The values of a driver's settings from which its position follows, as far as they are known.
/// Their order is that of [`Item::of_reckoning`](crate::configuration::Item::of_reckoning).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reckoning(pub [Option<i32>; 3]);

impl Reckoning {
    pub(crate) fn of(values: &[Option<f64>]) -> Self {
        Self(std::array::from_fn(|at| Some((*values.get(at)?)? as i32)))
    }

    pub fn contradicts(self, other: Self) -> bool {
        self.or(other) != other.or(self)
    }

    /// With the values of `other` where it has none.
    pub(crate) fn or(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at].or(other.0[at])))
    }
}

/// A joint's zero, direction and range. Angles are in rad at the output shaft.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    pub zero: Zero,
    /// What the driver counts while the joint is at its zero.
    pub offset: f64,
    /// The joint's positions, speeds and torques have the other sign than the driver's.
    pub is_reversed: bool,
    pub lowest: Option<f64>,
    pub highest: Option<f64>,
    /// With other settings, or another driver, the zero and the limits would lie elsewhere.
    pub holds_for: Reckoning,
}

impl Placement {
    /// A thousand turns. Beyond that, a 32-bit float gets too coarse for a position.
    pub const RANGE: OutOfRange = OutOfRange { min: -1000.0 * TAU, max: 1000.0 * TAU };

    pub fn check(self) -> Result<Self, Refusal> {
        for angle in self.lowest.into_iter().chain(self.highest) {
            OutOfRange::check(angle, Self::RANGE.min, Self::RANGE.max)?;
        }
        OutOfRange::check(self.offset, f32::MIN.into(), f32::MAX.into())?;
        let [lowest, highest] = self.bounds();
        if lowest < highest { Ok(self) } else { Err(Refusal::LimitsCrossed) }
    }

    /// The lowest and the highest position. One that is not set is infinite.
    pub fn bounds(self) -> [f64; 2] {
        [self.lowest.unwrap_or(f64::NEG_INFINITY), self.highest.unwrap_or(f64::INFINITY)]
    }

    pub fn is_bounded(self) -> bool {
        self.lowest.or(self.highest).is_some()
    }

    /// Whether a lost turn of the encoder would make the zero or the limits wrong.
    pub fn needs_pose(self) -> bool {
        self.zero != Zero::Unset || self.is_bounded()
    }

    /// After the driver's count has shifted. Without a zero or a limit, nothing rests on that.
    pub fn voided(self) -> Self {
        if self.needs_pose() { Self { zero: Zero::Void, ..self } } else { self }
    }

    /// Notes the driver's present settings, if a zero or a limit rests on them and none are noted yet.
    pub fn noting(self, present: Reckoning) -> Self {
        let holds_for = self.needs_pose().then(|| self.holds_for.or(present));
        Self { holds_for: holds_for.unwrap_or_default(), ..self }
    }

    /// What it is worth on a driver with these settings.
    pub fn under(self, present: Reckoning) -> Self {
        if self.holds_for.contradicts(present) { self.voided() } else { self }
    }

    /// With this direction, and limits that stay where they are on the machine.
    pub fn directed(self, is_reversed: bool) -> Self {
        if is_reversed == self.is_reversed {
            return self;
        }
        let mirrored = |limit: Option<f64>| limit.map(|angle| directed(angle, true));
        Self { is_reversed, lowest: mirrored(self.highest), highest: mirrored(self.lowest), ..self }
    }
}

/// How a driver's numbers become its joint's at present, live and in a recording.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bearing {
    pub is_reversed: bool,
    /// The driver's position at the joint's zero. `None` while that is not known.
    pub zero: Option<f64>,
    /// For a driver that has no position while its motor is off.
    pub count: Option<Count>,
}

/// Gives a position from the encoder's count.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Count {
    pub gear_ratio: f64,
    /// The count at the joint's zero, in rad of the output shaft.
    pub zero: f64,
}

impl Default for Bearing {
    fn default() -> Self {
        Self { is_reversed: false, zero: Some(0.0), count: None }
    }
}

impl Bearing {
    fn zero_in(self, channel: Channel) -> Option<f64> {
        if channel == Channel::Position { self.zero } else { Some(0.0) }
    }

    pub fn to_joint(self, channel: Channel, of_driver: f64) -> Option<f64> {
        Some(directed(of_driver - self.zero_in(channel)?, self.is_reversed))
    }

    pub(crate) fn to_driver(self, channel: Channel, of_joint: f64) -> Option<f64> {
        Some(directed(of_joint, self.is_reversed) + self.zero_in(channel)?)
    }

    /// Turns the driver's readings in one reply into the joint's.
    pub fn apply(self, mut values: Vec<(Reading, Value)>) -> Vec<(Reading, Value)> {
        let mut from_count = None;
        if let Some(count) = self.count {
            let is_position = |(reading, _): &(Reading, Value)| *reading == Reading::Position;
            let is_lacking = self.zero.is_none()
                || values.iter().any(|value| is_position(value) && value.1.is_err());
            values.retain(|value| !(is_lacking && is_position(value)));
            let angle = values.iter().find(|(reading, _)| *reading == Reading::RotorAngle);
            from_count = angle.filter(|_| is_lacking).map(|(_, angle)| {
                let position = |angle: f64| angle / count.gear_ratio - count.zero;
                (Reading::Position, angle.map(|angle| directed(position(angle), self.is_reversed)))
            });
        }
        for (reading, value) in &mut values {
            let channels = [Channel::Position, Channel::Speed, Channel::Torque];
            if let Some(channel) = channels.into_iter().find(|it| it.reading() == *reading) {
                *value = match *value {
                    Ok(of_driver) => self.to_joint(channel, of_driver).ok_or(Absence::PoseUnknown),
                    Err(Absence::MotorOff) if self.zero_in(channel).is_none() => {
                        Err(Absence::PoseUnknown)
                    }
                    absent => absent,
                };
            }
        }
        values.extend(from_count);
        values
    }
}
