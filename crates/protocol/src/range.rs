/// A value that the device does not accept. Nothing in this crate clamps.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[error("the value must lie between {min} and {max}")]
pub struct OutOfRange {
    /// The lowest accepted value, in the unit of the refused one.
    pub min: f64,
    /// The highest accepted value.
    pub max: f64,
}

impl OutOfRange {
    /// Passes `value` if it lies within `min..=max`.
    ///
    /// # Errors
    /// If it lies outside, or is NaN.
    pub fn check(value: f64, min: f64, max: f64) -> Result<f64, Self> {
        if (min..=max).contains(&value) { Ok(value) } else { Err(Self { min, max }) }
    }
}

/// Declares an integer that exists only within a range, also when it is deserialised.
macro_rules! ranged {
    ($(#[$doc:meta])* $name:ident($repr:ty), $min:literal..=$max:literal) => {
        $(#[$doc])*
        #[doc = concat!("\n\nRange: ", stringify!($min), " to ", stringify!($max), ".")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize), serde(transparent))]
        pub struct $name($repr);

        impl $name {
            /// The lowest value.
            pub const MIN: Self = Self($min);
            /// The highest value.
            pub const MAX: Self = Self($max);

            /// Checks the range.
            ///
            /// # Errors
            /// If `value` lies outside it.
            pub const fn new(value: $repr) -> Result<Self, $crate::OutOfRange> {
                if Self::MIN.0 <= value && value <= Self::MAX.0 {
                    Ok(Self(value))
                } else {
                    Err($crate::OutOfRange { min: $min as f64, max: $max as f64 })
                }
            }

            /// Checks the range, then rounds to the nearest step.
            ///
            /// # Errors
            /// If `value` lies outside the range, or is NaN.
            pub fn nearest(value: f64) -> Result<Self, $crate::OutOfRange> {
                let value = $crate::OutOfRange::check(value, $min as f64, $max as f64)?;
                Ok(Self(libm::round(value) as $repr))
            }

            /// The plain number.
            pub const fn get(self) -> $repr {
                self.0
            }
        }

        #[cfg(feature = "serde")]
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                Self::new(<$repr>::deserialize(source)?).map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use ranged;
