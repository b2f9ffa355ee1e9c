//! The stored twins of this crate's types. [`motorbench_recording::stored`] says how to keep them.

use motorbench_recording::stored::{Channel, StopReason, Trip};
use motorbench_recording::twins;

twins! {
    enum Interruption for crate::Interruption {
        Stop(reason: StopReason), Guard { trip: Trip, device: Option<String> }, Unfinished,
    }
    struct Response for crate::Response {
        samples_per_second: f64, rise: Option<f64>, overshoot: Option<f64>, settling: Option<f64>,
    }
    struct Tracking for crate::Tracking { rms_error: f64, largest_error: f64, lag: Option<f64> }
    struct Selection for crate::Selection {
        time: usize, time_unit: ColumnUnit, setpoint: usize, channel: Channel, unit: ColumnUnit,
        is_log: bool,
    }
    enum ColumnUnit for crate::ColumnUnit {
        Second, Millisecond, Microsecond, Nanosecond, Minute, Hour, Rpm, RadianPerSecond,
        DegreePerSecond, TurnPerSecond, Percent, Fraction, NewtonMetre, Radian, Degree, Turn,
    }
}
