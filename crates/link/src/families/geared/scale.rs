//! From the shaft that a driver counts to the output shaft.

use crate::actuator::{GearRatio, Mode};
use crate::{Absence, Reading, Value};

#[derive(Clone, Copy, Default)]
pub(crate) struct Scale {
    pub ratio: Option<GearRatio>,
    /// In N·m/A, at the shaft that the driver counts.
    pub torque_constant: Option<f64>,
}

impl Scale {
    /// How many of the driver's rpm, rad or A make one rpm, rad or N·m at the output.
    pub fn factor(self, mode: Mode) -> Value {
        let ratio = self.ratio.ok_or(Absence::NeedsGearRatio)?.get();
        match mode {
            Mode::Speed | Mode::Position => Ok(ratio),
            Mode::Torque => Ok(1.0 / (self.torque_constant.ok_or(Absence::NoValue)? * ratio)),
        }
    }

    /// A gauge gives the speed and the position as counted, and the torque in A.
    pub fn apply(self, mut values: Vec<(Reading, Value)>) -> Vec<(Reading, Value)> {
        for (reading, value) in &mut values {
            let mode = Mode::ALL.into_iter().find(|mode| mode.channel().reading() == *reading);
            let factor = mode.map_or(Ok(1.0), |mode| self.factor(mode));
            *value = factor.and_then(|factor| {
                Some((*value)? / factor).filter(|it| it.is_finite()).ok_or(Absence::NoValue)
            });
        }
        values
    }
}
