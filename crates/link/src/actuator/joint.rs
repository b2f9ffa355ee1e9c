//! What is known of a joint, whether or not it is armed.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};

use super::shaft::{STANDSTILL_RPM, Shaft};
use super::{Bearing, Limits, Mode, Notice, Placement, Pose, Ratings, Reckoning, Zero};
use crate::decay::SLOWING_LIMIT;
use crate::driver::{Context, Controller};
use crate::run::{Channel, Condition, Reach, Shortfall};
use crate::{Instant, Limit, Preview, Refusal, Unit};

#[derive(Default)]
pub(crate) struct Joint {
    /// As the driver counts. The pose turns that into what the user sees.
    pub shaft: Shaft,
    pub pose: Pose,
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
    /// Where the shaft stands by several readings, to 0.01 rad. While the pose is lost, that may be
    /// off by whole turns of the encoder.
    pub resting_position: Option<f64>,
    /// Several readings show a speed.
    pub is_turning: bool,
    pub limits: Limits,
    pub ratings: Option<Ratings>,
    pub placement: Placement,
    /// The driver's present settings, for which the placement may not hold.
    pub reckoning: Reckoning,
    pub bearing: Bearing,
    /// The user has to confirm the pose, or to set the zero again.
    pub has_lost_pose: bool,
    /// In rad. Whoever confirms the pose has to be right within this: half a turn of the encoder.
    pub pose_tolerance: f64,
    pub is_zeroing: bool,
    /// The shaft stands, and its readings agree, so its pose can be made zero.
    pub is_steady: bool,
}

/// Why a joint with this placement cannot be armed in this mode. A calibration has none.
fn obstacle(placement: Placement, has_lost_pose: bool, mode: Option<Mode>) -> Option<Refusal> {
    let is_unbounded = placement.is_bounded() && mode != Some(Mode::Position);
    let void = (placement.zero == Zero::Void).then_some(Refusal::ZeroVoid);
    let lost = void.or(has_lost_pose.then_some(Refusal::PoseUnknown)).filter(|_| mode.is_some());
    lost.or(is_unbounded.then_some(Refusal::OnlyPosition))
}

/// The lowest and the highest target, in the joint's own terms.
fn targets(
    limits: Limits,
    placement: Placement,
    mode: Mode,
    origin: Option<f64>,
) -> Option<[f64; 2]> {
    let [min, max] = limits.targets(mode, origin)?;
    let [lowest, highest] = if mode == Mode::Position { placement.bounds() } else { [min, max] };
    // A range that lies beyond the travel limit leaves only the position that is held.
    let both = [min.max(lowest), max.min(highest)];
    if both[0] <= both[1] { Some(both) } else { Some([origin?; 2]) }
}

fn to_hundredths(position: f64) -> f64 {
    (position * 100.0).round() / 100.0
}

impl Joint {
    pub fn new(pose: Pose) -> Self {
        Self { pose, ..Self::default() }
    }

    /// Whether the joint may be armed in this mode, or without one for a calibration.
    pub fn allows(&self, mode: Option<Mode>) -> Result<(), Refusal> {
        let is_pending = self.pose.is_zeroing() || (mode.is_some() && !self.pose.is_known());
        let placement = self.pose.placement().under(self.pose.reckoning());
        let obstacle = obstacle(placement, self.pose.is_lost(), mode);
        obstacle.or(is_pending.then_some(Refusal::Busy)).map_or(Ok(()), Err)
    }

    /// A target of the user's as the driver counts it, if it is within all limits. So is `origin`.
    pub(super) fn admit(
        &self,
        mode: Mode,
        origin: Option<f64>,
        target: f64,
    ) -> Result<f64, Refusal> {
        let bearing = self.pose.bearing();
        let origin = origin.and_then(|origin| bearing.to_joint(Channel::Position, origin));
        let targets = targets(self.limits(), self.pose.placement(), mode, origin);
        let [min, max] = targets.ok_or(Refusal::Unsteady)?;
        Reach::between(min, max).check(target)?;
        bearing.to_driver(mode.channel(), target).ok_or(Refusal::Unsteady)
    }

    pub fn place<S>(
        &mut self,
        controller: &Controller<S>,
        placement: Placement,
    ) -> Result<(), Refusal> {
        controller.setpoint().map_or(Ok(()), |_| Err(Refusal::WhileArmed))?;
        self.pose.place(placement, self.shaft)
    }

    pub fn confirm_pose<S>(
        &mut self,
        cx: &mut Context,
        controller: &Controller<S>,
        position: f64,
    ) -> Result<(), Refusal> {
        controller.require_idle()?;
        self.pose.confirm(position, self.shaft)?;
        controller.notify(cx, Notice::PoseConfirmed);
        Ok(())
    }

    /// The driver is out of reach or has restarted, so what was read before says nothing.
    pub fn interrupt<S>(&mut self, cx: &mut Context, controller: &Controller<S>) {
        self.pose.abandon_zeroing().into_iter().for_each(|notice| controller.notify(cx, notice));
        self.pose.interrupt();
        self.shaft.position = Default::default();
    }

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
        let resting_position = self.pose.presumed(self.shaft).filter(|_| self.shaft.stands());
        let bearing = self.pose.bearing();
        JointState {
            driving: driving.map(|Driving { mode, target, origin }| Driving {
                mode,
                target: target.and_then(|target| bearing.to_joint(mode.channel(), target)),
                origin: origin.and_then(|origin| bearing.to_joint(Channel::Position, origin)),
            }),
            placement: self.pose.placement(),
            reckoning: self.pose.reckoning(),
            bearing,
            has_lost_pose: self.pose.is_lost(),
            pose_tolerance: PI / self.pose.gear_ratio.unwrap_or(1.0),
            is_steady: self.pose.is_steady(self.shaft),
            is_zeroing: self.pose.is_zeroing(),
            resting_position: resting_position.map(to_hundredths),
            is_turning: self.shaft.speed.median().is_some() && !self.shaft.stands(),
            limits: self.limits(),
            ratings: self.ratings,
        }
    }
}

impl JointState {
    /// The lowest and the highest target. `None` for a position without an origin.
    pub fn targets(&self, mode: Mode, origin: Option<f64>) -> Option<[f64; 2]> {
        targets(self.limits, self.placement, mode, origin)
    }

    /// Why the joint cannot be armed in this mode.
    pub fn obstacle(&self, mode: Mode) -> Option<Refusal> {
        obstacle(self.placement.under(self.reckoning), self.has_lost_pose, Some(mode))
    }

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
        let targets = self.targets(mode, origin);
        let steepest = match mode {
            Mode::Position => self.limits.speed / 60.0 * TAU,
            Mode::Speed | Mode::Torque => f64::INFINITY,
        };
        let rest = match (mode, self.driving) {
            (Mode::Speed | Mode::Torque, _) => Some(0.0),
            (_, Some(Driving { mode: Mode::Position, target, .. })) => target.map(to_hundredths),
            _ => self.resting_position,
        };
        let [min, max] = self.placement.bounds();
        let has_range = mode == Mode::Position && self.placement.is_bounded();
        Preview {
            range: has_range.then_some(Reach { min, max, steepest }),
            obstacle: self.obstacle(mode),
            reach: targets.map(|[min, max]| Reach { min, max, steepest }),
            rest,
            conditions: self.conditions(mode).collect(),
            ..Preview::default()
        }
    }
}
