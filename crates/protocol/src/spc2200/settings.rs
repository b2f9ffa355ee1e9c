use crate::{OutOfRange, Unit};

/// One of the values that Setup and Drive carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Setting {
    /// `ImaxT`: how long a short circuit lasts before the output is switched off.
    ShortCircuitTime,
    /// `CMDT`: the longest pause between commands before an emergency stop. 0 switches that off.
    CommandTimeout,
    /// `Tfan`: where the fan starts.
    FanTemperature,
    /// `DlyT`: how long the controller waits before it replies.
    ReplyDelay,
    /// `Umax`: the mean output voltage at the full speed step.
    MaxVoltage,
    /// `Uimp`: the height of the pulses.
    PulseVoltage,
    /// `Fa`: the lower pulse frequency.
    LowFrequency,
    /// `Fb`: the upper pulse frequency.
    HighFrequency,
    /// `Tbes`: the time from 0 to 100 %.
    AccelerationTime,
    /// `Tbre`: the time from 100 % to 0.
    BrakingTime,
}

/// A value is `(byte - offset) / per_unit`.
struct Scale {
    code: &'static str,
    unit: Unit,
    bytes: [u8; 2],
    per_unit: f64,
    offset: f64,
}

impl Scale {
    fn value(&self, byte: u8) -> f64 {
        (f64::from(byte) - self.offset) / self.per_unit
    }
}

impl Setting {
    /// The values of the Setup command, in their order.
    pub const SETUP: [Self; 4] =
        [Self::ShortCircuitTime, Self::CommandTimeout, Self::FanTemperature, Self::ReplyDelay];
    /// The values of the Drive command, in their order.
    pub const DRIVE: [Self; 6] = [
        Self::MaxVoltage,
        Self::PulseVoltage,
        Self::LowFrequency,
        Self::HighFrequency,
        Self::AccelerationTime,
        Self::BrakingTime,
    ];

    /// Those of Setup, then those of Drive.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::SETUP.into_iter().chain(Self::DRIVE)
    }

    fn scale(self) -> Scale {
        let (code, unit, bytes, per_unit, offset) = match self {
            Self::ShortCircuitTime => ("ImaxT", Unit::Second, [2, 100], 10.0, 0.0),
            Self::CommandTimeout => ("CMDT", Unit::Second, [0, 200], 10.0, 0.0),
            Self::FanTemperature => ("Tfan", Unit::Celsius, [50, 120], 1.0, 50.0),
            Self::ReplyDelay => ("DlyT", Unit::Millisecond, [0, 20], 1.0, 0.0),
            Self::MaxVoltage => ("Umax", Unit::Volt, [20, 140], 10.0, 0.0),
            Self::PulseVoltage => ("Uimp", Unit::Volt, [0, 140], 10.0, 0.0),
            Self::LowFrequency => ("Fa", Unit::Hertz, [16, 100], 1.0, 0.0),
            Self::HighFrequency => ("Fb", Unit::Hertz, [16, 100], 1.0, 0.0),
            Self::AccelerationTime => ("Tbes", Unit::Second, [0, 200], 1.0, 0.0),
            Self::BrakingTime => ("Tbre", Unit::Second, [0, 200], 1.0, 0.0),
        };
        Scale { code, unit, bytes, per_unit, offset }
    }

    /// The maker's abbreviation.
    pub fn code(self) -> &'static str {
        self.scale().code
    }

    /// The unit of its values.
    pub fn unit(self) -> Unit {
        self.scale().unit
    }

    /// The lowest and the highest value.
    pub fn limits(self) -> [f64; 2] {
        self.scale().bytes.map(|byte| self.scale().value(byte))
    }

    /// The distance between two values that the controller tells apart.
    pub fn resolution(self) -> f64 {
        1.0 / self.scale().per_unit
    }
}

/// A valid value for each [`Setting`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(transparent))]
pub struct Settings([u8; 10]);

impl Default for Settings {
    /// Gentle enough for small scales: at most 4 V, no pulses, and a command time-out of 1 s.
    fn default() -> Self {
        Self([5, 10, 90, 0, 40, 0, 50, 100, 3, 3])
    }
}

impl Settings {
    /// In the setting's [unit](Setting::unit).
    pub fn get(self, setting: Setting) -> f64 {
        setting.scale().value(self.byte(setting))
    }

    /// These settings with one value changed, rounded to its [resolution](Setting::resolution).
    ///
    /// # Errors
    /// If `value` lies outside the setting's [limits](Setting::limits).
    pub fn with(mut self, setting: Setting, value: f64) -> Result<Self, OutOfRange> {
        let ([min, max], scale) = (setting.limits(), setting.scale());
        let value = OutOfRange::check(value, min, max)?;
        self.0[setting as usize] = libm::round(value * scale.per_unit + scale.offset) as u8;
        Ok(self)
    }

    /// The setting's [limits](Setting::limits), narrowed so that the lower pulse frequency does not
    /// pass the upper one.
    pub fn limits(self, setting: Setting) -> [f64; 2] {
        let [min, max] = setting.limits();
        match setting {
            Setting::LowFrequency => [min, self.get(Setting::HighFrequency)],
            Setting::HighFrequency => [self.get(Setting::LowFrequency), max],
            _ => [min, max],
        }
    }

    /// Whether the lower pulse frequency is above the upper one. [`with`](Self::with) allows that,
    /// so that the two can be changed in either order.
    pub fn has_crossed_frequencies(self) -> bool {
        self.get(Setting::LowFrequency) > self.get(Setting::HighFrequency)
    }

    pub(super) fn byte(self, setting: Setting) -> u8 {
        self.0[setting as usize]
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Settings {
    fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let unchecked = Self(serde::Deserialize::deserialize(source)?);
        Setting::all()
            .try_fold(unchecked, |settings, setting| settings.with(setting, settings.get(setting)))
            .map_err(serde::de::Error::custom)
    }
}
