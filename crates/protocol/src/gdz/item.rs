//! A driver's settings, and where each lies in its block.

use crate::{OutOfRange, Unit};

/// The settings that are read and written together on RS485.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Block {
    /// The motor's data.
    Motor,
    /// The gains and limits of the control loops.
    Loops,
    /// The encoder, the lines and the protection.
    Settings,
}

impl Block {
    /// In the order in which to write them, because the last can cut the link.
    pub const ALL: [Self; 3] = [Self::Motor, Self::Loops, Self::Settings];

    pub(super) fn len(self) -> usize {
        [30, 24, 16][self as usize]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    /// An unsigned number of this many bytes, of which this many make one unit.
    Counted(usize, f64),
    Float,
}

const BYTE: Encoding = Encoding::Counted(1, 1.0);
const FLOAT: Encoding = Encoding::Float;
const HUNDREDTHS: Encoding = Encoding::Counted(2, 100.0);

macro_rules! items {
    ($($variant:ident: $name:literal, $block:ident[$at:literal], $encoding:expr, $unit:ident,
        $min:literal..=$max:literal;)*) => {
        /// One of a driver's settings.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum Item {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Item {
            /// Every item.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in files, which never changes.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// The block that holds it.
            pub fn block(self) -> Block {
                [$(Block::$block),*][self as usize]
            }

            /// The unit of its value.
            pub fn unit(self) -> Unit {
                [$(Unit::$unit),*][self as usize]
            }

            /// The lowest and the highest value. They keep out nonsense, and make no value safe.
            pub fn limits(self) -> [f64; 2] {
                [$([$min as f64, $max as f64]),*][self as usize]
            }

            pub(super) fn place(self) -> (usize, Encoding) {
                [$(($at, $encoding)),*][self as usize]
            }
        }
    };
}

items! {
    PolePairs: "pole_pairs", Motor[16], BYTE, None, 1..=255;
    Resistance: "resistance", Motor[17], FLOAT, Ohm, 0..=1000;
    Inductance: "inductance", Motor[21], FLOAT, Millihenry, 0..=1000;
    TorqueConstant: "torque_constant", Motor[25], FLOAT, NewtonMetrePerAmpere, 0..=100;
    GearRatio: "gear_ratio", Motor[29], BYTE, None, 1..=255;
    PositionKp: "position_kp", Loops[0], FLOAT, None, 0..=100_000;
    PositionKi: "position_ki", Loops[4], FLOAT, None, 0..=100_000;
    TopSpeed: "top_speed", Loops[8], Encoding::Counted(4, 100.0), Rpm, 0.01..=100_000;
    SpeedKp: "speed_kp", Loops[12], FLOAT, None, 0..=100_000;
    SpeedKi: "speed_ki", Loops[16], FLOAT, None, 0..=100_000;
    TopCurrent: "top_current", Loops[20], Encoding::Counted(4, 1000.0), Ampere, 0.001..=500;
    EncoderType: "encoder_type", Settings[0], BYTE, None, 0..=5;
    EncoderReversed: "encoder_reversed", Settings[1], BYTE, None, 0..=1;
    SecondEncoder: "second_encoder", Settings[2], BYTE, None, 0..=1;
    SpeedFilter: "speed_filter", Settings[3], BYTE, Percent, 1..=100;
    Address: "address", Settings[4], BYTE, None, 1..=254;
    SerialRate: "rs485_rate", Settings[5], BYTE, None, 0..=6;
    CanRate: "can_rate", Settings[6], BYTE, None, 0..=4;
    Canopen: "canopen", Settings[7], BYTE, None, 0..=1;
    MaxVoltage: "max_voltage", Settings[8], HUNDREDTHS, Volt, 0..=655;
    VoltageTime: "voltage_time", Settings[10], BYTE, Second, 0..=255;
    MaxBusCurrent: "max_bus_current", Settings[11], HUNDREDTHS, Ampere, 0..=655;
    CurrentTime: "current_time", Settings[13], BYTE, Second, 0..=255;
    MaxTemperature: "max_temperature", Settings[14], BYTE, Celsius, 0..=255;
    TemperatureTime: "temperature_time", Settings[15], BYTE, Second, 0..=255;
}

impl Item {
    /// The gains, in the order of their commands on CAN.
    pub const GAINS: [Self; 4] = [Self::PositionKp, Self::PositionKi, Self::SpeedKp, Self::SpeedKi];

    /// Whether its value can have decimals. Such a value has the 32 bits of a float.
    pub fn is_float(self) -> bool {
        self.place().1 != BYTE
    }
}

/// An item with a value that it can hold.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "(Item, f64)", into = "(Item, f64)"))]
pub struct Setting {
    item: Item,
    value: f64,
}

impl Setting {
    /// Rounds `value` to what the driver can hold, so that it reads back the same.
    ///
    /// # Errors
    /// If it lies outside the item's [limits](Item::limits).
    pub fn new(item: Item, value: f64) -> Result<Self, OutOfRange> {
        let [min, max] = item.limits();
        let value = OutOfRange::check(value, min, max)?;
        let value = match item.place().1 {
            Encoding::Counted(_, per_unit) => libm::round(value * per_unit) / per_unit,
            Encoding::Float => value,
        };
        Ok(Self { item, value: f64::from(value as f32) })
    }

    /// What is set.
    pub fn item(self) -> Item {
        self.item
    }

    /// In the item's [unit](Item::unit).
    pub fn value(self) -> f64 {
        self.value
    }
}

impl TryFrom<(Item, f64)> for Setting {
    type Error = OutOfRange;

    fn try_from((item, value): (Item, f64)) -> Result<Self, OutOfRange> {
        Self::new(item, value)
    }
}

impl From<Setting> for (Item, f64) {
    fn from(setting: Setting) -> Self {
        (setting.item, setting.value)
    }
}
