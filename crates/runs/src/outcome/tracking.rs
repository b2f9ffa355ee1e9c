//! How closely a measurement follows its plan.

use motorbench_link::run::Plan;

const LAG_STEP_SECONDS: f64 = 0.01;
/// Lags of up to half a second are looked for.
const LAGS: usize = 52;

/// The errors are those against the plan at the same moment, in the channel's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tracking {
    pub rms_error: f64,
    pub largest_error: f64,
    /// The delay in seconds with which the plan fits the measurement best. `None` if the plan does
    /// not move, or no delay fits.
    pub lag: Option<f64>,
}

pub(super) struct Errors {
    count: u32,
    largest: f64,
    /// The sum of the squared errors against the plan as it was 0, 1, 2 … steps earlier.
    squares: [f64; LAGS],
}

impl Default for Errors {
    fn default() -> Self {
        Self { count: 0, largest: 0.0, squares: [0.0; LAGS] }
    }
}

impl Errors {
    pub fn take(&mut self, plan: &Plan, seconds: f64, measured: f64) {
        let Some(planned) = plan.value_at(seconds) else { return };
        self.count += 1;
        self.largest = self.largest.max((measured - planned).abs());
        let mut earlier = planned;
        for (step, sum) in self.squares.iter_mut().enumerate() {
            earlier = plan.value_at(seconds - step as f64 * LAG_STEP_SECONDS).unwrap_or(earlier);
            *sum += (measured - earlier).powi(2);
        }
    }

    /// The first valley counts, because a plan that repeats has more.
    fn lag(&self) -> Option<f64> {
        let worst = self.squares.iter().copied().fold(0.0, f64::max);
        let is_valley = |at: &usize| {
            self.squares[*at] < worst / 2.0 && self.squares[*at] <= self.squares[at + 1]
        };
        let at = (0..LAGS - 1).find(is_valley)?;
        let Some(before) = at.checked_sub(1).map(|it| self.squares[it]) else { return Some(0.0) };
        // The lowest point of the parabola through three steps.
        let (best, after) = (self.squares[at], self.squares[at + 1]);
        let between = (before - after) / (2.0 * (before - 2.0 * best + after));
        Some((at as f64 + between) * LAG_STEP_SECONDS)
    }

    pub fn tracking(&self) -> Option<Tracking> {
        (self.count > 0).then(|| Tracking {
            rms_error: (self.squares[0] / f64::from(self.count)).sqrt(),
            largest_error: self.largest,
            lag: self.lag(),
        })
    }
}
