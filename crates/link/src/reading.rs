use serde::{Deserialize, Serialize};

use crate::{Instant, Unit};

/// A controller's place on its bus; 0 where a port has only one.
pub type Address = u16;

macro_rules! readings {
    ($($variant:ident: $name:literal, $unit:ident, $decimals:literal;)*) => {
        /// A quantity that a controller reports. Tiles, tables and charts are built from this.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Reading { $($variant),* }

        impl Reading {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The reading's public name, as in `data-reading`.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            pub fn unit(self) -> Unit {
                [$(Unit::$unit),*][self as usize]
            }

            /// How many decimals are worth showing.
            pub fn decimals(self) -> usize {
                [$($decimals),*][self as usize]
            }
        }
    };
}

readings! {
    Speed: "speed", Rpm, 0;
    Voltage: "voltage", Volt, 1;
    CurrentQ: "current-q", Ampere, 1;
    CurrentD: "current-d", Ampere, 1;
    Temperature: "temperature", Celsius, 0;
    CapacitorTemperature: "temperature-capacitor", Celsius, 0;
    Signal: "signal", Microsecond, 0;
    BatteryVoltage: "battery-voltage", Volt, 1;
    BatteryCurrent: "current-dc", Ampere, 1;
    InputPower: "power", Watt, 0;
    ExternalTemperature: "temperature-external", Celsius, 0;
    Step: "step", Percent, 1;
    SetStep: "step-set", Percent, 1;
    Position: "position", Radian, 3;
    Torque: "torque", NewtonMetre, 2;
    MotorTemperature: "temperature-motor", Celsius, 0;
    OutputPower: "power-output", Watt, 0;
    CurrentA: "current-a", Ampere, 1;
    CurrentB: "current-b", Ampere, 1;
    CurrentC: "current-c", Ampere, 1;
    CurrentAlpha: "current-alpha", Ampere, 1;
    CurrentBeta: "current-beta", Ampere, 1;
    TargetCurrentQ: "current-q-target", Ampere, 1;
    TargetCurrentD: "current-d-target", Ampere, 1;
    VoltageQ: "voltage-q", Volt, 1;
    VoltageD: "voltage-d", Volt, 1;
    VoltageAlpha: "voltage-alpha", Volt, 1;
    VoltageBeta: "voltage-beta", Volt, 1;
    ElectricalAngle: "angle-electrical", Radian, 2;
    RotorAngle: "angle-rotor", Radian, 2;
    SpeedLimit: "speed-limit", Rpm, 0;
    MotorCurrentLimit: "current-limit", Ampere, 1;
    RegenCurrentLimit: "regen-limit", Ampere, 1;
    MaxSpeed: "speed-max", Rpm, 0;
    MaxCurrent: "current-max", Ampere, 1;
    HeatDerating: "derating-temperature", Percent, 0;
    UndervoltageDerating: "derating-undervoltage", Percent, 0;
    OvervoltageDerating: "derating-overvoltage", Percent, 0;
}

/// Why a reading has no number.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Absence {
    /// The controller sent something that is no number, or lies outside the documented range.
    NoValue,
    NotFitted,
    NotReported,
    /// The firmware does not know the reading.
    Unsupported,
    Declined,
    NeedsVoltageClass,
    NeedsSensor,
    SensorShorted,
    SensorOpen,
    FloatOrderUnknown,
    /// The controller marks this pulse width as not valid.
    InvalidSignal(u16),
    /// The word holds no believable value.
    RawWord(u16),
    /// The reading is measured only while the motor is started.
    MotorOff,
    NeedsGearRatio,
    /// The joint may have lost whole turns of its encoder.
    PoseUnknown,
}

pub type Value = Result<f64, Absence>;

/// The readings in one reply.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub address: Address,
    pub at: Instant,
    /// From this moment on the values are stale, unless newer ones have come.
    pub expires: Instant,
    pub values: Vec<(Reading, Value)>,
}
