use crate::Quirk;
use crate::model::Descriptor;
use crate::sinus::{
    CURRENT_LIMIT, Controller, Dialect, MISHAPS, Machine, REGEN_LIMIT, SPEED_LIMIT, sensor_raw,
};

pub const MODEL: Descriptor = Descriptor {
    name: "sls",
    mishaps: MISHAPS,
    build: || Box::new(Controller::new(Sls::default())),
};

const MAX_DECIAMPS: u16 = 1000;
const MAX_SPEED: u16 = 12_000;
const FULL_SCALE_VOLTS: f64 = 46.67;

#[derive(Default)]
pub struct Sls {
    offset: i8,
    has_header_in_status: bool,
}

fn sign_and_magnitude(value: f64) -> [u8; 2] {
    let sign = if value < 0.0 { 0x8000 } else { 0 };
    (value.abs().round() as u16 | sign).to_le_bytes()
}

impl Dialect for Sls {
    fn status(&self, machine: &Machine, signal: u16) -> Vec<u8> {
        let current =
            |amps: f64| sign_and_magnitude(amps * 4095.0 * 10.0 / f64::from(MAX_DECIAMPS));
        let speed = |rpm: f64| sign_and_magnitude(rpm * 10922.0 / f64::from(MAX_SPEED));
        let mut frame = [0; 65];
        let mut put = |at: usize, bytes: &[u8]| frame[at..][..bytes.len()].copy_from_slice(bytes);
        put(3, &[sensor_raw(machine.temperature)]);
        put(4, &sign_and_magnitude(machine.voltage * 1023.0 / FULL_SCALE_VOLTS));
        put(6, &current(machine.current_q));
        put(8, &speed(machine.speed));
        put(10, &machine.fault_bytes());
        put(16, &machine.derating().map(|share| (share * 64.0) as u8));
        put(19, &MAX_DECIAMPS.to_be_bytes());
        put(21, &MAX_SPEED.to_be_bytes());
        put(26, &(signal | u16::from(machine.has_signal) << 15).to_le_bytes());
        put(28, &speed(SPEED_LIMIT));
        put(30, &current(CURRENT_LIMIT));
        put(32, &current(REGEN_LIMIT));
        if self.has_header_in_status {
            put(36, b"?AS");
        }
        put(42, &current(machine.current_d()));
        put(60, &[sensor_raw(12.0 + machine.true_temperature / 2.0)]);
        frame[3..].to_vec()
    }

    fn override_reply(&self, machine: &Machine, signal: u16) -> Vec<u8> {
        self.status(machine, signal)
    }

    fn accept(&mut self, data: &[u8]) -> bool {
        if let &[2, offset] = data {
            self.offset = offset.cast_signed();
        }
        matches!(data, [] | [2, _])
    }

    fn offset(&self) -> i16 {
        self.offset.into()
    }

    fn adopt(&mut self, quirk: Quirk) {
        self.has_header_in_status |= quirk == Quirk::HeaderInStatus;
    }
}
