use crate::Mishap;
use crate::model::Descriptor;
use crate::sinus::{Controller, Dialect, Machine, sensor_raw};

pub const MODEL: Descriptor =
    Descriptor { name: "slr", mishaps: MISHAPS, build: || Box::new(Controller::new(Slr)) };

const MISHAPS: &[Mishap] = &[
    Mishap::Overheating,
    Mishap::FlatBattery,
    Mishap::Overvoltage,
    Mishap::LoosePhase,
    Mishap::ShortCircuit,
    Mishap::Failsafe,
    Mishap::BrokenCable,
    Mishap::WeakSupply,
    Mishap::OneWaySupply,
    Mishap::BrokenSensor,
    Mishap::SignalLoss,
    Mishap::NoisyLine,
    Mishap::Restart,
];

/// Between the battery terminals and the DC link.
const SWITCH_OHMS: f64 = 0.004;

pub struct Slr;

impl Dialect for Slr {
    fn status(&self, machine: &Machine, signal: u16) -> Vec<u8> {
        let floats = [
            machine.voltage + SWITCH_OHMS * machine.battery_current,
            machine.voltage,
            machine.battery_current,
            machine.current_q,
            machine.current_d(),
            machine.speed,
        ];
        let temperatures =
            [machine.temperature, 8.0 + machine.true_temperature / 1.5].map(sensor_raw);
        let floats = floats.map(|value| (value as f32).to_be_bytes()).concat();
        let signal = if machine.has_signal { signal } else { 0 };
        [&temperatures[..], &machine.fault_bytes(), &signal.to_le_bytes(), &floats].concat()
    }

    fn override_reply(&self, _: &Machine, signal: u16) -> Vec<u8> {
        signal.to_le_bytes().into()
    }

    fn accept(&mut self, data: &[u8]) -> bool {
        data == [7]
    }

    fn offset(&self) -> i16 {
        0
    }
}
