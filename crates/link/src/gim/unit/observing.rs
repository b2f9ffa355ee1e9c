//! What a driver's replies say about its faults and its shaft.

use motorbench_protocol::gim::{Answer, Request};

use super::Unit;
use crate::driver::Context;
use crate::gim::motion::{STANDSTILL_RPM, Setpoint};
use crate::gim::{Feedback, Indicator, Reply, ResultCode, reading_of};
use crate::{Absence, DriveState, Fault, Reading, Severity, StopReason, Value};

/// A float beyond this is a damaged one.
const WILDEST_VALUE: f64 = 1e7;

impl Unit {
    pub(super) fn observe(&mut self, cx: &mut Context, request: Request, reply: Reply) {
        let per_amp = self.registers.torque_per_amp();
        match (request, reply) {
            (_, Some(Ok(Answer::Faults(bits)))) => self.controller.set_faults(cx, faults(bits)),
            // Even this may be declined until a fault is acknowledged.
            (Request::Faults, Some(Err(code))) if !code.is_unsupported() => {
                let declining = Fault { code: "declining".into(), severity: Severity::SwitchedOff };
                self.controller.set_faults(cx, vec![declining]);
            }
            (_, Some(Ok(Answer::Feedback(feedback)))) => {
                self.feedback = Some(Feedback {
                    temperature: feedback.temperature,
                    position: feedback.position,
                    speed: feedback.speed,
                    torque: per_amp.map(|per_amp| per_amp * feedback.current),
                });
            }
            (Request::Indicator(indicator), Some(reply)) => {
                let values = indicated(indicator, reply, per_amp);
                let value = values[0].1;
                if let [_, (_, torque)] = values[..] {
                    self.shaft.torque = torque.ok();
                }
                cx.sample(self.id(), self.poller.period(indicator), values);
                self.watch_shaft(cx, indicator, value.ok());
            }
            _ => {}
        }
    }

    fn watch_shaft(&mut self, cx: &mut Context, indicator: Indicator, value: Option<f64>) {
        match indicator {
            Indicator::Position => self.shaft.position = value,
            Indicator::Speed => self.shaft.speed = value,
            _ => {}
        }
        if let Some(speed) = value.filter(|_| indicator == Indicator::Speed && self.may_coast) {
            self.controller.observe_speed(cx, speed, STANDSTILL_RPM);
            self.may_coast =
                speed.abs() > STANDSTILL_RPM || self.controller.drive() != DriveState::Stopped;
        }
        let limits = self.limits();
        if let Ok(Setpoint::Motion(motion)) = self.controller.setpoint_mut()
            && motion.breaks_limit(cx.now, indicator, self.shaft, limits)
        {
            self.controller.disarm(cx, StopReason::LimitBroken);
        }
    }
}

/// The indicator's reading, and after Iq the torque.
pub(in crate::gim) fn indicated(
    indicator: Indicator,
    reply: Result<Answer, ResultCode>,
    per_amp: Option<f64>,
) -> Vec<(Reading, Value)> {
    let value = match reply {
        Ok(Answer::Value(Some(value))) if value.abs() < WILDEST_VALUE => Ok(value),
        Ok(_) => Err(Absence::NoValue),
        Err(code) if code.is_unsupported() => Err(Absence::Unsupported),
        Err(_) => Err(Absence::Declined),
    };
    let torque =
        || (Reading::Torque, value.and_then(|amps| Ok(amps * per_amp.ok_or(Absence::NoValue)?)));
    [(reading_of(indicator), value)]
        .into_iter()
        .chain((indicator == Indicator::CurrentQ).then(torque))
        .collect()
}

/// The maker says that any fault stops the motor.
pub(in crate::gim) fn faults(bits: u8) -> Vec<Fault> {
    let set = (0..8).map(|bit| 1 << bit).filter(|mask| bits & mask != 0);
    set.map(|mask: u8| Fault { code: format!("{mask:#04x}"), severity: Severity::SwitchedOff })
        .collect()
}
