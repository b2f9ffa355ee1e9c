//! Drops the rows of a long log that do not change its plan.

use motorbench_link::run::{Plan, Point};

use crate::draft::{Draft, Row};

/// A setpoint that stays this long is a level, and has to end exactly where it does in the file.
const SHORTEST_LEVEL_SECONDS: f64 = 0.5;

/// The straight lines from one row that pass all later rows so far.
struct Fan {
    from: Point,
    least_slope: f64,
    most_slope: f64,
}

impl Fan {
    fn new(from: Point) -> Self {
        Self { from, least_slope: f64::NEG_INFINITY, most_slope: f64::INFINITY }
    }

    fn slope_to(&self, point: Point, offset: f64) -> f64 {
        (point.value + offset - self.from.value) / (point.seconds - self.from.seconds)
    }

    /// Whether a straight line from the fan's row can go on past `end` to `next`.
    fn reaches(&self, end: Point, next: Point) -> bool {
        let is_level = end.value == self.from.value
            && end.seconds - self.from.seconds >= SHORTEST_LEVEL_SECONDS;
        let slopes = self.least_slope..=self.most_slope;
        slopes.contains(&self.slope_to(next, 0.0)) && (!is_level || next.value == end.value)
    }

    fn pass(&mut self, point: Point, tolerance: f64) {
        self.least_slope = self.least_slope.max(self.slope_to(point, -tolerance));
        self.most_slope = self.most_slope.min(self.slope_to(point, tolerance));
    }
}

/// Leaves a run that fits into a plan as it is. An error has the number of rows that are left,
/// if those are still too many. The rows must be in order.
pub(crate) fn thinned(draft: Draft) -> Result<Draft, usize> {
    if draft.rows.len() <= Plan::MOST_POINTS {
        return Ok(draft);
    }
    // A hundredth of the last digit that the page shows. That allows for a file's rounding.
    let tolerance = 0.01 / 10_f64.powi(draft.channel.reading().decimals() as i32);
    let mut kept = vec![draft.rows[0]];
    let mut fan = Fan::new(draft.rows[0].point);
    let mut end = None::<Row>;
    for &row in &draft.rows[1..] {
        if let Some(corner) = end.take_if(|end| !fan.reaches(end.point, row.point)) {
            kept.push(corner);
            fan = Fan::new(corner.point);
        }
        if row.point.seconds > fan.from.seconds {
            fan.pass(row.point, tolerance);
            end = Some(row);
        } else if row.point != fan.from {
            kept.push(row);
            fan = Fan::new(row.point);
        }
    }
    kept.extend(end);
    if kept.len() > Plan::MOST_POINTS { Err(kept.len()) } else { Ok(Draft { rows: kept, ..draft }) }
}
