//! Tells the byte order of an SLR's floats from their values.

use std::cmp::Ordering;

use motorbench_protocol::slr::FloatOrder::{self, LeastSignificantFirst, MostSignificantFirst};
use motorbench_protocol::slr::Status;

/// Frames in a row that settle an order, or overturn it.
const STREAK: u8 = 5;

#[derive(Default)]
pub(super) struct FloatOrderDetector {
    settled: Option<FloatOrder>,
    /// The order that the latest frames favour, and how many in a row do.
    streak: Option<(FloatOrder, u8)>,
}

impl FloatOrderDetector {
    pub fn settled(&self) -> Option<FloatOrder> {
        self.settled
    }

    /// The order in which this frame may be shown. `None` while that is in doubt.
    pub fn judge(&mut self, status: &Status) -> Option<FloatOrder> {
        let [documented, other] =
            [MostSignificantFirst, LeastSignificantFirst].map(|order| oddity(status, order));
        let favoured = match documented.cmp(&other) {
            Ordering::Less => MostSignificantFirst,
            Ordering::Equal => self.settled.unwrap_or(MostSignificantFirst),
            Ordering::Greater => LeastSignificantFirst,
        };
        let earlier = self.streak.filter(|(order, _)| *order == favoured);
        let count = earlier.map_or(1, |(_, count)| count.saturating_add(1));
        self.streak = Some((favoured, count));
        let is_clear = self.settled.is_none() && documented == 0 && other > 0;
        if is_clear || count >= STREAK {
            self.settled = Some(favoured);
        }
        self.settled.filter(|settled| *settled == favoured)
    }
}

/// How unlikely the floats are in this order. The link voltage outweighs the rest. The rest decide
/// where a voltage read backwards also lands in range, as about one in 70 does.
fn oddity(status: &Status, order: FloatOrder) -> usize {
    let floats = status.measurements(order);
    let link_is_odd = floats.link_voltage.is_none_or(|volts| !(1.0..=200.0).contains(&volts));
    let others = [
        (floats.battery_voltage, 200.0),
        (floats.battery_current, 2000.0),
        (floats.current_q, 2000.0),
        (floats.current_d, 2000.0),
        (floats.speed, 500_000.0),
    ];
    let is_odd = |(value, limit): &(Option<f64>, f64)| {
        value.is_some_and(|value| value != 0.0 && !(1e-6..=*limit).contains(&value.abs()))
    };
    usize::from(link_is_odd) * (others.len() + 1) + others.into_iter().filter(is_odd).count()
}
