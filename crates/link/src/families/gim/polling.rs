//! Reads the fast indicators in every cycle, and the others in rotation.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::gim::Request;

use super::{Indicator, reading_of};
use crate::actuator::Mode;
use crate::driver::Context;
use crate::time::{Pace, millis};
use crate::{Address, Instant, Reading};

/// The limits are watched through these, so while armed they are fast whatever the user chose.
const GUARDED: [Indicator; 3] = [Indicator::Position, Indicator::Speed, Indicator::CurrentQ];
/// An armed driver's speed is asked for out of turn once it is this old. That happens only where the
/// cycles take longer.
const SPEED_AGE_LIMIT: Duration = millis(25);
const SPEED: Request = Request::Indicator(Indicator::Speed);
/// On a slow bus the faults are due in every cycle, and the probe is left out of most.
const CYCLES_PER_PROBE: u8 = 4;
/// A longer pause between cycles is a lost link, and says nothing about the next one.
const LONGEST_CYCLE: Duration = millis(3000);
const FAULT_INTERVAL: Duration = millis(100);
/// One slow indicator is read for each such part of a cycle's interval.
const SLOW_SHARE: Duration = millis(40);

/// The indicator that shows how a driver follows its target in this mode.
pub(super) fn followed_in(mode: Mode) -> Indicator {
    match mode {
        Mode::Speed => Indicator::Speed,
        Mode::Position => Indicator::Position,
        Mode::Torque => Indicator::CurrentQ,
    }
}

pub(super) struct Poller {
    pub fast: Vec<Indicator>,
    /// The indicators that the user's guards depend on. They are fast too.
    watched: Vec<Indicator>,
    /// What is left of this cycle.
    queue: VecDeque<Request>,
    rotation: usize,
    faults_due: Instant,
    cycles_since_probe: u8,
    speed_asked_at: Instant,
    pace: Pace,
    began: Instant,
    /// How long a cycle may take from start to start, and how many make one rotation.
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
            cycles_since_probe: CYCLES_PER_PROBE,
            speed_asked_at: now,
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

    pub fn speed_due(&self) -> Instant {
        self.speed_asked_at + SPEED_AGE_LIMIT
    }

    /// Asks for the speed out of turn, which spares this cycle its own request.
    pub fn take_speed_request(&mut self, now: Instant) -> Request {
        self.speed_asked_at = now;
        self.queue.retain(|request| *request != SPEED);
        SPEED
    }

    pub fn ask_next(&mut self, indicator: Indicator) {
        self.queue.push_front(Request::Indicator(indicator));
    }

    /// How soon this indicator will be read again.
    pub fn period(&self, indicator: Indicator) -> Duration {
        // Twice the rotation, because one missed reply should not make a value flicker.
        self.cycle * if self.is_fast(indicator) { 1 } else { 2 * self.cycles_per_rotation }
    }

    fn is_fast(&self, indicator: Indicator) -> bool {
        self.fast.contains(&indicator) || self.watched.contains(&indicator)
    }

    /// While the driver is armed, `followed` shows how it follows its target.
    pub fn take_request(
        &mut self,
        cx: &Context,
        id: Address,
        interval: Duration,
        followed: Option<Indicator>,
    ) -> Request {
        let is_watched = |indicator: &&Indicator| {
            cx.guards.watches(id, reading_of(**indicator))
                || (**indicator == Indicator::CurrentQ && cx.guards.watches(id, Reading::Torque))
        };
        let watched = Indicator::ALL.iter().filter(is_watched).copied().collect();
        let earlier = std::mem::replace(&mut self.watched, watched);
        if self.queue.is_empty() {
            self.begin_cycle(cx.now, interval, followed);
        }
        // A new guard must not wait a whole cycle for its first value.
        for new in self.watched.iter().filter(|indicator| !earlier.contains(indicator)) {
            self.queue.push_front(Request::Indicator(*new));
        }
        let request = self.queue.pop_front().unwrap_or(Request::Faults);
        if request == SPEED {
            self.speed_asked_at = cx.now;
        }
        request
    }

    fn begin_cycle(&mut self, now: Instant, interval: Duration, followed: Option<Indicator>) {
        self.pace.beat(now, interval);
        let taken = now.since(std::mem::replace(&mut self.began, now));
        let is_slow = (2 * interval.max(SPEED_AGE_LIMIT)..LONGEST_CYCLE).contains(&taken);
        // On a slow bus a cycle can take twice as long as the one before, as when drivers are armed.
        self.cycle = if is_slow { 2 * taken } else { interval };
        self.cycles_since_probe = self.cycles_since_probe.saturating_add(1);
        if self.faults_due <= now {
            self.faults_due = now + FAULT_INTERVAL;
            self.queue.push_back(Request::Faults);
            // The probe reveals a line that has begun to echo, as one does when TX touches RX.
            if self.cycles_since_probe >= CYCLES_PER_PROBE {
                self.cycles_since_probe = 0;
                self.queue.push_back(Request::PROBE);
            }
        }
        let is_fast = |indicator: &Indicator| {
            self.is_fast(*indicator) || (followed.is_some() && GUARDED.contains(indicator))
        };
        let (fast, slow): (Vec<_>, Vec<_>) = Indicator::ALL.iter().copied().partition(is_fast);
        let count = (1 + interval.div_duration_f64(SLOW_SHARE) as usize).min(slow.len());
        let rotated = slow.iter().copied().cycle().skip(self.rotation).take(count);
        self.queue.extend(fast.into_iter().chain(rotated).map(Request::Indicator));
        // The speed has its own turns on a slow bus. What another mode sets gets a second one.
        let again = followed.filter(|indicator| is_slow && *indicator != Indicator::Speed);
        self.queue.extend(again.map(Request::Indicator));
        self.rotation = (self.rotation + count) % slow.len().max(1);
        self.cycles_per_rotation = slow.len().div_ceil(count.max(1)) as u32;
    }
}
