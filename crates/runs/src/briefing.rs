//! What to know about a run before it starts.

use motorbench_link::Preview;
use motorbench_link::run::{Channel, Plan};

use crate::draft::{Draft, FlawedRow};

/// Idle is about 1000 or about 1500 µs. A first signal this far off was probably meant for the
/// other.
const SUSPICIOUS_MICROS: f64 = 300.0;

/// A plan that its controller can follow, and what could surprise whoever starts it.
#[derive(Clone, Debug, PartialEq)]
pub struct Briefing {
    pub plan: Plan,
    /// The seconds at rest before the first row, if there are any.
    pub wait: Option<f64>,
    /// `None` while rest is not known.
    pub departure: Option<Departure>,
    /// A direction switch makes the plan's positive setpoints go backwards.
    pub is_turned_round: bool,
}

impl Briefing {
    pub fn new(draft: &Draft, preview: &Preview) -> Result<Self, FlawedRow> {
        let plan = draft.plan(preview.reach_for(&draft.points()))?;
        let points = plan.points();
        Ok(Self {
            wait: points.first().map(|first| first.seconds).filter(|seconds| *seconds > 0.0),
            departure: preview.rest.and_then(|rest| Departure::of(&plan, rest)),
            is_turned_round: preview.is_reversed && points.iter().any(|point| point.value > 0.0),
            plan,
        })
    }
}

/// How a run leaves rest. The values are in the unit of the channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Departure {
    pub channel: Channel,
    pub rest: f64,
    pub first: f64,
    /// The setpoint that lies furthest in reverse, if there is one.
    pub reverse: Option<f64>,
}

impl Departure {
    pub fn of(plan: &Plan, rest: f64) -> Option<Self> {
        let channel = plan.channel();
        let points = plan.points();
        let lowest = points.iter().map(|point| point.value).fold(rest, f64::min);
        Some(Self {
            channel,
            rest,
            first: plan.value_at(points.first()?.seconds)?,
            reverse: (channel != Channel::Position && lowest < rest).then_some(lowest),
        })
    }

    pub fn is_away_from_rest(self) -> bool {
        let tolerance = if self.channel == Channel::Position { Plan::POSE_TOLERANCE } else { 0.0 };
        (self.first - self.rest).abs() > tolerance
    }

    pub fn needs_asking(self) -> bool {
        self.channel == Channel::Signal && (self.first - self.rest).abs() > SUSPICIOUS_MICROS
    }
}
