//! Stop Control, then Stop Motor, until the driver shows that it has stopped.

use motorbench_protocol::gim::{Answer, Request};

use super::motion::STANDSTILL_RPM;
use super::{Indicator, Reply};

const NO_CURRENT_AMPS: f64 = 0.2;

#[derive(Clone, Copy, Default, PartialEq)]
enum Step {
    #[default]
    StopControl,
    StopMotor,
    /// The acknowledgement can equal the request. The answer to the probe shows that it was no echo.
    Probe,
    /// A driver may decline Stop Motor because it has a fault, or is stopped already. These three
    /// tell those cases from a motor that runs on.
    ReadFaults,
    ReadSpeed,
    ReadCurrent,
}

#[derive(Default)]
pub(super) struct Stopper {
    step: Step,
    /// Requests since the stop was demanded.
    sent: u8,
}

impl Stopper {
    /// Its rank among the stops that have not been sent in full yet.
    pub fn urgency(&self) -> Option<u8> {
        (self.sent < 2).then_some(self.sent)
    }

    pub fn is_between_rounds(&self) -> bool {
        self.step == Step::StopControl && self.sent > 0
    }

    pub fn take_request(&mut self) -> Request {
        self.sent = self.sent.saturating_add(1);
        match self.step {
            Step::StopControl => Request::StopControl,
            Step::StopMotor => Request::StopMotor,
            Step::Probe => Request::PROBE,
            Step::ReadFaults => Request::Faults,
            Step::ReadSpeed => Request::Indicator(Indicator::Speed),
            Step::ReadCurrent => Request::Indicator(Indicator::CurrentQ),
        }
    }

    /// Returns whether the stop is confirmed. To a look-alike the three reads are writes, so they
    /// need a driver that `is_verified`.
    pub fn take_reply(&mut self, reply: Reply, is_verified: bool) -> bool {
        let is_below = |limit: f64| matches!(reply, Some(Ok(Answer::Value(Some(value)))) if value.abs() < limit);
        self.step = match (self.step, reply) {
            (Step::StopControl, _) => Step::StopMotor,
            (Step::StopMotor, Some(Ok(_))) => Step::Probe,
            (Step::StopMotor, Some(Err(_))) if is_verified => Step::ReadFaults,
            (Step::ReadFaults, Some(Ok(Answer::Faults(0)))) => Step::ReadSpeed,
            (Step::ReadSpeed, _) if is_below(STANDSTILL_RPM) => Step::ReadCurrent,
            (Step::Probe, Some(_)) | (Step::ReadFaults, Some(Ok(_))) => return true,
            (Step::ReadCurrent, _) if is_below(NO_CURRENT_AMPS) => return true,
            _ => Step::StopControl,
        };
        false
    }
}
