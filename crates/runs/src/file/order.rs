//! Times that go backwards. In a plan that is a mistake, but a logger's clock may do it.

use motorbench_link::run::{Flaw, Plan};
use serde::{Deserialize, Serialize};

use super::error::FileError;
use crate::draft::{Row, tidy};

/// RCbenchmark's clock steps back by up to half of this limit.
const LONGEST_STEP_SECONDS: f64 = 1.0;
/// Fewer times do not show whether a person or a logger wrote them.
const FEWEST_LOGGED_ROWS: usize = 10;

/// The rows of a log whose time was earlier than that of a row above.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepsBack {
    pub rows: usize,
    pub first_row: usize,
    pub longest_seconds: f64,
}

/// People type round times from about 0. A logger takes what its clock says.
fn are_logged(rows: &[Row]) -> bool {
    let is_typed = |row: &&Row| {
        let seconds = row.point.seconds;
        seconds <= Plan::LONGEST_SECONDS && tidy(seconds * 200.0).fract() == 0.0
    };
    rows.len() >= FEWEST_LOGGED_ROWS && rows.iter().filter(is_typed).count() * 2 < rows.len()
}

/// A logger's rows keep their order, and one that steps back gets the time of the row above.
/// `is_thrust_stand` says that the titles already show the file to be a log.
pub(super) fn put_in_order(
    rows: &mut Vec<Row>,
    is_thrust_stand: bool,
) -> Result<Option<StepsBack>, FileError> {
    if rows.is_sorted_by_key(|row| row.point.seconds) {
        return Ok(None);
    }
    let allowed = if is_thrust_stand || are_logged(rows) { LONGEST_STEP_SECONDS } else { 0.0 };
    let mut steps = None;
    let mut ordered = Vec::<Row>::with_capacity(rows.len());
    for mut row in rows.drain(..) {
        let latest = ordered.last().map_or(row.point.seconds, |above| above.point.seconds);
        let step = latest - row.point.seconds;
        if step > allowed {
            return Err(FileError::Flawed(row.number, Flaw::OutOfOrder));
        } else if step > 0.0 {
            let first = StepsBack { rows: 0, first_row: row.number, longest_seconds: 0.0 };
            let steps = steps.get_or_insert(first);
            steps.rows += 1;
            steps.longest_seconds = steps.longest_seconds.max(tidy(step));
            row.point.seconds = latest;
        }
        // Of three rows at one time, the second would last for no time.
        if matches!(ordered[..], [.., first, _] if first.point.seconds == row.point.seconds) {
            ordered.pop();
        }
        ordered.push(row);
    }
    *rows = ordered;
    Ok(steps)
}
