//! The SLS's requests and status.

use motorbench_protocol::Frame;
use motorbench_protocol::sinus::Expected;
use motorbench_protocol::sls::{Request, Status};

use super::sinus::{self, Asked, Dialect, Observation, PanelScale, Write, signal_value};
use crate::run::Channel;
use crate::{Absence, Descriptor, Reading, VoltageClass};

pub(super) type Driver = sinus::SinusDriver<Sls>;
pub(super) type Observer = sinus::SinusObserver<Sls>;

pub(super) const DESCRIPTOR: Descriptor = Descriptor {
    name: "sls",
    channels: &[Channel::Signal, Channel::Speed],
    // What the SLR's request does to an SLS is not documented, so the SLS gets two chances.
    probes: |_| [Request::Status; 2].map(|request| sinus::probe(request.encode())).into(),
    recognise: |_, heard| sinus::recognise(Request::Status.expected_reply(), heard),
    ..sinus::SHARED_DESCRIPTOR
};

#[derive(Default)]
pub(super) struct Sls;

impl Dialect for Sls {
    type Setup = Option<VoltageClass>;

    fn encode(&self, asked: Asked) -> Option<(Frame, Expected)> {
        let request = match asked {
            Asked::Status => Request::Status,
            Asked::Take(control) => Request::Take(control),
            Asked::Release(control) => Request::Release(control),
            Asked::Write(Write::Offset(offset)) => Request::StoreOffset(offset),
            Asked::Write(Write::Reset(reset)) => Request::Reset(reset),
        };
        Some((request.encode(), request.expected_reply()))
    }

    fn observe(&mut self, class: Option<VoltageClass>, reply: &[u8]) -> Option<Observation> {
        let status = Status::decode(reply).ok()?;
        let voltage = class.map(|class| status.link_voltage(class));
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
