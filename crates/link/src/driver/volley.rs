//! Sends the setpoints of one moment back to back.

use std::collections::VecDeque;

use crate::Address;

/// For each setpoint, this many turns go to other work before the next volley, unless the line falls
/// idle sooner. So a run that fills the line leaves no limit unwatched.
const PAUSE_PER_SETPOINT: usize = 2;

#[derive(Default)]
pub(crate) struct Volley {
    waiting: Vec<Address>,
    under_way: VecDeque<Address>,
    pause: usize,
}

impl Volley {
    pub fn add(&mut self, addresses: &[Address]) {
        for address in addresses {
            if !self.waiting.contains(address) {
                self.waiting.push(*address);
            }
        }
    }

    /// The controller whose setpoint goes next, if any.
    pub fn next(&mut self) -> Option<Address> {
        if self.under_way.is_empty() && self.pause == 0 {
            self.under_way.extend(self.waiting.drain(..));
            self.pause = PAUSE_PER_SETPOINT * self.under_way.len();
        }
        self.under_way.pop_front()
    }

    /// Whether this controller's setpoint has to wait for the next volley.
    pub fn holds_back(&self, address: Address) -> bool {
        self.waiting.contains(&address)
    }

    pub fn note_other_turn(&mut self) {
        self.pause = self.pause.saturating_sub(1);
    }

    /// There is no other work. Returns whether a volley can go now.
    pub fn note_idle(&mut self) -> bool {
        self.pause = 0;
        !self.waiting.is_empty()
    }
}
