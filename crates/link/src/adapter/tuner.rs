//! Sets a CAN adapter to its bit rate, and does so again when that is called for.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::can::{slcan, usbcan};

use super::Via;
use crate::time::millis;
use crate::{Bitrate, Instant};

const SET_UP_REPEAT: Duration = millis(350);

/// On a plain serial line it has nothing to send.
pub(crate) struct Tuner {
    via: Via,
    bitrate: Bitrate,
    /// What is left of the set-up.
    pending: VecDeque<Vec<u8>>,
    set_up_at: Instant,
    /// Changes of bit rate since a controller last answered.
    fruitless_changes: u32,
}

impl Tuner {
    pub fn new(now: Instant, via: Via, bitrate: Bitrate) -> Self {
        let mut tuner =
            Self { via, bitrate, pending: VecDeque::new(), set_up_at: now, fruitless_changes: 0 };
        tuner.set_up(now);
        tuner
    }

    pub fn bitrate(&self) -> Bitrate {
        self.bitrate
    }

    fn set_up(&mut self, now: Instant) {
        self.set_up_at = now;
        self.pending = match self.via {
            Via::Rs485 | Via::SocketCan => VecDeque::new(),
            Via::Slcan => slcan::set_up(self.bitrate).map(|line| line.to_vec()).into(),
            Via::UsbCan => [usbcan::set_up(self.bitrate).to_vec()].into(),
        };
    }

    /// The wait after each frame of the set-up. A USB-CAN-A is deaf for up to 100 ms.
    fn pause(&self) -> Duration {
        millis(if self.via == Via::UsbCan { 120 } else { 20 })
    }

    /// Whether the adapter stores its set-up, so that each one may wear its flash.
    fn stores_set_up(&self) -> bool {
        self.via == Via::UsbCan
    }

    /// How long the adapter still needs before it can take a frame for the bus.
    pub fn time_left(&self) -> Duration {
        self.pause() * self.pending.len() as u32
    }

    /// The next frame of the set-up, and the wait after it.
    pub fn next_frame(&mut self) -> Option<(Vec<u8>, Duration)> {
        Some((self.pending.pop_front()?, self.pause()))
    }

    pub fn change_to(&mut self, now: Instant, bitrate: Bitrate) {
        self.bitrate = bitrate;
        self.fruitless_changes = self.fruitless_changes.saturating_add(1);
        self.set_up(now);
    }

    pub fn note_answer(&mut self) {
        self.fruitless_changes = 0;
    }

    /// Where each change may wear the adapter, changes that find nobody become ever rarer.
    pub fn may_change(&self, now: Instant) -> bool {
        let wait = SET_UP_REPEAT * ((1 << self.fruitless_changes.min(20)) / 4);
        !self.stores_set_up() || now.since(self.set_up_at) >= wait
    }

    /// An adapter that has passed nothing on since `heard_at` may have missed its set-up, because
    /// some restart when their port is opened.
    pub fn repeat_if_deaf(&mut self, now: Instant, heard_at: Instant) {
        if !self.stores_set_up() && now.since(heard_at.max(self.set_up_at)) >= SET_UP_REPEAT {
            self.set_up(now);
        }
    }
}
