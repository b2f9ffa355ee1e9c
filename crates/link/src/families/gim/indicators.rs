//! From the reply about an indicator to readings, live and in a recording.

use motorbench_protocol::gim::Answer;

use super::plausibility::{Course, Scale};
use super::{Indicator, ResultCode};
use crate::{Absence, Reading, Value};

/// In the order of the indicators.
pub(super) const READINGS: [Reading; Indicator::ALL.len()] = {
    use Reading::*;
    #[rustfmt::skip]
    let readings = [
        Voltage, Temperature, MotorTemperature, InputPower, CurrentA, CurrentB, CurrentC,
        CurrentAlpha, CurrentBeta, CurrentQ, CurrentD, TargetCurrentQ, TargetCurrentD, VoltageQ,
        VoltageD, VoltageAlpha, VoltageBeta, ElectricalAngle, RotorAngle, Position, Speed,
        OutputPower,
    ];
    readings
};

pub fn reading_of(indicator: Indicator) -> Reading {
    READINGS[indicator as usize]
}

/// What the reply says, whether or not the motor is started.
fn value_of(indicator: Indicator, reply: Result<Answer, ResultCode>) -> Value {
    match reply {
        Ok(Answer::Value(Some(value))) if value.abs() < Scale::of(indicator).largest => Ok(value),
        Ok(_) => Err(Absence::NoValue),
        Err(code) if code.is_unsupported() => Err(Absence::Unsupported),
        Err(_) => Err(Absence::Declined),
    }
}

/// Currents and phase voltages are updated only while the motor is started, and no request tells
/// whether it is. So they count while we have started it, or while Iq is seen to change.
#[derive(Default)]
pub(super) struct Indicators {
    is_started: bool,
    /// The last readings of Iq.
    amps: [Option<f64>; 4],
    courses: [Course; Indicator::ALL.len()],
}

impl Indicators {
    pub fn set_started(&mut self, is_started: bool) {
        if std::mem::replace(&mut self.is_started, is_started) && !is_started {
            self.amps = Default::default();
        }
    }

    /// Three different values, because a frozen one and a damaged copy of it make two.
    pub fn is_iq_changing(&self) -> bool {
        let is_new =
            |at: &usize| self.amps[*at].is_some() && !self.amps[..*at].contains(&self.amps[*at]);
        (0..self.amps.len()).filter(is_new).count() >= 3
    }

    pub fn expects(&self, indicator: Indicator, value: f64) -> bool {
        self.courses[indicator as usize].expects(Ok(value), Scale::of(indicator))
    }

    /// Whether this reply counts. If not, the indicator has to be asked for again.
    pub fn believes(
        &mut self,
        indicator: Indicator,
        reply: Result<Answer, ResultCode>,
        is_alarming: bool,
    ) -> bool {
        let course = &mut self.courses[indicator as usize];
        course.believes(value_of(indicator, reply), Scale::of(indicator), is_alarming)
    }

    /// The indicator's reading, and after Iq the torque.
    pub fn read(
        &mut self,
        indicator: Indicator,
        reply: Result<Answer, ResultCode>,
        per_amp: Option<f64>,
    ) -> Vec<(Reading, Value)> {
        let mut value = value_of(indicator, reply);
        if indicator == Indicator::CurrentQ {
            self.amps.rotate_right(1);
            self.amps[0] = value.ok();
        }
        let needs_start = (Indicator::CurrentA..=Indicator::VoltageBeta).contains(&indicator);
        if needs_start && !self.is_started && !self.is_iq_changing() {
            value = value.and(Err(Absence::MotorOff));
        }
        let torque = || {
            (Reading::Torque, value.and_then(|amps| Ok(amps * per_amp.ok_or(Absence::NoValue)?)))
        };
        [(reading_of(indicator), value)]
            .into_iter()
            .chain((indicator == Indicator::CurrentQ).then(torque))
            .collect()
    }
}
