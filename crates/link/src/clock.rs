//! Turns what the system's clocks say into the time that the rules count in.

use std::time::Duration;

use crate::Instant;

/// More than the two clocks drift apart between two looks, and less than a controller's watchdog.
const JUMP_MS: f64 = 200.0;

/// A monotonic clock that also counts sleep. On Linux and macOS the system's own stands still
/// then, so on waking a setpoint would look fresh, and would restart the motor.
#[derive(Default)]
pub struct Clock {
    offset_ms: f64,
    /// The time of day less the monotonic time, at the last look.
    lead_ms: Option<f64>,
}

impl Clock {
    /// Goes on from an earlier worker's time.
    pub fn advance(&mut self, by: Duration) {
        self.offset_ms += by.as_secs_f64() * 1000.0;
    }

    /// `wall_ms` is the time of day.
    pub fn read(&mut self, monotonic_ms: f64, wall_ms: f64) -> Instant {
        let lead = wall_ms - monotonic_ms;
        let jump = lead - self.lead_ms.replace(lead).unwrap_or(lead);
        if jump > JUMP_MS {
            self.offset_ms += jump;
        }
        Instant::ORIGIN + Duration::from_micros(((monotonic_ms + self.offset_ms) * 1000.0) as u64)
    }
}
