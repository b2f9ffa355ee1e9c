use serde::{Deserialize, Serialize};

use crate::{Address, Instant};

macro_rules! readings {
    ($($variant:ident: $name:literal, $unit:literal, $decimals:literal;)*) => {
        /// A quantity that a controller reports. Tiles, tables and charts are built from this.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        pub enum Reading { $($variant),* }

        impl Reading {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its public name, as in `data-reading`.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            pub fn unit(self) -> &'static str {
                [$($unit),*][self as usize]
            }

            /// How many decimals are worth showing.
            pub fn decimals(self) -> usize {
                [$($decimals),*][self as usize]
            }
        }
    };
}

readings! {
    Speed: "speed", "rpm", 0;
    Voltage: "voltage", "V", 1;
    CurrentQ: "current-q", "A", 1;
    CurrentD: "current-d", "A", 1;
    Temperature: "temperature", "°C", 0;
    CapacitorTemperature: "temperature-capacitor", "°C", 0;
    Signal: "signal", "µs", 0;
    BatteryVoltage: "battery-voltage", "V", 1;
    BatteryCurrent: "current-dc", "A", 1;
    InputPower: "power", "W", 0;
    ExternalTemperature: "temperature-external", "°C", 0;
    Step: "step", "%", 1;
    SetStep: "step-set", "%", 1;
    Position: "position", "rad", 3;
    Torque: "torque", "N·m", 2;
    MotorTemperature: "temperature-motor", "°C", 0;
    OutputPower: "power-output", "W", 0;
    CurrentA: "current-a", "A", 1;
    CurrentB: "current-b", "A", 1;
    CurrentC: "current-c", "A", 1;
    CurrentAlpha: "current-alpha", "A", 1;
    CurrentBeta: "current-beta", "A", 1;
    TargetCurrentQ: "current-q-target", "A", 1;
    TargetCurrentD: "current-d-target", "A", 1;
    VoltageQ: "voltage-q", "V", 1;
    VoltageD: "voltage-d", "V", 1;
    VoltageAlpha: "voltage-alpha", "V", 1;
    VoltageBeta: "voltage-beta", "V", 1;
    ElectricalAngle: "angle-electrical", "rad", 2;
    RotorAngle: "angle-rotor", "rad", 2;
    SpeedLimit: "speed-limit", "rpm", 0;
    MotorCurrentLimit: "current-limit", "A", 1;
    RegenCurrentLimit: "regen-limit", "A", 1;
    MaxSpeed: "speed-max", "rpm", 0;
    MaxCurrent: "current-max", "A", 1;
    HeatDerating: "derating-temperature", "%", 0;
    UndervoltageDerating: "derating-undervoltage", "%", 0;
    OvervoltageDerating: "derating-overvoltage", "%", 0;
}

/// Why a reading has no number.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Absence {
    /// The controller sent something that is no number, or lies outside the documented range.
    NoValue,
    NotFitted,
    NotReported,
    /// The firmware does not know it.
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
    /// It is measured only while the motor is started.
    MotorOff,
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
