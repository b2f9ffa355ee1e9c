use core::fmt;

macro_rules! units {
    ($($variant:ident = $symbol:literal,)*) => {
        /// A unit of measure. It prints as its [symbol](Self::symbol).
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum Unit {
            /// A plain number, or one for which the maker gives no unit.
            #[default]
            None,
            $(#[doc = $symbol] $variant,)*
        }

        impl Unit {
            /// Every unit.
            pub const ALL: &[Self] = &[Self::None, $(Self::$variant),*];

            /// What files and scripts get, in every language.
            pub fn symbol(self) -> &'static str {
                ["", $($symbol),*][self as usize]
            }
        }
    };
}

units! {
    Ampere = "A",
    Baud = "baud",
    Celsius = "°C",
    Degree = "°",
    Henry = "H",
    Hertz = "Hz",
    HundredKilobitsPerSecond = "× 100 kbit/s",
    Kelvin = "K",
    Microsecond = "µs",
    Millihenry = "mH",
    Millisecond = "ms",
    NewtonMetre = "N·m",
    NewtonMetrePerAmpere = "N·m/A",
    Ohm = "Ω",
    Percent = "%",
    PerSecond = "/s",
    Radian = "rad",
    RadianPerSecond = "rad/s",
    Rpm = "rpm",
    Second = "s",
    Turn = "turns",
    Volt = "V",
    VoltPerThousandRpm = "V/krpm",
    Watt = "W",
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}
