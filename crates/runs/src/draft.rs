//! A run while it is being edited. Unlike a plan, it may have flaws.

use motorbench_link::run::{Channel, Flaw, Plan, PlanError, Point, Reach};
use motorbench_notation::number::unmistakable;
use motorbench_notation::sheet::Dialect;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// As in its file, until rows are added or removed.
    pub number: usize,
    pub point: Point,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub channel: Channel,
    pub rows: Vec<Row>,
}

/// The first row that keeps a draft from being a plan, by its number.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("row {row} of the run cannot be used: {flaw:?}")]
pub struct FlawedRow {
    pub row: usize,
    pub flaw: Flaw,
}

/// Without the rounding, 9 ms would be 0.009000000000000001 s.
pub(crate) fn tidy(number: f64) -> f64 {
    (number * 1e9).round() / 1e9
}

fn column_title(channel: Channel) -> String {
    format!("{} ({})", channel.reading().name(), channel.unit())
}

impl Draft {
    pub fn new(channel: Channel, points: Vec<Point>) -> Self {
        let rows = (1..).zip(points).map(|(number, point)| Row { number, point });
        Self { channel, rows: rows.collect() }
    }

    pub fn points(&self) -> Vec<Point> {
        self.rows.iter().map(|row| row.point).collect()
    }

    /// Whether it has negative setpoints, and no positive one.
    pub fn is_backwards(&self) -> bool {
        let values = || self.rows.iter().map(|row| row.point.value);
        values().any(|value| value < 0.0) && values().all(|value| value <= 0.0)
    }

    pub fn plan(&self, reach: Option<Reach>) -> Result<Plan, FlawedRow> {
        let numbered = |PlanError { index, flaw }| FlawedRow {
            row: self.rows.get(index).map_or(1, |row| row.number),
            flaw,
        };
        let plan = Plan::new(self.channel, self.points()).map_err(numbered)?;
        reach.map_or(Ok(()), |reach| plan.check(reach)).map_err(numbered)?;
        Ok(plan)
    }

    /// The new row lies halfway to the next, so the run stays as it is. A jump has no time between
    /// its rows, so the new row follows the whole jump. After the last row, it holds for a second.
    pub fn insert_after(&mut self, index: usize) {
        let mut points = self.points();
        let Some(&Point { seconds, .. }) = points.get(index) else { return };
        let next = index + points[index..].iter().take_while(|at| at.seconds == seconds).count();
        let Some(&from) = points[..next].last() else { return };
        let new = match points.get(next) {
            Some(to) => Point {
                seconds: seconds.midpoint(to.seconds),
                value: from.value.midpoint(to.value),
            },
            None => Point { seconds: (seconds + 1.0).min(Plan::LONGEST_SECONDS), ..from },
        };
        points.insert(next, new);
        *self = Self::new(self.channel, points);
    }

    pub fn remove(&mut self, index: usize) {
        let mut points = self.points();
        if index < points.len() && points.len() > 2 {
            points.remove(index);
            *self = Self::new(self.channel, points);
        }
    }

    /// Takes away the wait before the first row.
    pub fn start_at_first_row(&mut self) {
        let first = self.rows.first().map_or(0.0, |row| row.point.seconds);
        for row in &mut self.rows {
            row.point.seconds = tidy(row.point.seconds - first);
        }
    }

    /// A run as the browser keeps it, which is [`to_csv`](Self::to_csv) in the standard dialect.
    /// `None` unless it is sound, and for one of `channels`.
    pub fn from_kept(text: &str, channels: &[Channel]) -> Option<Self> {
        let mut lines = text.lines().map(|line| line.split_once(','));
        let (_, title) = lines.next()??;
        let channel = *channels.iter().find(|channel| column_title(**channel) == title)?;
        let row = |(number, cells): (usize, Option<(&str, &str)>)| {
            let (seconds, value) = cells?;
            let point = Point { seconds: seconds.parse().ok()?, value: value.parse().ok()? };
            Some(Row { number, point })
        };
        let draft = Self { channel, rows: (2..).zip(lines).map(row).collect::<Option<_>>()? };
        draft.plan(None).is_ok().then_some(draft)
    }

    pub fn to_csv(&self, dialect: Dialect) -> String {
        let mut out = dialect.header(&["time (s)".into(), column_title(self.channel)]);
        for Row { point, .. } in &self.rows {
            for number in [point.seconds, point.value] {
                dialect.number(&mut out, Some(unmistakable(number)));
            }
            dialect.end_row(&mut out);
        }
        out
    }
}
