use std::f64::consts::TAU;

use motorbench_link::run::{Channel, Point};
use strum::VariantArray;

use crate::draft::Draft;

const SINE_SEGMENTS: u32 = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Shape {
    Staircase,
    Ramp,
    Step,
    Sine,
    Hold,
}

/// A template while it is being filled in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TemplateFields {
    pub channel: Channel,
    pub shape: Shape,
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub seconds: Option<f64>,
    pub levels: Option<f64>,
    pub repeats: Option<f64>,
}

impl TemplateFields {
    /// `None` while a field that the shape needs is empty.
    pub fn draft(self) -> Option<Draft> {
        let template = Template {
            shape: self.shape,
            from: self.from.or((self.shape == Shape::Hold).then_some(0.0))?,
            to: self.to?,
            seconds: self.seconds?,
            levels: self.levels.or((self.shape != Shape::Staircase).then_some(2.0))? as u32,
            repeats: self.repeats? as u32,
        };
        Some(Draft::new(self.channel, template.points()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Template {
    pub shape: Shape,
    pub from: f64,
    pub to: f64,
    /// The duration of one level, one ramp or one period.
    pub seconds: f64,
    /// How many levels a staircase has, the first and the last included.
    pub levels: u32,
    pub repeats: u32,
}

impl Template {
    /// The limits on levels and repeats together keep a staircase within the size of a plan.
    pub const MOST_LEVELS: u32 = 50;
    pub const MOST_REPEATS: u32 = 100;

    /// One cycle's points: times in units of `seconds`, and shares of the way from `from` to `to`.
    fn cycle(&self) -> Vec<[f64; 2]> {
        let stairs = |count: u32| {
            let share = |index: u32| f64::from(index) / f64::from(count - 1);
            let level = |index: u32| [index, index + 1].map(|time| [time.into(), share(index)]);
            (0..count).flat_map(level).collect()
        };
        match self.shape {
            Shape::Staircase => stairs(self.levels.max(2)),
            Shape::Step => stairs(2),
            Shape::Ramp => vec![[0.0, 0.0], [1.0, 1.0]],
            Shape::Hold => vec![[0.0, 1.0], [1.0, 1.0]],
            Shape::Sine => {
                let point = |index: u32| {
                    let time = f64::from(index) / f64::from(SINE_SEGMENTS);
                    [time, (1.0 - (TAU * time).cos()) / 2.0]
                };
                (0..=SINE_SEGMENTS).map(point).collect()
            }
        }
    }

    pub fn points(&self) -> Vec<Point> {
        let cycle = self.cycle();
        let length = cycle.last().map_or(0.0, |[time, _]| *time);
        let tidy = |number: f64| (number * 1e4).round() / 1e4;
        let mut points = Vec::new();
        for repeat in 0..self.repeats {
            points.extend(cycle.iter().map(|[time, share]| Point {
                seconds: tidy((f64::from(repeat) * length + time) * self.seconds),
                value: tidy(self.from + (self.to - self.from) * share),
            }));
        }
        points.dedup();
        points
    }
}
