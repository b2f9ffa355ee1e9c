//! Compares a run with a draft, and matches the levels of several runs.

use motorbench_link::run::{Channel, Point};

use crate::draft::{Draft, Row};
use crate::outcome::{Outcome, Plateau};
use crate::results::is_same;

impl Outcome {
    /// Whether the run's plan has the channel and the points of `draft`.
    pub fn follows(&self, draft: &Draft) -> bool {
        let points = self.plan.points();
        let is_alike = |(point, row): (&Point, &Row)| {
            is_same(point.seconds, row.point.seconds) && is_same(point.value, row.point.value)
        };
        (self.plan.channel(), points.len()) == (draft.channel, draft.rows.len())
            && points.iter().zip(&draft.rows).all(is_alike)
    }
}

/// One setpoint, as each run held it. A setpoint that comes again makes another level.
pub struct SharedLevel<'a> {
    pub channel: Channel,
    pub setpoint: f64,
    /// The plateau of each run. `None` where a run did not have the level.
    pub plateaus: Vec<Option<&'a Plateau>>,
}

/// The levels in the order in which they first occur. Only the first `most` of each run count.
pub fn shared_levels<'a>(outcomes: &[&'a Outcome], most: usize) -> Vec<SharedLevel<'a>> {
    let mut levels = Vec::<SharedLevel>::new();
    for (run, outcome) in outcomes.iter().enumerate() {
        let channel = outcome.plan.channel();
        for plateau in outcome.plateaus().iter().take(most) {
            let setpoint = plateau.setpoint;
            // The same setpoint may have come through another unit, or a template's rounding.
            let is_alike = |level: &SharedLevel| {
                level.channel == channel && (level.setpoint - setpoint).abs() < 1e-4
            };
            let open =
                levels.iter().position(|level| is_alike(level) && level.plateaus[run].is_none());
            let index = open.unwrap_or_else(|| {
                let plateaus = vec![None; outcomes.len()];
                levels.push(SharedLevel { channel, setpoint, plateaus });
                levels.len() - 1
            });
            levels[index].plateaus[run] = Some(plateau);
        }
    }
    levels
}
