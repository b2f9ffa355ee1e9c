//! The figures of a step response.

/// Settled means within this share of the change.
const BAND: f64 = 0.05;
/// The final value is the mean of this last share of the plateau.
const TAIL: f64 = 0.1;
/// What settles later than this share of the plateau may only be drifting slowly.
const LATEST_SETTLING: f64 = 0.75;
const LEAST_SAMPLES: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Response {
    pub samples_per_second: f64,
    /// The seconds from 10 to 90 % of the change.
    pub rise: Option<f64>,
    /// How far the response passes its final value, in % of the change.
    pub overshoot: Option<f64>,
    /// The seconds from the jump until the response has settled.
    pub settling: Option<f64>,
}

impl Response {
    /// `samples` are times since the jump and values. `None` if there are too few samples.
    pub fn of(initial: f64, samples: &[[f64; 2]]) -> Option<Self> {
        let [first, _] = *samples.first()?;
        let [last, _] = *samples.last()?;
        if samples.len() < LEAST_SAMPLES || last <= first {
            return None;
        }
        let samples_per_second = (samples.len() - 1) as f64 / (last - first);
        let bare = Self { samples_per_second, ..Self::default() };
        let tail = &samples[samples.partition_point(|[time, _]| *time < last * (1.0 - TAIL))..];
        let settled = tail.iter().map(|[_, value]| value).sum::<f64>() / tail.len() as f64;
        let noise = tail.iter().map(|[_, value]| (value - settled).abs()).fold(1e-9, f64::max);
        if (settled - initial).abs() <= noise {
            return Some(bare);
        }
        // From 0 before the jump to 1 at the final value, whichever way the step goes.
        let shares =
            samples.iter().map(|[time, value]| [*time, (value - initial) / (settled - initial)]);
        let course: Vec<_> = [[0.0, 0.0]].into_iter().chain(shares).collect();
        let crossing = |pair: &[[f64; 2]], level: f64| {
            let [from_time, from] = pair[0];
            let [to_time, to] = pair[1];
            from_time + (to_time - from_time) * (level - from) / (to - from)
        };
        let reaches =
            |level: f64| Some(crossing(course.windows(2).find(|pair| pair[1][1] >= level)?, level));
        let is_outside = |[_, share]: [f64; 2]| (share - 1.0).abs() > BAND;
        let entry = course.windows(2).rfind(|pair| is_outside(pair[0]) || is_outside(pair[1]));
        let settling = entry
            .filter(|pair| !is_outside(pair[1]))
            .map(|pair| crossing(pair, 1.0 + BAND.copysign(pair[0][1] - 1.0)))
            .filter(|time| *time <= LATEST_SETTLING * last);
        let overshoot = course.iter().map(|[_, share]| share - 1.0).fold(0.0, f64::max);
        // A response that swings has a final value in its middle. One that still creeps has none.
        if settling.is_none() && overshoot <= 2.0 * BAND {
            return Some(bare);
        }
        let rise = Some(reaches(0.9)? - reaches(0.1)?);
        Some(Self { rise, overshoot: Some(100.0 * overshoot), settling, ..bare })
    }
}
