//! What to do when a driver has answered a command that we never sent.
//!
//! Either the request or the reply was damaged, and mostly nothing tells which. So each remedy is
//! one that also suits a driver that did as it was asked.

use motorbench_protocol::gim::{Answer, Mistake, Request};

use super::Actuator;
use crate::StopReason;
use crate::driver::Context;
use crate::families::gim::Notice;
use crate::families::gim::matcher::Misheard;

impl Actuator {
    pub(super) fn take_mistake(&mut self, cx: &mut Context, request: Request, misheard: Misheard) {
        // No other command's reply holds the very value that this poll was expected to bring.
        if let (Request::Indicator(indicator), Some(Ok(Answer::Value(Some(value))))) =
            (request, misheard.as_asked)
            && value != 0.0
            && self.indicators.expects(indicator, value)
        {
            return;
        }
        let Misheard { mistake, .. } = misheard;
        self.notify(cx, Notice::Misheard(mistake));
        let is_armed = self.controller.is_armed();
        let must_stop = match (mistake, self.controller.sequence()) {
            (Mistake::Acknowledgement, _) => false,
            // The limits and the control loops may rest on other values now.
            (Mistake::Reset | Mistake::Setting, _) => is_armed,
            (Mistake::Calibration, _) | (Mistake::Start | Mistake::UnknownCalibration, Err(_)) => {
                true
            }
            (Mistake::Stop | Mistake::Target, Err(_)) => is_armed,
            (_, Ok(sequence)) => {
                if matches!(mistake, Mistake::Stop | Mistake::UnknownCalibration) {
                    sequence.restart(mistake == Mistake::UnknownCalibration);
                }
                sequence.repeat(cx.now, &self.joint);
                false
            }
        };
        if must_stop {
            self.demand_stop(cx, StopReason::Misheard);
        }
        match mistake {
            Mistake::Reset => self.follow(cx, Request::ResetConfiguration),
            Mistake::Setting => self.registers.reload(),
            Mistake::Calibration => self.has_calibrated = true,
            _ => {}
        }
    }
}
