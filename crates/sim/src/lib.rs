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

pub use gim::{Adapter, Driver};
pub use mishap::Mishap;
use mishap::Mishaps;
pub use model::Model;
pub use quirk::Quirk;
use variation::Variation;

/// The step of the physics.
const TICK: Duration = Duration::from_millis(2);
/// After a longer pause everything has settled, so the rest of it is skipped.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(60);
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
    /// A GIM's driver has the motor on. The other models never say so.
    pub is_driven: bool,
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
    fn plug_in(&mut self, _id: u16) {}
    fn turn_by_hand(&mut self, _address: u16, _angle: f64, _seconds: f64) {}
    /// The line returns to the host whatever the host writes.
    fn echoes(&self) -> bool {
        false
    }
    /// How long after the last tick it may next send something unasked.
    fn silence(&self, _mishaps: Mishaps) -> Option<Duration> {
        None
    }
    /// The frames that are due unasked, if any. A new silence follows in either case.
    fn speak(&mut self) -> Vec<Vec<u8>> {
        Vec::new()
    }
    fn memory(&self) -> String {
        String::new()
    }
}

/// A device at the far end of a wire. Its replies take as long as they would on that wire.
pub struct Simulator {
    device: Box<dyn Device + Send>,
    mishaps: Mishaps,
    simulated_until: Duration,
    replies: VecDeque<(Duration, Vec<u8>)>,
    interference: fastrand::Rng,
}

impl Simulator {
    /// A device that is switched on at `now`.
    pub fn new(model: Model, now: Duration) -> Self {
        Self::with(model.build(), now)
    }

    /// Any GIM drivers at any IDs, switched on at `now`. On CAN they are all set to the same rate.
    /// They have the mishaps of [`Model::GimRs485`].
    pub fn gim_bus(
        adapter: Adapter,
        drivers: &[(Driver, u16)],
        kbit_per_second: u32,
        now: Duration,
    ) -> Self {
        Self::with(Box::new(gim::Bus::new(adapter, drivers, kbit_per_second)), now)
    }

    fn with(device: Box<dyn Device + Send>, now: Duration) -> Self {
        Self {
            device,
            mishaps: Mishaps::default(),
            simulated_until: now,
            replies: VecDeque::new(),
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

    /// The motor of the controller at `address`, which is 0 where there is no bus. Of several at
    /// one address, it is the first.
    pub fn shaft(&mut self, now: Duration, address: u16) -> Option<Shaft> {
        self.advance(now);
        self.device.shaft(address)
    }

    /// Connects one more actuator to a bus of GIMs, of the same kind as the first. A new one has ID 1.
    pub fn plug_in(&mut self, now: Duration, id: u16) {
        self.advance(now);
        self.device.plug_in(id);
    }

    /// Turns a GIM's output shaft by `angle` rad, gently, in `seconds`.
    pub fn turn_by_hand(&mut self, now: Duration, address: u16, angle: f64, seconds: f64) {
        self.advance(now);
        self.device.turn_by_hand(address, angle, seconds);
    }

    /// Everything that a frame can change in the drivers of a GIM bus, and no counter or
    /// measurement that runs by itself. The text is only for comparing. Other models have none.
    pub fn memory(&self) -> String {
        self.device.memory()
    }

    /// Takes what the host wrote.
    pub fn receive(&mut self, now: Duration, bytes: &[u8]) {
        self.advance(now);
        if self.mishaps.has(Mishap::BrokenCable) {
            return;
        }
        if self.device.echoes() && !bytes.is_empty() {
            self.replies.push_back((now + self.wire_time(bytes.len()), bytes.to_vec()));
        }
        for &byte in bytes {
            if let Some(answer) = self.device.receive(byte).and_then(|answer| self.disturb(answer))
            {
                let wire_time = self.wire_time(bytes.len() + answer.bytes.len());
                self.replies.push_back((now + answer.delay + wire_time, answer.bytes));
            }
        }
    }

    fn wire_time(&self, bytes: usize) -> Duration {
        Duration::from_secs_f64(bytes as f64 * 10.0 / f64::from(self.device.baud_rate()))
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

    /// When [`poll_reply`](Self::poll_reply) may next have something.
    pub fn next_reply_at(&self) -> Option<Duration> {
        self.replies.front().map(|(due, _)| *due).into_iter().chain(self.speaks_at()).min()
    }

    fn speaks_at(&self) -> Option<Duration> {
        let silence = self.device.silence(self.mishaps)?;
        (!self.mishaps.has(Mishap::BrokenCable)).then(|| self.simulated_until + silence)
    }

    /// The next reply that has arrived at the host by `now`. It is never empty. A host that comes
    /// late gets only the newest of what a device repeats unasked.
    pub fn poll_reply(&mut self, now: Duration) -> Option<Vec<u8>> {
        if !self.has_arrival(now) && self.speaks_at().is_some_and(|due| due <= now) {
            self.advance(now);
            // Unasked frames overtake the replies that are still on their way.
            for bytes in self.device.speak().into_iter().rev() {
                if let Some(answer) = self.disturb(Answer { delay: Duration::ZERO, bytes }) {
                    self.replies.push_front((now, answer.bytes));
                }
            }
        }
        if self.has_arrival(now) { self.replies.pop_front().map(|(_, bytes)| bytes) } else { None }
    }

    fn has_arrival(&self, now: Duration) -> bool {
        self.replies.front().is_some_and(|(due, _)| *due <= now)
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
