//! Whether the shaft follows the plan.

use std::time::Duration;

use super::Channel;
use crate::Instant;
use crate::decay::Decay;
use crate::time::millis;

/// For how long the shaft may be off the plan without coming closer.
const PATIENCE: Duration = millis(1000);
const POSITION_TOLERANCE: f64 = 0.25;
const SPEED_TOLERANCE: f64 = 5.0;
/// On a ramp, a control loop runs behind by up to this many seconds.
const DELAY_SECONDS: f64 = 0.2;

pub(super) struct Tracking {
    channel: Channel,
    lag: Decay,
    is_off_plan: bool,
    /// The measurement with which it left the plan, and when, until it has moved from there.
    stuck: Option<(f64, Instant)>,
}

impl Tracking {
    pub fn new(now: Instant, channel: Channel) -> Self {
        Self { channel, lag: Decay::new(now, PATIENCE), is_off_plan: false, stuck: None }
    }

    /// The plan has jumped, and the move takes `seconds`. That excuses no earlier lag.
    pub fn allow_jump(&mut self, now: Instant, seconds: f64) {
        if !self.is_off_plan || !self.lag.has_begun(now) {
            self.lag = Decay::new(now.shifted(seconds), PATIENCE);
        }
    }

    /// `slope` is the plan's, per second.
    pub fn is_lost(&mut self, now: Instant, planned: f64, slope: f64, measured: f64) -> bool {
        let (tolerance, play) = match self.channel {
            Channel::Position => (POSITION_TOLERANCE, POSITION_TOLERANCE / 5.0),
            // A loop that is being tuned may settle well short of its target.
            Channel::Speed => (SPEED_TOLERANCE + planned.abs() / 2.0, SPEED_TOLERANCE / 5.0),
            _ => return false,
        };
        let (error, tolerance) =
            ((measured - planned).abs(), tolerance + DELAY_SECONDS * slope.abs());
        self.is_off_plan = error > tolerance;
        // A plan that swings keeps coming back to a blocked shaft, which looks like closing in.
        self.stuck.take_if(|(at, _)| (measured - *at).abs() > play);
        let is_stuck = self.is_off_plan
            && self.lag.has_begun(now)
            && now.since(self.stuck.get_or_insert((measured, now)).1) >= PATIENCE;
        self.lag.has_stalled(now, error, tolerance) || is_stuck
    }
}
