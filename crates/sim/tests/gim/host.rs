//! A host with a clock, on RS485 or behind an SLCAN adapter.

use std::time::Duration;

use motorbench_sim::{Adapter, Driver, Mishap, Model, Quirk, Simulator};

/// The ID and the data.
pub type Frame = (u16, Vec<u8>);

pub fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).expect("a byte")).collect()
}

pub fn float(data: &[u8], at: usize) -> f64 {
    f32::from_le_bytes(data[at..at + 4].try_into().expect("four bytes")).into()
}

pub fn integer(data: &[u8], at: usize) -> i32 {
    i32::from_le_bytes(data[at..at + 4].try_into().expect("four bytes"))
}

#[track_caller]
pub fn assert_near(value: impl Into<f64>, wanted: f64, tolerance: f64) {
    let value = value.into();
    assert!((value - wanted).abs() <= tolerance, "{value} is not {wanted}");
}

pub struct Host {
    pub simulator: Simulator,
    pub now: Duration,
    /// How often the simulator has asked to be polled.
    pub wakings: u32,
}

impl Host {
    pub fn new(model: Model) -> Self {
        Self::of(Simulator::new(model, Duration::ZERO))
    }

    pub fn of(simulator: Simulator) -> Self {
        Self { simulator, now: Duration::ZERO, wakings: 0 }
    }

    pub fn on_can(drivers: &[(Driver, u16)], kbit_per_second: u32) -> Self {
        Self::of(Simulator::gim_bus(Adapter::Slcan, drivers, kbit_per_second, Duration::ZERO))
            .open(kbit_per_second)
    }

    pub fn on_rs485(drivers: &[(Driver, u16)]) -> Self {
        Self::of(Simulator::gim_bus(Adapter::Rs485, drivers, 0, Duration::ZERO))
    }

    pub fn with(mut self, quirk: Quirk) -> Self {
        self.simulator.adopt(quirk);
        self
    }

    pub fn open(mut self, kbit_per_second: u32) -> Self {
        let code = [125, 250, 500, 800, 1000].iter().position(|rate| *rate == kbit_per_second);
        self.write(format!("C\rS{}\rO\r", 4 + code.expect("a rate of SLCAN")).as_bytes());
        self
    }

    /// Returns what arrives meanwhile.
    pub fn wait(&mut self, millis: u64) -> Vec<u8> {
        let (end, mut bytes) = (self.now + Duration::from_millis(millis), Vec::new());
        while let Some(due) = self.simulator.next_reply_at().filter(|due| *due <= end) {
            (self.now, self.wakings) = (self.now.max(due), self.wakings + 1);
            while let Some(reply) = self.simulator.poll_reply(self.now) {
                assert!(!reply.is_empty());
                bytes.extend(reply);
            }
            assert!(self.simulator.next_reply_at().is_none_or(|due| due > self.now));
        }
        self.now = end;
        bytes
    }

    /// Returns what arrives within 10 ms.
    pub fn write(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.simulator.receive(self.now, bytes);
        self.wait(10)
    }

    pub fn listen(&mut self, millis: u64) -> Vec<Frame> {
        frames(&self.wait(millis))
    }

    pub fn send(&mut self, id: u16, data: &str) -> Vec<Frame> {
        self.send_bytes(id, &hex(data))
    }

    pub fn send_bytes(&mut self, id: u16, data: &[u8]) -> Vec<Frame> {
        let digits: String = data.iter().map(|byte| format!("{byte:02X}")).collect();
        frames(&self.write(format!("t{id:03X}{}{digits}\r", data.len()).as_bytes()))
    }

    /// Sends a remote frame, and returns the reply at the same ID.
    pub fn request(&mut self, id: u16) -> Option<Vec<u8>> {
        last_at(id, frames(&self.write(format!("r{id:03X}8\r").as_bytes())))
    }

    pub fn provoke(&mut self, mishap: Mishap, active: bool) {
        self.simulator.provoke(self.now, mishap, active);
    }

    /// Of the output shaft.
    pub fn rpm(&mut self, id: u16) -> f64 {
        self.simulator.shaft(self.now, id).expect("a driver at this ID").speed
    }

    /// Of the output shaft, in rad.
    pub fn position(&mut self, id: u16) -> f64 {
        let shaft = self.simulator.shaft(self.now, id);
        shaft.and_then(|shaft| shaft.position).expect("a driver at this ID")
    }

    pub fn memory(&self) -> String {
        self.simulator.memory()
    }
}

pub fn last_at(id: u16, frames: Vec<Frame>) -> Option<Vec<u8>> {
    frames.into_iter().rfind(|frame| frame.0 == id).map(|frame| frame.1)
}

fn frames(bytes: &[u8]) -> Vec<Frame> {
    let number = |digits: &str| u16::from_str_radix(digits, 16).expect("hexadecimal digits");
    let text = str::from_utf8(bytes).expect("text");
    let lines = text.split(['\r', '\x07']).filter(|line| line.starts_with('t'));
    lines
        .map(|line| {
            let data = (5..line.len()).step_by(2).map(|at| number(&line[at..at + 2]) as u8);
            (number(&line[1..4]), data.collect())
        })
        .collect()
}

/// Adds the CRC of a GDZ's frame on RS485.
pub fn sealed(mut frame: Vec<u8>) -> Vec<u8> {
    let mut crc = 0xFFFF_u16;
    for bit in frame.iter().flat_map(|byte| (0..8).map(move |place| byte >> place & 1)) {
        crc = crc >> 1 ^ if crc as u8 & 1 == bit { 0 } else { 0xA001 };
    }
    frame.extend(crc.to_le_bytes());
    frame
}
