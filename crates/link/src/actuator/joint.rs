//! What is known of a joint, whether or not it is armed.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::shaft::{STANDSTILL_RPM, Shaft};
use super::{Limits, Mode, Ratings};
use crate::decay::SLOWING_LIMIT;
use crate::driver::{Context, Controller};
use crate::run::{Condition, Reach, Shortfall};
use crate::{Instant, Limit, Preview, Refusal, Unit};

#[derive(Default)]
pub(crate) struct Joint {
    pub shaft: Shaft,
    pub ratings: Option<Ratings>,
    /// What the shaft has last failed to do.
    pub shortfall: Option<Shortfall>,
    wanted_limits: Limits,
    /// When the stop was confirmed, until the shaft has come to rest. After that it may be turned
    /// by hand.
    stopped_at: Option<Instant>,
}

/// What an armed joint is doing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Driving {
    pub mode: Mode,
    /// `None` until the position to hold is known.
    pub target: Option<f64>,
    /// Where the shaft was at arming. Travel counts from here.
    pub origin: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct JointState {
    pub driving: Option<Driving>,
    /// Where the shaft stands by several readings, to 0.01 rad.
    pub resting_position: Option<f64>,
    /// Several readings show a speed.
    pub is_turning: bool,
    pub limits: Limits,
    pub ratings: Option<Ratings>,
}

fn to_hundredths(position: f64) -> f64 {
    (position * 100.0).round() / 100.0
}

impl Joint {
    pub fn limits(&self) -> Limits {
        self.wanted_limits.within(self.ratings)
    }

    /// A limit is refused if the present target would lie beyond it.
    pub fn set_limit(&mut self, limit: Limit, driving: Option<Driving>) -> Result<(), Refusal> {
        let changed = self.limits().with(limit, self.ratings.ok_or(Refusal::NotAnswering)?)?;
        if let Some(Driving { mode, target: Some(target), origin }) = driving {
            changed.check(mode, origin, target).map_err(|_| Refusal::BeyondLimit)?;
        }
        self.wanted_limits = changed;
        Ok(())
    }

    /// No limit can be kept without the ratings, or without measuring the speed.
    pub fn is_rated_for(&self, mode: Mode) -> bool {
        let is_rated = self.ratings.is_some_and(|ratings| match mode {
            Mode::Speed => true,
            Mode::Torque => ratings.torque.is_some(),
            Mode::Position => self.shaft.position.latest().is_some(),
        });
        is_rated && self.shaft.speed.latest().is_some()
    }

    /// The driver has confirmed a stop, which the shaft has yet to bear out.
    pub fn confirm_stop<S>(&mut self, cx: &mut Context, controller: &mut Controller<S>) {
        controller.confirm_stop(cx);
        self.stopped_at = Some(cx.now);
    }

    /// Takes each reading of the speed. After every stop, whoever started the motor, that must fall.
    pub fn take_speed<S>(
        &mut self,
        cx: &mut Context,
        controller: &mut Controller<S>,
        rpm: Option<f64>,
    ) {
        self.shaft.speed.push(rpm);
        let Some((stopped_at, speed)) = self.stopped_at.zip(self.shaft.speed.median()) else {
            return;
        };
        controller.observe_speed(cx, speed, STANDSTILL_RPM);
        if self.shaft.stands() && cx.now.since(stopped_at) >= SLOWING_LIMIT {
            self.stopped_at = None;
        }
    }

    pub fn state(&self, driving: Option<Driving>) -> JointState {
        let resting_position = self.shaft.steady_position().filter(|_| self.shaft.stands());
        JointState {
            driving,
            resting_position: resting_position.map(to_hundredths),
            is_turning: self.shaft.speed.median().is_some() && !self.shaft.stands(),
            limits: self.limits(),
            ratings: self.ratings,
        }
    }
}

impl JointState {
    /// The limits that are in force in this mode.
    pub(crate) fn conditions(&self, mode: Mode) -> impl Iterator<Item = Condition> {
        let Limits { speed, torque, current, travel, guard_all } = self.limits;
        let limits_current = self.ratings.is_some_and(|rated| rated.current.is_some());
        let is_in_force = |own: Mode| guard_all || own == mode;
        let limits = [
            Some(Condition::new("speed-limit", speed, Unit::Rpm)),
            limits_current.then(|| Condition::new("current-limit", current, Unit::Ampere)),
            (is_in_force(Mode::Torque) && !limits_current)
                .then(|| Condition::new("torque-limit", torque, Unit::NewtonMetre)),
            is_in_force(Mode::Position)
                .then(|| Condition::new("travel-limit", travel, Unit::Radian)),
        ];
        limits.into_iter().flatten()
    }

    pub(crate) fn preview(&self, mode: Mode) -> Preview {
        let origin = self.driving.map_or(self.resting_position, |driving| driving.origin);
        let targets = self.limits.targets(mode, origin);
        let steepest = match mode {
            Mode::Position => self.limits.speed / 60.0 * TAU,
            Mode::Speed | Mode::Torque => f64::INFINITY,
        };
        let rest = match (mode, self.driving) {
            (Mode::Speed | Mode::Torque, _) => Some(0.0),
            (_, Some(Driving { mode: Mode::Position, target, .. })) => target.map(to_hundredths),
            _ => self.resting_position,
        };
        Preview {
            reach: targets.map(|[min, max]| Reach { min, max, steepest }),
            rest,
            conditions: self.conditions(mode).collect(),
            ..Preview::default()
        }
    }
}
