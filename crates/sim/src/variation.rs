//! What differs from one set-up to the next.

use fastrand::Rng;

/// The default is the demo's set-up, without noise.
#[derive(Clone)]
pub(crate) struct Variation {
    /// Multiplies the load on the shaft.
    pub load: f64,
    /// Multiplies the resistance of the supply.
    pub resistance: f64,
    /// Multiplies the usual noise of a measurement.
    noise: f64,
    random: Rng,
}

impl Default for Variation {
    fn default() -> Self {
        Self { load: 1.0, resistance: 1.0, noise: 0.0, random: Rng::with_seed(0) }
    }
}

impl Variation {
    pub fn drawn(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let [load, resistance, noise] = [(); 3].map(|()| random.f64());
        Self {
            load: 0.6 + 0.7 * load,
            resistance: 0.6 + 0.6 * resistance,
            noise: 2.0 * noise,
            random,
        }
    }

    /// An error of measurement, whose usual size is at most `size`.
    pub fn noise(&mut self, size: f64) -> f64 {
        size * self.noise * (self.random.f64() - self.random.f64())
    }
}
