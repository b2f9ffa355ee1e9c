//! Where the SLR differs from the SLS: floats, sensors, and limits that it does not report.

mod descriptor;
mod float_order;
mod sensor;

pub(crate) use descriptor::Descriptor;
use float_order::FloatOrderDetector;
use motorbench_protocol::Frame;
use motorbench_protocol::sinus::Expected;
pub use motorbench_protocol::slr::FloatOrder;
use motorbench_protocol::slr::{Measurements, Request, Status};
pub use sensor::{SensorKind, SensorSetting, Sensors};

use crate::sinus::{Dialect, Observation, Order, PanelScale, Write, signal_value};
use crate::{Absence, Profile, Reading, Value};

const PERCENT: PanelScale =
    PanelScale { speed: 100.0, motor_current: 100.0, regen_current: 100.0, in_percent: true };

#[derive(Default)]
struct Slr {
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
    fn encode(&self, order: Order) -> Option<(Frame, Expected)> {
        let request = match order {
            Order::Status => Request::Status,
            Order::Take(control) => Request::Take(control),
            Order::Release(control) => Request::Release(control),
            Order::Write(Write::Reset(reset)) => Request::Reset(reset),
            Order::Write(Write::Offset(_)) => return None,
        };
        Some((request.encode(), request.expected_reply()))
    }

    fn observe(&mut self, profile: &Profile, reply: &[u8]) -> Option<Observation> {
        let status = Status::decode(reply).ok()?;
        let judged = self.order_detector.judge(&status);
        let order = profile.float_order.or(judged);
        let floats =
            order.map(|order| status.measurements(order)).ok_or(Absence::FloatOrderUnknown);
        let float = |pick: fn(Measurements) -> Option<f64>| pick(floats?).ok_or(Absence::NoValue);
        let battery_voltage = float(|floats| floats.battery_voltage);
        let battery_current = floats.and_then(|floats| self.battery_current(&floats));
        let speed = float(|floats| floats.speed);
        let sensors = profile.sensors;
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
