//! What the motor shows about its idle signal, which cannot be read from the controller.

use std::time::Duration;

use motorbench_protocol::sinus::ServoSignal;

use crate::Instant;
use crate::decay::{Decay, SLOWING_LIMIT};
use crate::time::millis;

pub(super) const STANDSTILL_RPM: f64 = 30.0;
/// A motor that has only just been given throttle still stands.
const STEADY_TIME: Duration = millis(500);
const JITTER_MICROS: u16 = 10;

#[derive(Default)]
pub(super) struct IdleWatch {
    /// The receiver's signal, once the motor has stood still at it for a while.
    pub offer: Option<ServoSignal>,
    /// An idle signal at which the motor went on turning.
    pub doubted: Option<ServoSignal>,
    /// The receiver's signal when it last had the motor, if the motor turned at it.
    pub receiver_throttle: Option<ServoSignal>,
    standing_since: Option<(ServoSignal, Instant)>,
    held: Option<(ServoSignal, Decay)>,
}

impl IdleWatch {
    /// `signal` is `None` unless it comes from the receiver, and no fault holds the motor.
    pub fn observe_receiver(
        &mut self,
        now: Instant,
        signal: Option<ServoSignal>,
        speed: Option<f64>,
    ) {
        let stands = speed.is_some_and(|speed| speed.abs() <= STANDSTILL_RPM);
        self.standing_since = signal.filter(|_| stands).map(|signal| {
            let is_same = |(first, _): &(ServoSignal, Instant)| {
                first.get().abs_diff(signal.get()) <= JITTER_MICROS
            };
            self.standing_since.filter(is_same).unwrap_or((signal, now))
        });
        let steady = self.standing_since.filter(|(_, since)| now.since(*since) >= STEADY_TIME);
        self.offer = steady.map(|(signal, _)| signal);
    }

    /// `idle` is `None` unless that is what we send. Returns it when it first comes into doubt.
    pub fn observe_hold(
        &mut self,
        now: Instant,
        idle: Option<ServoSignal>,
        speed: f64,
    ) -> Option<ServoSignal> {
        self.held.take_if(|(held, _)| Some(*held) != idle);
        let (idle, slowing) = self.held.get_or_insert((idle?, Decay::new(now, SLOWING_LIMIT)));
        self.doubted.take_if(|doubted| doubted != idle || speed.abs() <= STANDSTILL_RPM);
        let has_stalled = slowing.has_stalled(now, speed.abs(), STANDSTILL_RPM);
        (has_stalled && self.doubted.replace(*idle).is_none()).then_some(*idle)
    }

    /// The controller no longer hears us, and what it does meanwhile shows nothing.
    pub fn interrupt(&mut self) {
        (self.offer, self.standing_since, self.held) = (None, None, None);
    }
}
