//! From a GDZ's replies to readings, live and in a recording.

use std::f64::consts::TAU;
use std::time::Duration;

use motorbench_protocol::gdz::{self, Item, Measurement, Reply, Request, Slope, TURN, Target};

use super::dialect::{Answer, Gdz};
use crate::actuator::Mode;
use crate::families::geared::Gauge;
use crate::{Instant, Reading, Value};

/// How many of a target's units make one rpm, rad or A.
pub(super) fn units_in(mode: Mode) -> f64 {
    match mode {
        Mode::Speed => 100.0,
        Mode::Position => TURN / TAU,
        Mode::Torque => 1000.0,
    }
}

/// Each array is by [`Mode`].
#[derive(Default)]
pub(crate) struct GdzGauge {
    measured: [Option<f64>; 3],
    /// The ramps and the top speed, per second.
    slopes: [Option<f64>; 3],
    /// The supply current is not valid during a calibration, which ends with the next stop or target.
    is_calibrating: bool,
}

impl GdzGauge {
    fn note_slope(&mut self, mode: Mode, per_second: f64) {
        self.slopes[mode as usize] = Some(per_second);
    }
}

impl Gauge<Gdz> for GdzGauge {
    fn note_request(&mut self, _: Instant, request: Request) -> Option<(Mode, f64, Duration)> {
        if matches!(request, Request::Calibrate | Request::Off | Request::Follow(_)) {
            self.is_calibrating = request == Request::Calibrate;
        }
        let (mode, units, slope) = match request {
            Request::Follow(Target::Speed(units, slope)) => (Mode::Speed, Some(units), Some(slope)),
            Request::Follow(Target::Current(units, slope)) => {
                (Mode::Torque, Some(units), Some(slope))
            }
            Request::Follow(Target::Position(units)) => (Mode::Position, Some(units), None),
            Request::SpeedRamp(slope) => (Mode::Speed, None, Some(slope)),
            Request::CurrentRamp(slope) => (Mode::Torque, None, Some(slope)),
            Request::TopSpeed(slope) => {
                self.note_slope(Mode::Position, f64::from(slope.get()) / 6000.0 * TAU);
                return None;
            }
            Request::Apply(record) => {
                self.note_slope(Mode::Position, record.value(Item::TopSpeed)? / 60.0 * TAU);
                return None;
            }
            _ => return None,
        };
        // On CAN a target has no slope of its own, which reads as the highest.
        if let Some(slope) = slope.filter(|slope| *slope < Slope::MAX) {
            self.note_slope(mode, f64::from(slope.get()) / units_in(mode));
        }
        let target = f64::from(units?) / units_in(mode);
        let way = self.measured[mode as usize].zip(self.slopes[mode as usize]);
        let seconds = way.map_or(0.0, |(from, per_second)| (target - from).abs() / per_second);
        Some((mode, target, Duration::try_from_secs_f64(seconds).unwrap_or_default()))
    }

    fn read(&mut self, _: Instant, (_, reply): Answer) -> Vec<(Reading, Value)> {
        let Reply::Measured(Measurement { turns, speed, current, status }) = reply else {
            return Vec::new();
        };
        let angle = turns.map(|turns| turns * TAU);
        for (mode, value) in
            [(Mode::Speed, speed), (Mode::Position, angle), (Mode::Torque, current)]
        {
            self.measured[mode as usize] = value.or(self.measured[mode as usize]);
        }
        let supply = status.filter(|it| !self.is_calibrating || it.mode == gdz::Mode::Off);
        let values = [
            (Reading::Speed, speed),
            (Reading::Position, angle),
            (Reading::RotorAngle, angle),
            (Reading::CurrentQ, current),
            (Reading::Torque, current),
            (Reading::Voltage, status.map(|it| it.voltage)),
            (Reading::BatteryCurrent, supply.map(|it| it.bus_current)),
            (Reading::InputPower, supply.map(|it| it.voltage * it.bus_current)),
            (Reading::Temperature, status.map(|it| it.temperature)),
        ];
        values.into_iter().filter_map(|(reading, value)| Some((reading, Ok(value?)))).collect()
    }
}
