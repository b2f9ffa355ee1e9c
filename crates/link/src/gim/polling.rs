//! Reads the fast indicators in every cycle, and the others in rotation.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::gim::Request;

use super::Indicator;
use crate::driver::Context;
use crate::time::{Pace, millis};
use crate::{Address, Instant, Reading};

/// The limits are watched through these, so while armed they are fast whatever the user chose.
const GUARDED: [Indicator; 3] = [Indicator::Position, Indicator::Speed, Indicator::CurrentQ];
const FAULT_INTERVAL: Duration = millis(100);
/// One slow indicator is read for each such part of a cycle's interval.
const SLOW_SHARE: Duration = millis(40);

pub fn reading_of(indicator: Indicator) -> Reading {
    use Reading::*;
    #[rustfmt::skip]
    let readings = [
        Voltage, Temperature, MotorTemperature, InputPower, CurrentA, CurrentB, CurrentC,
        CurrentAlpha, CurrentBeta, CurrentQ, CurrentD, TargetCurrentQ, TargetCurrentD, VoltageQ,
        VoltageD, VoltageAlpha, VoltageBeta, ElectricalAngle, RotorAngle, Position, Speed,
        OutputPower,
    ];
    readings[indicator as usize]
}

pub(super) struct Poller {
    pub fast: Vec<Indicator>,
    /// Those that the user's guards depend on. They are fast too.
    watched: Vec<Indicator>,
    /// What is left of this cycle.
    queue: VecDeque<Request>,
    rotation: usize,
    faults_due: Instant,
    pace: Pace,
    began: Instant,
    /// How long the last cycle took from start to start, and how many make one rotation.
    cycle: Duration,
    cycles_per_rotation: u32,
}

impl Poller {
    pub fn new(now: Instant) -> Self {
        Self {
            fast: GUARDED.into(),
            watched: Vec::new(),
            queue: VecDeque::new(),
            rotation: 0,
            faults_due: now,
            pace: Pace::default(),
            began: now,
            cycle: Duration::ZERO,
            cycles_per_rotation: 1,
        }
    }

    pub fn set_fast(&mut self, indicator: Indicator, fast: bool) {
        self.fast.retain(|other| *other != indicator);
        self.fast.extend(fast.then_some(indicator));
    }

    pub fn due(&self, interval: Duration) -> Instant {
        if self.queue.is_empty() { self.pace.due(interval) } else { Instant::ORIGIN }
    }

    /// How soon this indicator will be read again.
    pub fn period(&self, indicator: Indicator) -> Duration {
        // Twice the rotation, because one missed reply should not make a value flicker.
        self.cycle * if self.is_fast(indicator) { 1 } else { 2 * self.cycles_per_rotation }
    }

    fn is_fast(&self, indicator: Indicator) -> bool {
        self.fast.contains(&indicator) || self.watched.contains(&indicator)
    }

    pub fn take_request(
        &mut self,
        cx: &Context,
        id: Address,
        interval: Duration,
        armed: bool,
    ) -> Request {
        if self.queue.is_empty() {
            let is_watched = |indicator: &&Indicator| {
                cx.guards.watches(id, reading_of(**indicator))
                    || (**indicator == Indicator::CurrentQ
                        && cx.guards.watches(id, Reading::Torque))
            };
            self.watched = Indicator::ALL.iter().filter(is_watched).copied().collect();
            self.begin_cycle(cx.now, interval, armed);
        }
        self.queue.pop_front().unwrap_or(Request::Faults)
    }

    fn begin_cycle(&mut self, now: Instant, interval: Duration, armed: bool) {
        self.pace.beat(now, interval);
        // A pause between cycles, such as a lost link, says nothing about the next one.
        self.cycle =
            now.since(std::mem::replace(&mut self.began, now)).min(millis(250)).max(interval);
        if self.faults_due <= now {
            self.faults_due = now + FAULT_INTERVAL;
            // The probe reveals a line that has begun to echo, as one does when TX touches RX.
            self.queue.extend([Request::Faults, Request::PROBE]);
        }
        let is_fast = |indicator: &Indicator| {
            self.is_fast(*indicator) || (armed && GUARDED.contains(indicator))
        };
        let (fast, slow): (Vec<_>, Vec<_>) = Indicator::ALL.iter().copied().partition(is_fast);
        let count = (1 + interval.div_duration_f64(SLOW_SHARE) as usize).min(slow.len());
        let rotated = slow.iter().copied().cycle().skip(self.rotation).take(count);
        self.queue.extend(fast.into_iter().chain(rotated).map(Request::Indicator));
        self.rotation = (self.rotation + count) % slow.len().max(1);
        self.cycles_per_rotation = slow.len().div_ceil(count.max(1)) as u32;
    }
}
