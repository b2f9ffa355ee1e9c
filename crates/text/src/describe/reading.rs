use motorbench_link::{Absence, Reading, Value};

use crate::units::Conversion;
use crate::{label, t};

pub fn reading(reading: Reading) -> &'static str {
    label("reading", reading.name())
}

pub fn absence(absence: Absence) -> String {
    match absence {
        Absence::NoValue => t!("absence-no-value").into(),
        Absence::NotFitted => t!("absence-not-fitted").into(),
        Absence::NeedsVoltageClass => t!("absence-needs-voltage-class").into(),
        Absence::PoseUnknown => t!("absence-pose-unknown").into(),
        Absence::NeedsGearRatio => t!("absence-needs-gear-ratio").into(),
        Absence::NotReported => t!("absence-not-reported").into(),
        Absence::Unsupported => t!("absence-unsupported").into(),
        Absence::MotorOff => t!("absence-motor-off").into(),
        Absence::Declined => t!("absence-declined").into(),
        Absence::NeedsSensor => t!("absence-needs-sensor").into(),
        Absence::SensorShorted => t!("absence-sensor-shorted").into(),
        Absence::SensorOpen => t!("absence-sensor-open").into(),
        Absence::FloatOrderUnknown => t!("absence-float-order-unknown").into(),
        Absence::InvalidSignal(width) => t!("absence-invalid-signal", width),
        Absence::RawWord(word) => t!("absence-raw-word", word = format!("0x{word:04X}")),
    }
}

pub fn value(reading: Reading, value: Value) -> String {
    match value {
        Ok(value) => Conversion::of(reading.unit()).amount(value, reading.decimals()),
        Err(absence) => self::absence(absence),
    }
}
