//! Stop Control, then Stop Motor, until the driver shows that it has stopped.

use motorbench_protocol::gim::{Answer, Request};

use super::Indicator;
use super::matcher::Reply;
use crate::actuator::STANDSTILL_RPM;

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    StopControl,
    StopMotor,
    /// The acknowledgement can equal the request. The answer to the probe shows that it was no
    /// echo.
    Probe,
    /// A driver may decline Stop Motor because it has a fault, or is stopped already. These reads
    /// tell those cases from a motor that runs on. Each is made twice, because one may be damaged.
    /// Iq would tell nothing: a stopped driver may keep its last value.
    ReadFaults,
    RereadFaults,
    ReadSpeed,
    RereadSpeed,
}

#[derive(Default)]
pub(super) struct StopSequence {
    step: Stage,
    /// Requests since the stop was demanded.
    sent: u8,
}

impl StopSequence {
    /// This stop's rank among the stops that have not been sent in full yet.
    pub fn urgency(&self) -> Option<u8> {
        (self.sent < 2).then_some(self.sent)
    }

    pub fn is_between_rounds(&self) -> bool {
        self.step == Stage::StopControl && self.sent > 0
    }

    pub fn take_request(&mut self) -> Request {
        self.sent = self.sent.saturating_add(1);
        match self.step {
            Stage::StopControl => Request::StopControl,
            Stage::StopMotor => Request::StopMotor,
            Stage::Probe => Request::PROBE,
            Stage::ReadFaults | Stage::RereadFaults => Request::Faults,
            Stage::ReadSpeed | Stage::RereadSpeed => Request::Indicator(Indicator::Speed),
        }
    }

    /// Returns whether the stop is confirmed. To a look-alike the reads are writes, so they
    /// need a driver that `is_verified`.
    pub fn take_reply(&mut self, reply: Reply, is_verified: bool) -> bool {
        let stands =
            matches!(reply, Some(Ok(Answer::Value(Some(rpm)))) if rpm.abs() < STANDSTILL_RPM);
        self.step = match (self.step, reply) {
            (Stage::StopControl, _) => Stage::StopMotor,
            (Stage::StopMotor, Some(Ok(_))) => Stage::Probe,
            (Stage::StopMotor, Some(Err(_))) if is_verified => Stage::ReadFaults,
            (Stage::ReadFaults | Stage::RereadFaults, Some(Ok(Answer::Faults(0)))) => {
                Stage::ReadSpeed
            }
            (Stage::ReadFaults, Some(Ok(_))) => Stage::RereadFaults,
            (Stage::ReadSpeed, _) if stands => Stage::RereadSpeed,
            (Stage::Probe, Some(_)) | (Stage::RereadFaults, Some(Ok(_))) => return true,
            (Stage::RereadSpeed, _) if stands => return true,
            _ => Stage::StopControl,
        };
        false
    }
}
