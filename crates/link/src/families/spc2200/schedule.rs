//! Whose turn it is on the bus.
//!
//! The controller that has waited longest goes next. Armed ones must be refreshed within their
//! time-out, so while one of them is overdue, all other work gets only one turn per round.

use std::time::Duration;

use super::station::Station;
use crate::Instant;
use crate::driver::Context;
use crate::time::millis;

/// The longest exchange: 6 ms on the wire, 20 ms of reply delay, and an FTDI adapter's 16 ms.
pub(super) const PATIENCE: Duration = millis(50);
const OVERDUE: Duration = millis(100);
/// Silent controllers together get a tenth of the bus's time.
const SILENT_PAUSE: Duration = millis(500);

/// The longest that one of `armed` controllers waits for a refresh: until it is overdue, then for
/// the exchange in flight, the other armed ones, and one turn of other work.
pub(super) fn longest_wait(armed: usize) -> Duration {
    OVERDUE + PATIENCE * (armed as u32 + 1)
}

pub(super) enum Slot {
    Station(usize),
    Scan,
    IdleUntil(Instant),
}

#[derive(Default)]
pub(super) struct Schedule {
    other_work_at: Option<Instant>,
    next_silent_turn: Instant,
    silent_count: usize,
    scanned_last: bool,
}

impl Schedule {
    pub fn next(&mut self, cx: &Context, stations: &[Station], scanning: bool) -> Slot {
        if let Some(index) = stations.iter().position(Station::is_urgent) {
            return Slot::Station(index);
        }
        let only_armed = stations.iter().any(|station| {
            station.controller.is_armed()
                && cx.now.since(station.asked_at) >= OVERDUE
                && self.other_work_at >= Some(station.asked_at)
        });
        // When one is back, the others probably are too.
        let silent_count = stations.iter().filter(|station| station.is_silent()).count();
        if silent_count < std::mem::replace(&mut self.silent_count, silent_count) {
            self.next_silent_turn = cx.now;
        }
        let all_silent = silent_count == stations.len();
        let due = |station: &Station| match station.is_silent() && !all_silent {
            true => station.due(cx).max(self.next_silent_turn),
            false => station.due(cx),
        };
        let ready = stations.iter().enumerate().filter(|(_, station)| {
            if only_armed { station.controller.is_armed() } else { due(station) <= cx.now }
        });
        let longest_waiting = ready.min_by_key(|(_, station)| station.asked_at);

        self.scanned_last =
            scanning && !only_armed && (!self.scanned_last || longest_waiting.is_none());
        match longest_waiting {
            _ if self.scanned_last => {
                self.other_work_at = Some(cx.now);
                Slot::Scan
            }
            Some((index, station)) => {
                if !station.controller.is_armed() {
                    self.other_work_at = Some(cx.now);
                }
                if station.is_silent() {
                    self.next_silent_turn = cx.now + SILENT_PAUSE;
                }
                Slot::Station(index)
            }
            None => Slot::IdleUntil(stations.iter().map(due).fold(cx.now + OVERDUE, Instant::min)),
        }
    }
}
