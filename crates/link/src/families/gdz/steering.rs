//! Turns moves into targets. A GDZ takes no duration, but a slope: a ramp, or a top speed.

use std::f64::consts::TAU;
use std::time::Duration;

use motorbench_protocol::gdz::{Slope, Target};

use super::gauge::units_in;
use crate::Instant;
use crate::actuator::{Joint, Mode, Move};
use crate::families::geared::Scale;
use crate::time::millis;

/// A move that is no longer than this takes the steepest slope. So the steps of a run all have the
/// same, and none needs a request for it.
const LONGEST_STEP: Duration = millis(50);
/// The steepest ramp covers the whole limit in this many seconds.
const STEEPEST_RAMP: f64 = 0.01;
/// A move counts as covering at least this share of its limit. The driver may start it elsewhere than
/// we believe, and would then take very long.
const LEAST_SHARE: f64 = 0.02;

/// What to send next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    Slope(Mode, Slope),
    Target(Target),
}

#[derive(Default)]
pub(super) struct Steering {
    /// The slopes in force, by [`Mode`].
    slopes: [Option<Slope>; 3],
    /// The move that is being sent. Its slope must not follow the readings meanwhile.
    planned: Option<(Move, Slope)>,
    /// The last move that was acknowledged, and when it is over.
    running: Option<(Move, Instant)>,
}

/// The limit that bounds this mode's slope, in the mode's unit or for a position in rad/s.
fn limit(mode: Mode, joint: &Joint) -> f64 {
    let limits = joint.limits();
    match mode {
        Mode::Speed => limits.speed,
        Mode::Position => limits.speed / 60.0 * TAU,
        Mode::Torque => limits.torque.max(0.1),
    }
}

fn steepest(mode: Mode, joint: &Joint) -> f64 {
    limit(mode, joint) / if mode == Mode::Position { 1.0 } else { STEEPEST_RAMP }
}

fn slope(mode: Mode, per_second: f64, scale: Scale) -> Option<Slope> {
    let units = if mode == Mode::Position { 6000.0 / TAU } else { units_in(mode) };
    let counted = per_second * scale.factor(mode).ok()? * units;
    Slope::nearest(counted.clamp(1.0, f64::from(Slope::MAX.get() - 1))).ok()
}

impl Steering {
    fn plan(&self, wanted: Move, is_to_rest: bool, joint: &Joint) -> f64 {
        let Move { mode, target, duration } = wanted;
        if duration <= LONGEST_STEP || (is_to_rest && mode == Mode::Position) {
            return steepest(mode, joint);
        }
        let last = self.running.filter(|(last, _)| last.mode == mode).map(|it| it.0.target.into());
        let starts = [joint.shaft.latest(mode), last].into_iter().flatten();
        let least = limit(mode, joint) * if is_to_rest { 1.0 } else { LEAST_SHARE };
        let distance = starts.map(|start| (f64::from(target) - start).abs()).fold(least, f64::max);
        (distance / duration.as_secs_f64()).min(steepest(mode, joint))
    }

    /// `has_inline_ramps` if a target's frame has its ramp.
    pub fn step_for(
        &mut self,
        (wanted, is_to_rest): (Move, bool),
        joint: &Joint,
        scale: Scale,
        has_inline_ramps: bool,
    ) -> Option<Step> {
        let mode = wanted.mode;
        let slope = match self.planned {
            Some((planned, slope)) if planned == wanted => slope,
            _ => slope(mode, self.plan(wanted, is_to_rest, joint), scale)?,
        };
        self.planned = Some((wanted, slope));
        let is_inline = has_inline_ramps && mode != Mode::Position;
        if !is_inline && self.slopes[mode as usize] != Some(slope) {
            return Some(Step::Slope(mode, slope));
        }
        let counted = f64::from(wanted.target) * scale.factor(mode).ok()? * units_in(mode);
        let units = counted.round() as i32;
        Some(Step::Target(match mode {
            Mode::Speed => Target::Speed(units, slope),
            Mode::Torque => Target::Current(units, slope),
            Mode::Position => Target::Position(units),
        }))
    }

    /// The top speed also bounds how fast a shaft returns to the position that it holds. So that
    /// goes back to the limit once a move is over, and follows a limit that is lowered during one.
    pub fn step_between_moves(&self, now: Instant, joint: &Joint, scale: Scale) -> Option<Step> {
        let (_, ends) = self.running.filter(|(last, _)| last.mode == Mode::Position)?;
        let wanted = slope(Mode::Position, steepest(Mode::Position, joint), scale)?;
        let in_force = self.slopes[Mode::Position as usize];
        let is_wrong = in_force.is_none_or(|it| it > wanted || (it < wanted && ends <= now));
        is_wrong.then_some(Step::Slope(Mode::Position, wanted))
    }

    /// Returns the move that is now in force, if the step was its target.
    pub fn take_acknowledgement(&mut self, step: Step, sent_at: Instant) -> Option<Move> {
        if let Step::Slope(mode, slope) = step {
            self.slopes[mode as usize] = Some(slope);
            return None;
        }
        let (sent, _) = self.planned.take()?;
        self.running = Some((sent, sent_at + sent.duration));
        Some(sent)
    }

    /// The driver may or may not have taken the step.
    pub fn take_miss(&mut self, step: Step) {
        if let Step::Slope(mode, _) = step {
            self.slopes[mode as usize] = None;
        }
    }
}
