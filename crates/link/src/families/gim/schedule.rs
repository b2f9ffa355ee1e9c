//! Whose turn it is on the bus.
//!
//! Stops come first, then what cannot wait, then a run's targets of one moment. Of the other turns,
//! every second one goes to the armed driver whose speed is most overdue, if there is one.

use std::time::Duration;

use super::actuator::Actuator;
use crate::Instant;
use crate::driver::{Context, Volley};
use crate::time::millis;

/// Silent drivers together get about an eighth of the bus's time, and more while they owe a stop.
const SILENT_PAUSE: Duration = millis(400);
const SILENT_STOP_PAUSE: Duration = millis(100);

pub(super) enum Slot {
    Actuator(usize),
    /// This actuator may only ask for its speed.
    Speed(usize),
    /// This actuator sends its target.
    Target(usize),
    Scan,
    IdleUntil(Instant),
}

#[derive(Default)]
pub(super) struct Schedule {
    pub volley: Volley,
    /// `None` lets the next silent driver have its turn at once.
    silent_turn_at: Option<Instant>,
    silent_count: usize,
    /// The last turn went to a target or to the scan, so the next goes by waiting time.
    was_favoured: bool,
    /// The last turn went to an overdue speed, so the next goes to something else.
    was_speed: bool,
}

impl Schedule {
    /// Nothing but a stop goes out before `quiet_until`.
    pub fn next(
        &mut self,
        cx: &Context,
        actuators: &[Actuator],
        scanning: bool,
        quiet_until: Instant,
    ) -> Slot {
        let numbered = || actuators.iter().enumerate();
        let stops =
            numbered().filter_map(|(index, actuator)| Some((actuator.stop_urgency()?, index)));
        if let Some((_, index)) = stops.min() {
            return Slot::Actuator(index);
        }
        if let Some(index) = actuators.iter().position(Actuator::cannot_wait) {
            return Slot::Actuator(index);
        }
        while let Some(id) = self.volley.next() {
            let has_target = |it: &Actuator| it.id() == id && it.motion_request(cx.now).is_some();
            if let Some(index) = actuators.iter().position(has_target) {
                return Slot::Target(index);
            }
        }
        self.volley.note_other_turn();
        let waits = |actuator: &Actuator| self.volley.holds_back(actuator.id());
        // When one is back, the others probably are too.
        let silent_count = actuators.iter().filter(|actuator| actuator.is_silent()).count();
        if silent_count < std::mem::replace(&mut self.silent_count, silent_count) {
            self.silent_turn_at = None;
        }
        let due = |actuator: &Actuator| {
            let pause =
                if actuator.controller.needs_stop() { SILENT_STOP_PAUSE } else { SILENT_PAUSE };
            let rested = self
                .silent_turn_at
                .filter(|_| actuator.is_absent())
                .map_or(quiet_until, |turn| turn + pause);
            Some(actuator.due(cx, waits(actuator))?.max(rested).max(quiet_until))
        };
        let ready =
            numbered().filter(|(_, actuator)| due(actuator).is_some_and(|due| due <= cx.now));
        let longest_waiting = ready.min_by_key(|(_, actuator)| actuator.had_turn_at);
        let speeds =
            numbered().filter_map(|(index, actuator)| Some((actuator.speed_due()?, index)));
        let next_speed = speeds.min();
        let idle_until = (actuators.iter().filter_map(due))
            .chain(next_speed.map(|(due, _)| due))
            .fold(cx.now + SILENT_STOP_PAUSE, Instant::min);

        let target =
            actuators.iter().position(|it| it.motion_request(cx.now).is_some() && !waits(it));
        let favoured = target
            .map(Slot::Actuator)
            .or((scanning && quiet_until <= cx.now).then_some(Slot::Scan));
        let favoured = favoured.filter(|_| !self.was_favoured || longest_waiting.is_none());
        let may_ask_speed = !self.was_speed || (favoured.is_none() && longest_waiting.is_none());
        let speed = next_speed.filter(|(due, _)| may_ask_speed && *due <= cx.now);
        self.was_speed = speed.is_some();
        if let Some((_, index)) = speed {
            return Slot::Speed(index);
        }
        self.was_favoured = favoured.is_some();
        match (favoured, longest_waiting) {
            (Some(slot), _) => slot,
            (None, Some((index, actuator))) => {
                if actuator.is_silent() {
                    self.silent_turn_at = Some(cx.now);
                }
                Slot::Actuator(index)
            }
            (None, None) if self.volley.note_idle() => {
                self.next(cx, actuators, scanning, quiet_until)
            }
            (None, None) => Slot::IdleUntil(idle_until),
        }
    }
}
