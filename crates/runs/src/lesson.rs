//! Makes a run of how joints were moved by hand.

use motorbench_link::run::{Channel, Point};

use crate::draft::{Draft, tidy};
use crate::joints::JointDraft;

/// The run has a row for each such step of the hand's time.
const STEP_SECONDS: f64 = 0.04;
/// In rad. A joint that stays closer to where it was has not been moved.
const PLAY: f64 = 0.02;

/// The positions of each joint, with their seconds since teaching began.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lesson {
    joints: Vec<(String, Vec<[f64; 2]>)>,
}

/// Without single wild values, which a line that has no checksum lets through.
fn without_spikes(samples: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let median = |three: &[[f64; 2]]| {
        let [first, [seconds, middle], last] = [three[0], three[1], three[2]];
        [seconds, middle.clamp(first[1].min(last[1]), first[1].max(last[1]))]
    };
    samples.windows(3).map(median).collect()
}

/// `samples` must not be empty. Before the first and after the last, the joint stands.
fn position_at(samples: &[[f64; 2]], seconds: f64) -> f64 {
    let passed = samples.partition_point(|[time, _]| *time <= seconds);
    let [from_time, from] = samples[passed.saturating_sub(1)];
    match samples.get(passed).filter(|_| passed > 0) {
        Some([to_time, to]) => from + (to - from) * (seconds - from_time) / (to_time - from_time),
        None => from,
    }
}

/// A mean over `width` seconds, in which the middle counts most. It never leaves the range of the
/// samples, and does not lag.
fn smoothed(samples: &[[f64; 2]], seconds: f64, width: f64) -> f64 {
    let reach = (width / 2.0 / STEP_SECONDS).round() as i32;
    let weighted = (-reach..=reach).map(|step| {
        let weight = f64::from(reach + 1 - step.abs());
        weight * position_at(samples, seconds + f64::from(step) * STEP_SECONDS)
    });
    weighted.sum::<f64>() / f64::from(reach + 1).powi(2)
}

/// When the joint first leaves where it began, and when it last comes to where it ends.
fn movement(samples: &[[f64; 2]]) -> Option<[f64; 2]> {
    let ([_, first], [_, last]) = (*samples.first()?, *samples.last()?);
    let [from, _] = samples.iter().find(|[_, at]| (at - first).abs() > PLAY)?;
    let [to, _] = samples.iter().rfind(|[_, at]| (at - last).abs() > PLAY)?;
    Some([*from, *to])
}

impl Lesson {
    /// Its rows then still fit into a plan.
    pub const LONGEST_SECONDS: f64 = 300.0;
    /// In seconds.
    pub const WIDEST_SMOOTHING: f64 = 5.0;
    pub const MOST_SLOWING: f64 = 100.0;
    /// In rad. Positions are rounded, and come no further than this from those that were taken.
    pub const GRAIN: f64 = 1e-5;

    pub fn new(names: impl IntoIterator<Item = String>) -> Self {
        Self { joints: names.into_iter().map(|name| (name, Vec::new())).collect() }
    }

    /// `joint` is an index into the names.
    pub fn take(&mut self, joint: usize, seconds: f64, position: f64) {
        let Some((_, samples)) = self.joints.get_mut(joint) else { return };
        let is_later = samples.last().is_none_or(|[last, _]| *last < seconds);
        samples
            .extend((is_later && seconds <= Self::LONGEST_SECONDS).then_some([seconds, position]));
    }

    /// The movement without the standstill around it, smoothed over `smoothing` seconds of the hand's
    /// time, and `slowing` times as long. Each draft comes with its joint's index. There are none if
    /// nothing has moved.
    pub fn drafts(&self, smoothing: f64, slowing: f64) -> Vec<(usize, JointDraft)> {
        let courses = Vec::from_iter(self.joints.iter().map(|(_, raw)| without_spikes(raw)));
        let movements = courses.iter().filter_map(|samples| movement(samples));
        let Some([from, to]) = movements.reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]) else {
            return Vec::new();
        };
        // The hand starts and ends slowly, well within the play.
        let margin = smoothing / 2.0 + 0.25;
        let steps = ((to - from + 2.0 * margin) / STEP_SECONDS).ceil() as u32;
        let draft = |samples: &[[f64; 2]]| {
            let point = |seconds: f64| Point {
                seconds: tidy(seconds * slowing),
                value: (smoothed(samples, from - margin + seconds, smoothing) * 1e5).round() / 1e5,
            };
            let times = (0..=steps.max(1)).map(|step| f64::from(step) * STEP_SECONDS);
            Draft::new(Channel::Position, times.map(point).collect())
        };
        let joints = self.joints.iter().zip(&courses).enumerate();
        let heard = joints.filter(|(_, (_, samples))| !samples.is_empty());
        heard
            .map(|(index, ((name, _), samples))| {
                (index, JointDraft { name: name.clone(), draft: draft(samples) })
            })
            .collect()
    }
}
