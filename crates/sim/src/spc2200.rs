//! SPC2200s on one RS485 pair, each with a locomotive on its track.

use std::time::Duration;

use crate::model::Descriptor;
use crate::{Answer, BOOT_SECONDS, Device, Mishap, Mishaps, Shaft, Variation, approach, sum};

pub const SMALL_BUS: Descriptor =
    Descriptor { name: "spc2200", mishaps: MISHAPS, build: || Box::new(Bus::new([0, 1, 5])) };
pub const FULL_BUS: Descriptor =
    Descriptor { name: "spc2200-full", mishaps: MISHAPS, build: || Box::new(Bus::new(0..16)) };

/// What concerns one controller hits the first, but for the loss of power.
const MISHAPS: &[Mishap] = &[
    Mishap::ShortCircuit,
    Mishap::Overheating,
    Mishap::PowerLoss,
    Mishap::BrokenCable,
    Mishap::BrokenSensor,
    Mishap::NoisyLine,
    Mishap::Restart,
];

const AMBIENT: f64 = 23.0;
const OPEN_SENSOR_CELSIUS: f64 = 120.0;
const LONGEST_BYTE_GAP_SECONDS: f64 = 0.018;

pub struct Bus {
    controllers: Vec<Controller>,
    request: Vec<u8>,
    since_byte: f64,
}

#[derive(Default)]
struct Controller {
    address_byte: u8,
    unpowered: bool,
    /// ImaxT, CMDT, Tfan and DlyT as they were sent.
    setup: [u8; 4],
    /// Umax, Uimp, Fa, Fb, Tbes, Tbre, FSset and Dir as they were sent.
    drive: [u8; 8],
    step: f64,
    temperature: f64,
    has_broken_sensor: bool,
    variation: Variation,
    boot_left: f64,
    since_drive: f64,
    shorted_for: f64,
    tripped: bool,
}

impl Bus {
    pub fn new(addresses: impl IntoIterator<Item = u8>) -> Self {
        let controllers = addresses.into_iter().map(|address| Controller::new(230 + address));
        Self { controllers: controllers.collect(), request: Vec::new(), since_byte: 0.0 }
    }
}

impl Controller {
    /// The watchdog starts switched off, which is the worse case.
    fn new(address_byte: u8) -> Self {
        Self { address_byte, setup: [10, 0, 95, 0], temperature: AMBIENT, ..Self::default() }
    }

    fn halt(&mut self) {
        (self.drive[6], self.step) = (0, 0.0);
    }

    fn measured_temperature(&self) -> f64 {
        if self.has_broken_sensor { OPEN_SENSOR_CELSIUS } else { self.temperature }
    }

    fn is_overheated(&self) -> bool {
        self.measured_temperature() > 85.0
    }

    fn tick(&mut self, seconds: f64, shorted: bool, uncooled: bool) {
        let [short_time, timeout, ..] = self.setup.map(|tenths| f64::from(tenths) / 10.0);
        let [max_decivolts, .., rise, fall, target, _] = self.drive.map(f64::from);
        let full_ramp = if target > self.step { rise } else { fall };
        self.step = approach(self.step, target, 200.0 * seconds / full_ramp);

        self.since_drive += seconds;
        self.boot_left -= seconds;
        self.shorted_for =
            if shorted && self.step > 0.0 { self.shorted_for + seconds } else { 0.0 };
        let trips = self.shorted_for > short_time;
        self.tripped |= trips;
        if trips || self.is_overheated() || (timeout > 0.0 && self.since_drive > timeout) {
            self.halt();
        }
        let settled = if uncooled {
            110.0
        } else {
            AMBIENT + self.variation.load * self.step * max_decivolts / 900.0
        };
        self.temperature += (settled - self.temperature) * seconds / 4.0;
    }

    /// The reply's eight data bytes.
    fn execute(&mut self, command: u8, data: [u8; 8]) -> Option<[u8; 8]> {
        match (command, data) {
            (0, _) => {}
            (1, [2..=100, 0..=200, 50..=120, 0..=20, ..]) => {
                self.setup.copy_from_slice(&data[..4]);
                self.since_drive = 0.0;
            }
            (2, _) => self.drive[6] = 0,
            (3, [20..=140, 0..=140, 16..=100, 16..=100, 0..=200, 0..=200, 0..=200, 0..=1]) => {
                self.drive = data;
                self.since_drive = 0.0;
            }
            _ => return None,
        }
        let temperature =
            (self.measured_temperature() + self.variation.noise(0.5) + 50.0).round() as u8;
        let status = u8::from(self.shorted_for > 0.0)
            | u8::from(std::mem::take(&mut self.tripped)) << 1
            | u8::from(self.is_overheated()) << 2
            | u8::from(temperature >= self.setup[2]) << 3;
        Some([self.drive[6], self.step.ceil() as u8, self.drive[7], status, temperature, 0, 22, 13])
    }
}

impl Device for Bus {
    fn baud_rate(&self) -> u32 {
        38_400
    }

    fn tick(&mut self, seconds: f64, mishaps: Mishaps) {
        self.since_byte += seconds;
        for (index, controller) in self.controllers.iter_mut().enumerate() {
            let hits = |mishap| index == 0 && mishaps.has(mishap);
            controller.has_broken_sensor = hits(Mishap::BrokenSensor);
            controller.tick(seconds, hits(Mishap::ShortCircuit), hits(Mishap::Overheating));
        }
        if let Some(last) = self.controllers.last_mut() {
            last.unpowered = mishaps.has(Mishap::PowerLoss);
            if last.unpowered {
                last.halt();
            }
        }
    }

    fn shaft(&self, address: u16) -> Option<Shaft> {
        let is_meant = |each: &&Controller| u16::from(each.address_byte - 230) == address;
        Some(Shaft {
            speed: self.controllers.iter().find(is_meant)?.step / 2.0,
            position: None,
            is_driven: false,
        })
    }

    fn vary(&mut self, variation: Variation) {
        self.controllers.iter_mut().for_each(|each| each.variation = variation.clone());
    }

    fn restart(&mut self) {
        if let Some(first) = self.controllers.first_mut() {
            first.halt();
            first.boot_left = BOOT_SECONDS;
        }
    }

    fn receive(&mut self, byte: u8) -> Option<Answer> {
        if std::mem::take(&mut self.since_byte) > LONGEST_BYTE_GAP_SECONDS || byte >= 230 {
            self.request.clear();
        }
        self.request.push(byte);
        let request: [u8; 11] = self.request[..].try_into().ok()?;
        self.request.clear();
        let [address_byte, command, data @ .., check] = request;
        if check != sum(&request[..10]) % 128 {
            return None;
        }
        if command == 127 {
            self.controllers.iter_mut().for_each(Controller::halt);
        }
        let mut powered =
            self.controllers.iter_mut().filter(|each| !each.unpowered && each.boot_left <= 0.0);
        let controller = powered.find(|controller| controller.address_byte == address_byte)?;
        let mut bytes = [&request[..2], &controller.execute(command, data)?].concat();
        bytes.push(sum(&bytes) % 128);
        Some(Answer { delay: Duration::from_millis(controller.setup[3].into()), bytes })
    }
}
