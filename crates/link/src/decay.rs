//! Watches that something dies away, such as a motor's speed after a stop.

use std::time::Duration;

use crate::Instant;
use crate::time::millis;

/// A stopped motor should have lost a tenth of its speed by then, and so on.
pub(crate) const SLOWING_LIMIT: Duration = millis(3000);
/// What was commanded just before may still take effect for this long.
const AFTERMATH: Duration = millis(500);
/// Growth is no slow decay, so it need not be waited out.
const GROWTH_LIMIT: Duration = millis(1000);

#[derive(Clone, Copy)]
pub(crate) struct Decay {
    begins: Instant,
    /// How long it may take to lose each tenth.
    limit: Duration,
    /// The size that has to fall by a tenth, and since when.
    reference: Option<f64>,
    since: Instant,
    is_under_way: bool,
}

impl Decay {
    pub fn new(begins: Instant, limit: Duration) -> Self {
        Self { begins, limit, reference: None, since: begins, is_under_way: false }
    }

    /// Whether something was left at the last measurement.
    pub fn is_under_way(&self) -> bool {
        self.is_under_way
    }

    /// Takes a measurement. A size up to `floor` counts as gone.
    pub fn has_stalled(&mut self, now: Instant, size: f64, floor: f64) -> bool {
        self.is_under_way = size > floor;
        let reference = self.reference.get_or_insert(size);
        if now < self.begins || size <= floor.max(0.9 * *reference) {
            *reference = size;
            self.since = now.max(self.begins);
        } else if now.since(self.begins) < AFTERMATH {
            *reference = reference.max(size);
        }
        let is_growing = size > 1.1 * *reference + floor;
        now.since(self.since) >= if is_growing { GROWTH_LIMIT.min(self.limit) } else { self.limit }
    }
}
