//! A simulator behind a pseudo-terminal. Tests judge by its shaft, not by what the link believes.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use motorbench_host::Connection;
use motorbench_sim::{Mishap, Model, Quirk, Shaft, Simulator};
use serialport::{SerialPort, TTYPort};

/// Stop Motor for ID 1 on RS485.
pub const STOP_MOTOR: &[u8] = &[0x01, 0x00, 0x08, 0x09, 0x92, 0, 0, 0, 0, 0, 0x07, 0xFF];

pub struct Device {
    simulator: Simulator,
    pub heard: Vec<u8>,
}

pub struct Bench {
    pub path: String,
    device: Arc<Mutex<Device>>,
    started: Instant,
    _far_end: TTYPort,
}

impl Bench {
    pub fn new(model: Model) -> Self {
        let (mut wire, far_end) = TTYPort::pair().unwrap();
        wire.set_timeout(Duration::from_millis(1)).unwrap();
        let simulator = Simulator::new(model, Duration::ZERO);
        let device = Arc::new(Mutex::new(Device { simulator, heard: vec![] }));
        let (served, started) = (Arc::downgrade(&device), Instant::now());
        std::thread::spawn(move || {
            let mut buffer = [0; 256];
            while let Some(device) = served.upgrade() {
                let count = wire.read(&mut buffer).unwrap_or(0);
                let mut device = device.lock().unwrap();
                device.heard.extend(&buffer[..count]);
                if count > 0 {
                    device.simulator.receive(started.elapsed(), &buffer[..count]);
                }
                while let Some(reply) = device.simulator.poll_reply(started.elapsed()) {
                    _ = wire.write_all(&reply);
                }
            }
        });
        Self { path: far_end.name().unwrap(), device, started, _far_end: far_end }
    }

    pub fn open(&self, query: &str) -> Connection {
        Connection::open(&self.path, query.parse().unwrap()).unwrap()
    }

    pub fn device(&self) -> MutexGuard<'_, Device> {
        self.device.lock().unwrap()
    }

    pub fn shaft(&self, address: u16) -> Shaft {
        self.device().simulator.shaft(self.started.elapsed(), address).unwrap()
    }

    pub fn adopt(&self, quirk: Quirk) {
        self.device().simulator.adopt(quirk);
    }

    pub fn provoke(&self, mishap: Mishap) {
        self.device().simulator.provoke(self.started.elapsed(), mishap, true);
    }

    /// How often the device has been sent these bytes.
    pub fn count(&self, frame: &[u8]) -> usize {
        self.device().heard.windows(frame.len()).filter(|window| *window == frame).count()
    }
}

pub fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < Duration::from_secs(20), "it never came true");
        std::thread::sleep(millis(5));
    }
}
