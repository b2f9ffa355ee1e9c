//! Units of measure.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use strum::{EnumString, IntoStaticStr};

use crate::run::Channel;
use crate::{gim, spc2200};

/// A unit of measure. Files and scripts get its [symbol](Self::symbol), in every language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, EnumString, IntoStaticStr)]
pub enum Unit {
    /// A plain number, or one for which the maker gives no unit.
    #[default]
    #[strum(serialize = "")]
    None,
    #[strum(serialize = "A")]
    Ampere,
    #[strum(serialize = "baud")]
    Baud,
    #[strum(serialize = "°C")]
    Celsius,
    #[strum(serialize = "°")]
    Degree,
    #[strum(serialize = "H")]
    Henry,
    #[strum(serialize = "Hz")]
    Hertz,
    #[strum(serialize = "× 100 kbit/s")]
    HundredKilobitsPerSecond,
    #[strum(serialize = "K")]
    Kelvin,
    #[strum(serialize = "µs")]
    Microsecond,
    #[strum(serialize = "ms")]
    Millisecond,
    #[strum(serialize = "N·m")]
    NewtonMetre,
    #[strum(serialize = "N·m/A")]
    NewtonMetrePerAmpere,
    #[strum(serialize = "Ω")]
    Ohm,
    #[strum(serialize = "%")]
    Percent,
    #[strum(serialize = "/s")]
    PerSecond,
    #[strum(serialize = "rad")]
    Radian,
    #[strum(serialize = "rad/s")]
    RadianPerSecond,
    #[strum(serialize = "rpm")]
    Rpm,
    #[strum(serialize = "s")]
    Second,
    #[strum(serialize = "turns")]
    Turn,
    #[strum(serialize = "V")]
    Volt,
    #[strum(serialize = "V/krpm")]
    VoltPerThousandRpm,
    #[strum(serialize = "W")]
    Watt,
}

impl Unit {
    pub fn symbol(self) -> &'static str {
        self.into()
    }
}

/// These name their units by symbol, because `protocol` does.
macro_rules! from_symbol {
    ($($quantity:ty),*) => {
        $(impl From<$quantity> for Unit {
            fn from(quantity: $quantity) -> Self {
                quantity.unit().parse().unwrap_or_default()
            }
        })*
    };
}

from_symbol!(Channel, gim::Item, gim::Mode, spc2200::Setting);

impl Serialize for Unit {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        target.serialize_str(self.symbol())
    }
}

impl<'de> Deserialize<'de> for Unit {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        String::deserialize(source)?.parse().map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Family;

    #[test]
    fn every_symbol_of_a_device_is_a_known_unit() {
        for &item in gim::Item::ALL {
            assert_eq!(Unit::from(item).symbol(), item.unit());
        }
        for mode in [gim::Mode::Speed, gim::Mode::Position, gim::Mode::Torque] {
            assert_eq!(Unit::from(mode).symbol(), mode.unit());
        }
        for setting in spc2200::Setting::all() {
            assert_eq!(Unit::from(setting).symbol(), setting.unit());
        }
        for &channel in Family::ALL.iter().flat_map(|family| family.channels()) {
            assert_eq!(Unit::from(channel).symbol(), channel.unit());
        }
    }
}
