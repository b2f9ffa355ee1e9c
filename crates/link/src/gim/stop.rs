//! Stop Control, then Stop Motor, until the driver shows that it has stopped.

use motorbench_protocol::gim::{Answer, Request};

use super::motion::STANDSTILL_RPM;
use super::{Indicator, Reply};

const NO_CURRENT_AMPS: f64 = 0.2;

/// A driver may decline Stop Motor because it has a fault, or is stopped already. The three reads
/// after it tell those cases from a motor that runs on.
const SEQUENCE: [Request; 5] = [
    Request::StopControl,
    Request::StopMotor,
    Request::Faults,
    Request::Indicator(Indicator::Speed),
    Request::Indicator(Indicator::CurrentQ),
];

#[derive(Default)]
pub(super) struct Stopper {
    at: usize,
    /// Requests since the stop was demanded.
    sent: u8,
}

impl Stopper {
    /// Its rank among the stops that have not been sent in full yet.
    pub fn urgency(&self) -> Option<u8> {
        (self.sent < 2).then_some(self.sent)
    }

    pub fn is_between_rounds(&self) -> bool {
        self.at == 0 && self.sent > 0
    }

    pub fn take_request(&mut self) -> Request {
        self.sent = self.sent.saturating_add(1);
        SEQUENCE[self.at]
    }

    /// Returns whether the stop is confirmed.
    pub fn take_reply(&mut self, reply: Reply) -> bool {
        let (confirmed, go_on) = match (self.at, reply) {
            (0, _) | (1, Some(Err(_))) | (2, Some(Ok(Answer::Faults(0)))) => (false, true),
            (1 | 2, Some(Ok(_))) => (true, false),
            (3, Some(Ok(Answer::Value(Some(rpm))))) => (false, rpm.abs() < STANDSTILL_RPM),
            (4, Some(Ok(Answer::Value(Some(amps))))) => (amps.abs() < NO_CURRENT_AMPS, false),
            _ => (false, false),
        };
        self.at = if go_on { self.at + 1 } else { 0 };
        confirmed
    }
}
