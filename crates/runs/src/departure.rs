//! How a run leaves rest, where that could surprise whoever starts it.

use motorbench_link::run::{Channel, Plan};

/// Idle is about 1000 or about 1500 µs. A first signal this far off was probably meant for the
/// other.
const SUSPICIOUS_MICROS: f64 = 300.0;
/// In rad. A shaft does not stand more exactly.
const POSITION_TOLERANCE: f64 = 0.05;

/// The values are in the unit of the channel.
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
        let (channel, points) = (plan.channel(), plan.points());
        let lowest = points.iter().map(|point| point.value).fold(rest, f64::min);
        Some(Self {
            channel,
            rest,
            first: plan.value_at(points.first()?.seconds)?,
            reverse: (channel != Channel::Position && lowest < rest).then_some(lowest),
        })
    }

    pub fn is_away_from_rest(self) -> bool {
        let tolerance = if self.channel == Channel::Position { POSITION_TOLERANCE } else { 0.0 };
        (self.first - self.rest).abs() > tolerance
    }

    pub fn needs_asking(self) -> bool {
        self.channel == Channel::Signal && (self.first - self.rest).abs() > SUSPICIOUS_MICROS
    }
}
