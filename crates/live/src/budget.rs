use std::time::Duration;

/// A rate of bytes, which may be saved up for one second.
pub(crate) struct Budget {
    per_second: f64,
    left: f64,
    counted_at: Duration,
}

impl Budget {
    pub fn new(per_second: usize) -> Self {
        Self { per_second: per_second as f64, left: per_second as f64, counted_at: Duration::ZERO }
    }

    pub fn has_any(&mut self, now: Duration) -> bool {
        let passed = now.saturating_sub(std::mem::replace(&mut self.counted_at, now));
        self.left = (self.left + passed.as_secs_f64() * self.per_second).min(self.per_second);
        self.left > 0.0
    }

    pub fn spend(&mut self, bytes: usize) {
        self.left -= bytes as f64;
    }
}
