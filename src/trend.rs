//! The last half minute of one reading, thinned so that a one-sample spike stays visible.

use std::collections::VecDeque;
use std::fmt::Write;
use std::time::Duration;

use motorbench_link::Instant;

pub const SPAN: Duration = Duration::from_secs(30);
/// The size of the drawing, in SVG units.
pub const WIDTH: u32 = 300;
pub const HEIGHT: u32 = 1000;

struct Column {
    index: i64,
    min: f64,
    max: f64,
    /// The newest value is a low one, so the line leaves the column at the bottom.
    falling: bool,
    follows_gap: bool,
}

#[derive(Default)]
pub struct Trend {
    columns: VecDeque<Column>,
    fresh_until: Option<Instant>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    /// The `d` of an SVG path.
    pub path: String,
    pub bottom: f64,
    pub top: f64,
}

fn column_at(at: Instant) -> i64 {
    (at.since(Instant::ORIGIN).as_millis() * u128::from(WIDTH) / SPAN.as_millis()) as i64
}

impl Trend {
    pub fn push(&mut self, at: Instant, expires: Instant, value: Option<f64>) {
        let follows_gap = self.fresh_until.is_none_or(|until| until < at);
        self.fresh_until = value.map(|_| expires);
        let Some(value) = value else { return };
        let index = column_at(at);
        match self.columns.back_mut().filter(|last| last.index == index) {
            Some(last) => {
                last.falling = value < (last.min + last.max) / 2.0;
                (last.min, last.max) = (last.min.min(value), last.max.max(value));
            }
            None => self.columns.push_back(Column {
                index,
                min: value,
                max: value,
                falling: false,
                follows_gap,
            }),
        }
        if self.columns.len() > WIDTH as usize {
            self.columns.pop_front();
        }
    }

    /// The axis spans at least `least_span`, so that noise on a steady value looks small.
    pub fn draw(&self, now: Instant, least_span: f64) -> Option<Drawing> {
        let left = column_at(now) - i64::from(WIDTH);
        let visible = || self.columns.iter().filter(|column| column.index >= left);
        let min = visible().map(|column| column.min).reduce(f64::min)?;
        let max = visible().map(|column| column.max).reduce(f64::max)?;
        let grid = crate::number::decade((max - min).max(least_span) / 2.0);
        let bottom = (min / grid).floor() * grid;
        let top = (max.max(bottom + least_span) / grid).ceil() * grid;
        let y = |value: f64| ((top - value) / (top - bottom) * f64::from(HEIGHT)).round() as i64;
        let mut path = String::new();
        for column in visible() {
            let pen = if column.follows_gap || path.is_empty() { 'M' } else { 'L' };
            let [from, to] =
                if column.falling { [column.max, column.min] } else { [column.min, column.max] };
            write!(path, "{pen}{} {}", column.index - left, y(from)).ok()?;
            // Each stroke costs drawing time, but a lone point needs one to be seen.
            if pen == 'M' || y(from) != y(to) {
                write!(path, "V{}", y(to)).ok()?;
            }
        }
        Some(Drawing { path, bottom, top })
    }
}
