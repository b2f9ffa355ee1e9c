//! Where the SLR differs from the SLS: floats, sensors, and limits that it does not report.

mod float_order;
mod sensor;

use float_order::FloatOrderDetector;
use motorbench_protocol::Frame;
use motorbench_protocol::sinus::Expected;
pub use motorbench_protocol::slr::FloatOrder;
use motorbench_protocol::slr::{Measurements, Request, Status};
pub use sensor::{SensorKind, SensorSetting, Sensors};

use super::sinus::{self, Asked, Dialect, Observation, PanelScale, Write, signal_value};
use crate::run::Channel;
use crate::{Absence, Descriptor, Reading, Value};

pub(super) type Driver = sinus::SinusDriver<Slr>;
pub(super) type Observer = sinus::SinusObserver<Slr>;

pub(super) const DESCRIPTOR: Descriptor = Descriptor {
    name: "slr",
    channels: &[Channel::Signal, Channel::SpeedShare],
    probes: |_| vec![sinus::probe(Request::Status.encode())],
    recognise: |_, heard| sinus::recognise(Request::Status.expected_reply(), heard),
    ..sinus::SHARED_DESCRIPTOR
};

#[derive(Clone, Copy)]
pub(crate) struct Setup {
    pub sensors: Sensors,
    /// `None` leaves the order to detection.
    pub float_order: Option<FloatOrder>,
}

const PERCENT: PanelScale =
    PanelScale { speed: 100.0, motor_current: 100.0, regen_current: 100.0, in_percent: true };

#[derive(Default)]
pub(super) struct Slr {
    order_detector: FloatOrderDetector,
    /// `None` until the battery current has been seen to move, or to stay at zero under load.
    measures_battery_current: Option<bool>,
}

impl Slr {
    /// An SLR without the sensor presumably sends a constant zero, which is no measurement.
    fn battery_current(&mut self, floats: &Measurements) -> Value {
        let exceeds =
            |value: Option<f64>, least: f64| value.is_some_and(|value| value.abs() > least);
        if exceeds(floats.battery_current, 0.0) {
            self.measures_battery_current = Some(true);
        } else if exceeds(floats.current_q, 2.0) && exceeds(floats.speed, 100.0) {
            self.measures_battery_current.get_or_insert(false);
        }
        let measured = self.measures_battery_current != Some(false);
        floats.battery_current.filter(|_| measured).ok_or(Absence::NotReported)
    }
}

impl Dialect for Slr {
    type Setup = Setup;

    fn encode(&self, asked: Asked) -> Option<(Frame, Expected)> {
        let request = match asked {
            Asked::Status => Request::Status,
            Asked::Take(control) => Request::Take(control),
            Asked::Release(control) => Request::Release(control),
            Asked::Write(Write::Reset(reset)) => Request::Reset(reset),
            Asked::Write(Write::Offset(_)) => return None,
        };
        Some((request.encode(), request.expected_reply()))
    }

    fn observe(&mut self, setup: Setup, reply: &[u8]) -> Option<Observation> {
        let status = Status::decode(reply).ok()?;
        let judged = self.order_detector.judge(&status);
        let order = setup.float_order.or(judged);
        let floats =
            order.map(|order| status.measurements(order)).ok_or(Absence::FloatOrderUnknown);
        let float = |pick: fn(Measurements) -> Option<f64>| pick(floats?).ok_or(Absence::NoValue);
        let battery_voltage = float(|floats| floats.battery_voltage);
        let battery_current = floats.and_then(|floats| self.battery_current(&floats));
        let speed = float(|floats| floats.speed);
        let sensors = setup.sensors;
        let values = vec![
            (Reading::Speed, speed),
            (Reading::Voltage, float(|floats| floats.link_voltage)),
            (Reading::BatteryVoltage, battery_voltage),
            (Reading::BatteryCurrent, battery_current),
            (Reading::InputPower, battery_current.and_then(|amps| Ok(amps * battery_voltage?))),
            (Reading::CurrentQ, float(|floats| floats.current_q)),
            (Reading::CurrentD, float(|floats| floats.current_d)),
            (Reading::Temperature, sensors.power_module.celsius(status.temperature_raw)),
            (
                Reading::ExternalTemperature,
                sensors.external.celsius_if_fitted(status.external_temperature_raw),
            ),
            (Reading::Signal, signal_value(status.signal)),
        ];
        Some(Observation {
            values,
            faults: status.faults,
            speed: speed.ok(),
            signal: status.signal,
            scale: PERCENT,
        })
    }

    fn float_order(&self) -> Option<FloatOrder> {
        self.order_detector.settled()
    }
}
