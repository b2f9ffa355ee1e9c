use super::reply::float;
use crate::{OutOfRange, Unit};

const INT: u8 = 0;
const FLOAT: u8 = 1;
const GAIN: f64 = i32::MAX as f64;

macro_rules! items {
    ($($(#[$doc:meta])* $variant:ident: $kind:ident $id:literal, $name:literal, $unit:ident, $limits:expr;)*) => {
        /// A configuration item.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum Item { $($(#[$doc])* $variant),* }

        impl Item {
            /// The integers, then the floats.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// A stable name, fit for files.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// The unit of the item's values.
            pub fn unit(self) -> Unit {
                [$(Unit::$unit),*][self as usize]
            }

            /// The lowest and the highest value that can be written. The maker states none, so
            /// these only keep out nonsense. They do not make a value safe.
            pub fn limits(self) -> [f64; 2] {
                [$($limits),*][self as usize]
            }

            /// `ConfType` and `ConfID`.
            fn address(self) -> [u8; 2] {
                [$([$kind, $id]),*][self as usize]
            }
        }
    };
}

items! {
    /// Of the motor.
    PolePairs: INT 0x00, "pole_pairs", None, [1.0, 200.0];
    /// Of the motor.
    RatedCurrent: INT 0x01, "rated_current", Ampere, [1.0, 500.0];
    /// The maker does not say of which shaft.
    MaxSpeed: INT 0x02, "max_speed", Rpm, [1.0, 100_000.0];
    /// Of the motor.
    RatedVoltage: INT 0x06, "rated_voltage", Volt, [1.0, 200.0];
    /// The only item that needs a reboot.
    PwmFrequency: INT 0x07, "pwm_frequency", Hertz, [1000.0, 200_000.0];
    /// The default of [`Gain::CurrentKp`](super::Gain::CurrentKp).
    CurrentKp: INT 0x08, "current_kp", None, [0.0, GAIN];
    /// A gain's default.
    CurrentKi: INT 0x09, "current_ki", None, [0.0, GAIN];
    /// A gain's default.
    SpeedKp: INT 0x0C, "speed_kp", None, [0.0, GAIN];
    /// A gain's default.
    SpeedKi: INT 0x0D, "speed_ki", None, [0.0, GAIN];
    /// A gain's default.
    PositionKp: INT 0x0E, "position_kp", None, [0.0, GAIN];
    /// A gain's default.
    PositionKi: INT 0x0F, "position_ki", None, [0.0, GAIN];
    /// A gain's default.
    PositionKd: INT 0x10, "position_kd", None, [0.0, GAIN];
    /// Turns of the motor for one of the output shaft.
    GearRatio: INT 0x11, "gear_ratio", None, [1.0, 1000.0];
    /// The driver's ID, on RS485 too. Not 0, where the answer to the probe would equal its echo.
    CanId: INT 0x12, "can_id", None, [1.0, 2047.0];
    /// The ID that replies bear.
    HostId: INT 0x13, "host_id", None, [0.0, 2047.0];
    /// Of the output shaft, in 1/65536 turn. It may be signed or not.
    ZeroPosition: INT 0x14, "zero_position", None, [-32768.0, 65535.0];
    /// Of the output shaft, in 1/65536 turn. The only read-only item.
    PowerOffPosition: INT 0x15, "power_off_position", None, [-32768.0, 65535.0];
    /// The fault threshold.
    Overvoltage: INT 0x16, "overvoltage", Volt, [0.0, 200.0];
    /// The fault threshold.
    Undervoltage: INT 0x17, "undervoltage", Volt, [0.0, 200.0];
    /// In units of 100 kbit/s, by public measurements.
    CanBitrate: INT 0x18, "can_bitrate", HundredKilobitsPerSecond, [1.0, 10.0];
    /// A gain's default. This and the next three are integers, though the maker's table suggests
    /// not.
    FluxKp: INT 0x19, "flux_kp", None, [0.0, GAIN];
    /// A gain's default.
    FluxKi: INT 0x1A, "flux_ki", None, [0.0, GAIN];
    /// 0 is this protocol. 1 is MIT, where every CAN frame is a motion command.
    CanProtocol: INT 0x1C, "can_protocol", None, [0.0, 1.0];
    /// The fault threshold.
    Overtemperature: INT 0x20, "overtemperature", Celsius, [0.0, 250.0];
    /// `Rs`
    Resistance: FLOAT 0x00, "resistance", Ohm, [0.0, 1000.0];
    /// `Ls`
    Inductance: FLOAT 0x01, "inductance", Henry, [0.0, 1.0];
    /// As an rms voltage.
    BackEmf: FLOAT 0x02, "back_emf", VoltPerThousandRpm, [0.0, 10_000.0];
    /// Before the gear.
    TorqueConstant: FLOAT 0x03, "torque_constant", NewtonMetrePerAmpere, [0.0, 100.0];
    /// Of the current measurement.
    ShuntResistance: FLOAT 0x04, "shunt_resistance", Ohm, [0.0, 10.0];
    /// Of the current measurement.
    AmplifierGain: FLOAT 0x05, "amplifier_gain", None, [-1000.0, 1000.0];
}

impl Item {
    /// Whether it is a 32-bit float and not an integer.
    pub fn is_float(self) -> bool {
        self.address()[0] == FLOAT
    }

    /// Whether the driver accepts writes to it.
    pub fn is_writable(self) -> bool {
        self != Self::PowerOffPosition
    }

    /// Whether a write takes effect only after a reboot.
    pub fn needs_reboot(self) -> bool {
        self == Self::PwmFrequency
    }

    pub(super) fn after(self, command: u8) -> [u8; 3] {
        let [kind, id] = self.address();
        [command, kind, id]
    }

    pub(super) fn decode(self, data: [u8; 4]) -> Option<f64> {
        if self.is_float() { float(data) } else { Some(i32::from_le_bytes(data).into()) }
    }
}

/// An item with a value that is within its limits, and that its type can hold.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Setting(Item, f64);

impl Setting {
    /// Checks the limits, then rounds to the item's type.
    ///
    /// # Errors
    /// If `value` lies outside the item's [limits](Item::limits), or is NaN.
    pub fn new(item: Item, value: f64) -> Result<Self, OutOfRange> {
        let [min, max] = item.limits();
        let value = OutOfRange::check(value, min, max)?;
        Ok(Self(item, if item.is_float() { f64::from(value as f32) } else { libm::round(value) }))
    }

    /// Which item it sets.
    pub fn item(self) -> Item {
        self.0
    }

    /// Exactly what reading the item back should give.
    pub fn value(self) -> f64 {
        self.1
    }

    pub(super) fn bytes(self) -> [u8; 4] {
        if self.0.is_float() {
            (self.1 as f32).to_le_bytes()
        } else {
            (self.1 as i32).to_le_bytes()
        }
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Setting {
    fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let (item, value) = serde::Deserialize::deserialize(source)?;
        Self::new(item, value).map_err(serde::de::Error::custom)
    }
}
