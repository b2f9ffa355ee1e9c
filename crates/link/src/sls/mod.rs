//! The SLS's requests and status.

mod descriptor;

pub(crate) use descriptor::Descriptor;
use motorbench_protocol::Frame;
use motorbench_protocol::sinus::Expected;
use motorbench_protocol::sls::{Request, Status};

use crate::sinus::{Dialect, Observation, Order, PanelScale, Write, signal_value};
use crate::{Absence, Profile, Reading};

#[derive(Default)]
struct Sls;

impl Dialect for Sls {
    fn encode(&self, order: Order) -> Option<(Frame, Expected)> {
        let request = match order {
            Order::Status => Request::Status,
            Order::Take(control) => Request::Take(control),
            Order::Release(control) => Request::Release(control),
            Order::Write(Write::Offset(offset)) => Request::StoreOffset(offset),
            Order::Write(Write::Reset(reset)) => Request::Reset(reset),
        };
        Some((request.encode(), request.expected_reply()))
    }

    fn observe(&mut self, profile: &Profile, reply: &[u8]) -> Option<Observation> {
        let status = Status::decode(reply).ok()?;
        let voltage = profile.voltage_class.map(|class| status.link_voltage(class));
        let values = vec![
            (Reading::Speed, Ok(status.speed)),
            (Reading::Voltage, voltage.ok_or(Absence::NeedsVoltageClass)),
            (Reading::CurrentQ, Ok(status.current_q)),
            (Reading::CurrentD, Ok(status.current_d)),
            (Reading::Temperature, Ok(status.temperature)),
            (Reading::CapacitorTemperature, status.capacitor_temperature.ok_or(Absence::NotFitted)),
            (Reading::Signal, signal_value(status.signal)),
            (Reading::SpeedLimit, Ok(status.speed_limit)),
            (Reading::MotorCurrentLimit, Ok(status.motor_current_limit)),
            (Reading::RegenCurrentLimit, Ok(status.regen_current_limit)),
            (Reading::MaxSpeed, Ok(status.max_speed)),
            (Reading::MaxCurrent, Ok(status.max_current)),
            (Reading::HeatDerating, status.derating.temperature.ok_or(Absence::NoValue)),
            (Reading::UndervoltageDerating, status.derating.undervoltage.ok_or(Absence::NoValue)),
            (Reading::OvervoltageDerating, status.derating.overvoltage.ok_or(Absence::NoValue)),
        ];
        // The limits have a sign bit; a setpoint is a share of their size.
        let scale = PanelScale {
            speed: status.speed_limit.abs(),
            motor_current: status.motor_current_limit.abs(),
            regen_current: status.regen_current_limit.abs(),
            in_percent: false,
        };
        Some(Observation {
            values,
            faults: status.faults,
            speed: Some(status.speed),
            signal: status.signal,
            scale,
        })
    }
}
