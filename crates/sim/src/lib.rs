//! Virtual motor controllers that speak bytes, for the demo and for tests.
//!
//! A [`Simulator`] has no clock: each call says what time it is, counted from any fixed moment.
//!
//! ```
//! use std::time::Duration;
//!
//! use motorbench_sim::{Model, Simulator};
//!
//! let mut sls = Simulator::new(Model::Sls, Duration::ZERO);
//! sls.receive(Duration::ZERO, &[0x21, 0x03, 0x53, 0x77]); // Asks for the status.
//! assert_eq!(sls.poll_reply(Duration::ZERO), None); // The reply is still on the wire.
//! let reply = sls.poll_reply(Duration::from_millis(20)).unwrap();
//! assert_eq!((&reply[..3], reply.len()), (&[0x3F, 0x41, 0x53][..], 66));
//! ```

mod gim;
mod mishap;
mod model;
mod quirk;
mod sinus;
mod slr;
mod sls;
mod spc2200;
mod variation;

use std::collections::VecDeque;
use std::time::Duration;

pub use mishap::Mishap;
use mishap::Mishaps;
pub use model::Model;
pub use quirk::Quirk;
use variation::Variation;

/// The step of the physics.
const TICK: Duration = Duration::from_millis(2);
/// After a longer pause everything has settled, so the rest of it is skipped.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(60);
const HEARTBEAT: Duration = Duration::from_millis(100);
/// A controller answers nothing for this long after a restart.
const BOOT_SECONDS: f64 = 1.0;

/// What a motor really does, whatever its controller reports.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shaft {
    /// In rpm. For an SPC2200 it is the speed step, in %.
    pub speed: f64,
    /// In rad. Only a GIM has one.
    pub position: Option<f64>,
}

struct Answer {
    delay: Duration,
    bytes: Vec<u8>,
}

trait Device {
    fn baud_rate(&self) -> u32;
    fn tick(&mut self, seconds: f64, mishaps: Mishaps);
    fn receive(&mut self, byte: u8) -> Option<Answer>;
    fn shaft(&self, address: u16) -> Option<Shaft>;
    fn adopt(&mut self, _quirk: Quirk) {}
    fn vary(&mut self, variation: Variation);
    fn restart(&mut self);
    /// What it sends unasked, again and again.
    fn heartbeat(&self) -> Option<Vec<u8>> {
        None
    }
}

/// A device at the far end of a wire. Its replies take as long as they would on that wire.
pub struct Simulator {
    device: Box<dyn Device + Send>,
    mishaps: Mishaps,
    simulated_until: Duration,
    replies: VecDeque<(Duration, Vec<u8>)>,
    heartbeat_due: Duration,
    interference: fastrand::Rng,
}

impl Simulator {
    /// A device that is switched on at `now`.
    pub fn new(model: Model, now: Duration) -> Self {
        Self {
            device: model.build(),
            mishaps: Mishaps::default(),
            simulated_until: now,
            replies: VecDeque::new(),
            heartbeat_due: now,
            interference: fastrand::Rng::with_seed(0),
        }
    }

    /// Gives the device a quirk, if it is one of its kind. On a bus, every device gets it.
    pub fn adopt(&mut self, quirk: Quirk) {
        self.device.adopt(quirk);
    }

    /// Draws another load, another supply, and noise on the measurements from `seed`.
    pub fn vary(&mut self, seed: u64) {
        self.device.vary(Variation::drawn(seed));
        self.interference.seed(seed);
    }

    /// The motor of the controller at `address`, which is 0 where there is no bus.
    pub fn shaft(&mut self, now: Duration, address: u16) -> Option<Shaft> {
        self.advance(now);
        self.device.shaft(address)
    }

    /// Takes what the host wrote.
    pub fn receive(&mut self, now: Duration, bytes: &[u8]) {
        self.advance(now);
        if self.mishaps.has(Mishap::BrokenCable) {
            return;
        }
        for &byte in bytes {
            if let Some(answer) = self.device.receive(byte).and_then(|answer| self.disturb(answer))
            {
                let on_wire = (bytes.len() + answer.bytes.len()) as f64 * 10.0;
                let wire_time =
                    Duration::from_secs_f64(on_wire / f64::from(self.device.baud_rate()));
                self.replies.push_back((now + answer.delay + wire_time, answer.bytes));
            }
        }
    }

    /// A noisy line loses one reply in 40, and damages three.
    fn disturb(&mut self, mut answer: Answer) -> Option<Answer> {
        if self.mishaps.has(Mishap::NoisyLine) {
            let place = self.interference.usize(..answer.bytes.len().max(1));
            match (self.interference.u8(..40), answer.bytes.get_mut(place)) {
                (0, _) => return None,
                (1..=3, Some(byte)) => *byte ^= 1 << self.interference.u8(..8),
                _ => {}
            }
        }
        Some(answer)
    }

    /// When [`poll_reply`](Self::poll_reply) next has something.
    pub fn next_reply_at(&self) -> Option<Duration> {
        let heartbeat = self.heartbeat().map(|_| self.heartbeat_due);
        self.replies.front().map(|(due, _)| *due).into_iter().chain(heartbeat).min()
    }

    fn heartbeat(&self) -> Option<Vec<u8>> {
        self.device.heartbeat().filter(|_| !self.mishaps.has(Mishap::BrokenCable))
    }

    /// The next reply that has arrived at the host by `now`.
    pub fn poll_reply(&mut self, now: Duration) -> Option<Vec<u8>> {
        self.next_reply_at().filter(|due| *due <= now)?;
        if self.replies.front().is_some_and(|(due, _)| *due <= now) {
            return self.replies.pop_front().map(|(_, bytes)| bytes);
        }
        self.heartbeat_due = now + HEARTBEAT;
        self.heartbeat()
    }

    /// Starts or ends a mishap.
    pub fn provoke(&mut self, now: Duration, mishap: Mishap, active: bool) {
        self.advance(now);
        if mishap == Mishap::Restart && active && !self.mishaps.has(mishap) {
            self.device.restart();
        }
        self.mishaps.set(mishap, active);
    }

    fn advance(&mut self, now: Duration) {
        self.simulated_until = self.simulated_until.max(now.saturating_sub(LONGEST_CATCH_UP));
        while self.simulated_until + TICK <= now {
            self.simulated_until += TICK;
            self.device.tick(TICK.as_secs_f64(), self.mishaps);
        }
    }
}

/// Moves `value` towards `target` by at most `step`.
fn approach(value: f64, target: f64, step: f64) -> f64 {
    value + (target - value).clamp(-step, step)
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}
