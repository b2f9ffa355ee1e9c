//! The stored twins of this crate's types. [`motorbench_recording::stored`] says how to keep them.

use motorbench_recording::twins;

use crate::units;

twins! {
    enum Language for crate::Language { English, German }
    struct Units for units::Units { angle: AngleUnit, speed: SpeedUnit }
    enum AngleUnit for units::AngleUnit { Degrees, Radians, Turns }
    enum SpeedUnit for units::SpeedUnit { Rpm, RadiansPerSecond }
}
