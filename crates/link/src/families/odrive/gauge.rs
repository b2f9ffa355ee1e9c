//! From an ODrive-style driver's frames to readings, live and in a recording.
//!
//! While SteadyWin's firmware is idle, its position and speed are 0 or stale. Only the encoder's count
//! is live then, so the speed of a coasting shaft is worked out from that.

use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::time::Duration;

use motorbench_protocol::odrive::{Heartbeat, Reply, Request, State};

use super::dialect::Odrive;
use crate::actuator::Mode;
use crate::families::geared::Gauge;
use crate::time::millis;
use crate::{Absence, Instant, Reading, Value};

/// Heartbeats in a row that show whether their last byte counts.
const PROOFS: u8 = 3;
/// An adapter's latency would distort a speed from counts that are closer together than this.
const COUNTING_TIME: Duration = millis(240);
/// At the lowest poll rate, counts are a second apart.
const LONGEST_COUNTING_TIME: Duration = millis(1500);
/// In turns. A position that drops to exactly 0 from further away is that of a driver gone idle.
const NEAR_ZERO: f64 = 0.05;

#[derive(Default)]
pub(crate) struct OdriveGauge {
    pub heartbeat: Option<Heartbeat>,
    /// Heartbeats in a row whose last byte has gone up by one, and in which it has not.
    rises: u8,
    stands: u8,
    /// `Some(true)` for SteadyWin's firmware from 0.5.12 on.
    pub has_counter: Option<bool>,
    has_temperature: bool,
    /// We have asked for idle, which the heartbeat may not show yet.
    is_leaving: bool,
    /// The estimates have been seen to change while the driver was idle.
    is_live_in_idle: bool,
    idle_changes: u8,
    /// ODrive before 0.5.6 has 0 in place of these, so they count once they have been something else.
    has_bus_current: bool,
    has_wanted_current: bool,
    turns: f64,
    counts: VecDeque<(Instant, f64)>,
}

impl OdriveGauge {
    pub fn is_in(&self, state: State) -> bool {
        self.heartbeat.is_some_and(|heartbeat| heartbeat.state == state as u8)
    }

    /// Whether the position and the speed come from the count.
    pub fn is_counting(&self) -> bool {
        self.has_counter == Some(true) && !self.is_in_closed_loop()
    }

    fn is_in_closed_loop(&self) -> bool {
        self.is_in(State::ClosedLoop) && !self.is_leaving
    }

    /// Why there is no position outside the closed loop. A calibration has the motor on.
    fn lack(&self) -> Absence {
        if self.is_in(State::Idle) || self.is_leaving {
            Absence::MotorOff
        } else {
            Absence::NoValue
        }
    }

    fn if_reported(&self, is_proven: bool, value: f64) -> Value {
        (is_proven || self.has_counter == Some(true)).then_some(value).ok_or(Absence::NotReported)
    }

    fn read_heartbeat(&mut self, heartbeat: Heartbeat) -> Vec<(Reading, Value)> {
        let [_, celsius, counter] = heartbeat.tail;
        if let Some(Heartbeat { tail: [.., earlier], .. }) = self.heartbeat.replace(heartbeat) {
            let count = |run: u8, goes_on: bool| if goes_on { run.saturating_add(1) } else { 0 };
            self.rises = count(self.rises, counter == earlier.wrapping_add(1));
            self.stands = count(self.stands, counter == earlier);
        }
        if self.rises >= PROOFS || self.stands >= PROOFS {
            self.has_counter = Some(self.rises > 0);
        }
        let Some(has_counter) = self.has_counter else { return Vec::new() };
        // Firmware without a temperature has 0 there.
        self.has_temperature = has_counter && (self.has_temperature || celsius != 0);
        let celsius = self.has_temperature.then_some(celsius.cast_signed().into());
        vec![(Reading::Temperature, celsius.ok_or(Absence::NotReported))]
    }

    fn read_estimates(&mut self, turns: f64, per_second: f64) -> Vec<(Reading, Value)> {
        let earlier = std::mem::replace(&mut self.turns, turns);
        let is_active = self.is_in_closed_loop();
        if self.has_counter == Some(false) && self.is_in(State::Idle) {
            self.idle_changes =
                if turns == earlier { 0 } else { self.idle_changes.saturating_add(1) };
            self.is_live_in_idle |= self.idle_changes >= PROOFS;
        }
        let has_dropped = (turns, per_second) == (0.0, 0.0) && earlier.abs() > NEAR_ZERO;
        if self.is_counting() || self.has_counter.is_none() {
            return Vec::new();
        } else if is_active && has_dropped && !self.is_live_in_idle {
            self.turns = earlier;
            return Vec::new();
        }
        let live = |value| (is_active || self.is_live_in_idle).then_some(value).ok_or(self.lack());
        let angle =
            (self.has_counter == Some(false)).then(|| (Reading::RotorAngle, live(turns * TAU)));
        let of_shaft =
            [(Reading::Position, live(turns * TAU)), (Reading::Speed, live(per_second * 60.0))];
        angle.into_iter().chain(of_shaft).collect()
    }

    fn read_count(&mut self, now: Instant, turns: f64) -> Vec<(Reading, Value)> {
        self.counts.retain(|(at, _)| now.since(*at) <= LONGEST_COUNTING_TIME);
        while self.counts.get(1).is_some_and(|(at, _)| now.since(*at) >= COUNTING_TIME) {
            self.counts.pop_front();
        }
        self.counts.push_back((now, turns));
        let mut values = vec![(Reading::RotorAngle, Ok(turns * TAU))];
        if self.is_counting() {
            let start = self.counts.front().filter(|(at, _)| now.since(*at) >= COUNTING_TIME);
            let rpm = start.map(|(at, from)| (turns - from) * 60.0 / now.since(*at).as_secs_f64());
            values.push((Reading::Position, Err(self.lack())));
            values.extend(rpm.map(|rpm| (Reading::Speed, Ok(rpm))));
        }
        values
    }
}

impl Gauge<Odrive> for OdriveGauge {
    fn note_request(&mut self, _: Instant, request: Request) -> Option<(Mode, f64, Duration)> {
        let (mode, target) = match request {
            Request::Speed(per_second) => (Mode::Speed, f64::from(per_second) * 60.0),
            Request::Position(turns) => (Mode::Position, f64::from(turns) * TAU),
            Request::SetState(state) => {
                self.is_leaving = state != State::ClosedLoop;
                return None;
            }
            _ => return None,
        };
        Some((mode, target, Duration::ZERO))
    }

    fn read(&mut self, now: Instant, reply: Reply) -> Vec<(Reading, Value)> {
        match reply {
            Reply::Heartbeat(heartbeat) => {
                // Whoever closes the loop next need not be us.
                self.is_leaving &= heartbeat.state == State::ClosedLoop as u8;
                self.read_heartbeat(heartbeat)
            }
            Reply::Version(_) => {
                self.is_live_in_idle = true;
                self.has_bus_current = true;
                self.has_wanted_current = true;
                Vec::new()
            }
            Reply::Estimates { turns, turns_per_second } => {
                self.read_estimates(turns, turns_per_second)
            }
            Reply::Count { turns } => self.read_count(now, turns),
            Reply::Current { wanted, measured } => {
                let is_off = self.is_in(State::Idle) || self.is_leaving;
                let live = |amperes| if is_off { Err(Absence::MotorOff) } else { Ok(amperes) };
                self.has_wanted_current |= wanted != 0.0;
                let wanted = self.if_reported(self.has_wanted_current, wanted).and_then(live);
                vec![(Reading::CurrentQ, live(measured)), (Reading::TargetCurrentQ, wanted)]
            }
            Reply::Bus { voltage, current } => {
                self.has_bus_current |= current != 0.0;
                let current = self.if_reported(self.has_bus_current, current);
                vec![
                    (Reading::Voltage, Ok(voltage)),
                    (Reading::BatteryCurrent, current),
                    (Reading::InputPower, current.map(|current| voltage * current)),
                ]
            }
            _ => Vec::new(),
        }
    }
}
