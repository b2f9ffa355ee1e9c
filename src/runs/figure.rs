//! Axes and paths for a figure of points.

use std::fmt::Write;

/// The side of the square in which paths are drawn.
pub const SIZE: f64 = 1000.0;
const LEAST_SPAN: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Axis {
    from: f64,
    step: f64,
    steps: u32,
}

impl Axis {
    /// Round ticks that enclose the values, over at least `least_span`.
    fn around(values: impl Iterator<Item = f64>, least_span: f64) -> Self {
        let ends = values.fold(None, |ends, value| {
            let [min, max]: [f64; 2] = ends.unwrap_or([value; 2]);
            Some([min.min(value), max.max(value)])
        });
        let [min, max] = ends.unwrap_or_default();
        let max = max.max(min + least_span);
        let rough = (max - min) / 5.0;
        let power = crate::number::decade(rough);
        let step = power
            * [1.0, 2.0, 5.0].into_iter().find(|factor| power * factor >= rough).unwrap_or(10.0);
        let from = (min / step + 1e-9).floor() * step;
        Self { from, step, steps: (((max - from) / step - 1e-9).ceil() as u32).clamp(1, 10) }
    }

    fn ticks(self) -> Vec<String> {
        let decimals = crate::number::decimals_of(self.step);
        (0..=self.steps)
            .map(|index| crate::number::format(self.from + f64::from(index) * self.step, decimals))
            .collect()
    }

    fn place(self, value: f64) -> f64 {
        (value - self.from) / (self.step * f64::from(self.steps)) * SIZE
    }
}

/// The `d` of an SVG path: a line, or dots if it has round caps.
fn path(points: &[[f64; 2]], [x, y]: [Axis; 2], dots: bool) -> String {
    let mut path = String::new();
    for point in points {
        let (pen, dot) =
            (if dots || path.is_empty() { 'M' } else { 'L' }, if dots { "h0" } else { "" });
        write!(
            path,
            "{pen}{} {}{dot}",
            x.place(point[0]).round() as i64,
            (SIZE - y.place(point[1])).round() as i64
        )
        .ok();
    }
    path
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    /// Across, then up.
    pub titles: [String; 2],
    pub ticks: [Vec<String>; 2],
    pub grid: String,
    /// Each with its name.
    pub paths: Vec<(String, String)>,
    pub dots: bool,
}

impl Figure {
    pub fn new(titles: [String; 2], curves: Vec<(String, Vec<[f64; 2]>)>, dots: bool) -> Self {
        let axes = [0, 1].map(|side| {
            Axis::around(
                curves.iter().flat_map(|(_, points)| points).map(|point| point[side]),
                LEAST_SPAN,
            )
        });
        let mut grid = String::new();
        for (side, axis) in axes.iter().enumerate() {
            for at in (0..=axis.steps).map(|step| SIZE as u32 * step / axis.steps) {
                if side == 0 {
                    write!(grid, "M{at} 0v{SIZE}")
                } else {
                    write!(grid, "M0 {at}h{SIZE}")
                }
                .ok();
            }
        }
        let paths =
            curves.into_iter().map(|(name, points)| (name, path(&points, axes, dots))).collect();
        Self { titles, ticks: axes.map(Axis::ticks), grid, paths, dots }
    }

    pub fn label(&self) -> String {
        crate::text::results::figure(&self.titles[1], &self.titles[0])
    }
}
