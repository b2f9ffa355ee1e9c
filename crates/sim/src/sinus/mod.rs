//! The firmware that the SinusLeistungsSteller families share.

mod machine;

use std::time::Duration;

use machine::Demand;
pub use machine::{CURRENT_LIMIT, Machine, REGEN_LIMIT, SPEED_LIMIT};

use crate::{
    Answer, BOOT_SECONDS, Device, Mishap, Mishaps, Quirk, Shaft, Variation, approach, sum,
};

pub const MISHAPS: &[Mishap] = &[
    Mishap::Overheating,
    Mishap::FlatBattery,
    Mishap::Overvoltage,
    Mishap::LoosePhase,
    Mishap::Failsafe,
    Mishap::BrokenCable,
    Mishap::WeakSupply,
    Mishap::OneWaySupply,
    Mishap::BrokenSensor,
    Mishap::SignalLoss,
    Mishap::ReceiverThrottle,
    Mishap::NoisyLine,
    Mishap::Restart,
];

const ONE_WAY_IDLE: u16 = 1000;
const REVERSING_IDLE: u16 = 1500;
const RECEIVER_THROTTLE: u16 = 1730;
const LAPSE_SECONDS: f64 = 0.3;
/// A frame that pauses for this long is given up.
const FRAME_GAP_SECONDS: f64 = 0.02;
const ACTIVE: u8 = 0xAA;

/// Where the families differ.
pub trait Dialect {
    /// The data of a status reply.
    fn status(&self, machine: &Machine, signal: u16) -> Vec<u8>;
    /// The data of the reply to a servo override.
    fn override_reply(&self, machine: &Machine, signal: u16) -> Vec<u8>;
    /// Handles the data of a status request that is no control. `false` if it is unknown.
    fn accept(&mut self, data: &[u8]) -> bool;
    /// µs added to the servo signal.
    fn offset(&self) -> i16;
    fn adopt(&mut self, _quirk: Quirk) {}
}

#[derive(Clone, Copy)]
enum Source {
    Receiver,
    Override(u16),
    Panel(Demand),
}

pub struct Controller<F> {
    family: F,
    machine: Machine,
    source: Source,
    idle: u16,
    has_receiver_throttle: bool,
    since_control: f64,
    since_byte: f64,
    boot_left: f64,
    request: Vec<u8>,
}

impl<F: Dialect> Controller<F> {
    pub fn new(family: F) -> Self {
        Self {
            family,
            machine: Machine::default(),
            source: Source::Receiver,
            idle: ONE_WAY_IDLE,
            has_receiver_throttle: false,
            since_control: 0.0,
            since_byte: 0.0,
            boot_left: 0.0,
            request: Vec::new(),
        }
    }

    fn signal(&self) -> u16 {
        let width = match self.source {
            Source::Override(width) => width,
            _ if self.has_receiver_throttle => RECEIVER_THROTTLE,
            _ => self.idle,
        };
        width.saturating_add_signed(self.family.offset())
    }

    fn control(&mut self, active: u8, source: Source) {
        self.source = if active == ACTIVE { source } else { Source::Receiver };
        self.since_control = 0.0;
        self.machine.has_signal |= matches!(self.source, Source::Override(_));
    }

    /// The reply's data, or `None` for a NACK.
    fn execute(&mut self, tag: u8, data: &[u8]) -> Option<Vec<u8>> {
        match (tag, data) {
            (b'S', &[1, active, low, high]) => {
                let width = Some(u16::from_le_bytes([low, high]))
                    .filter(|width| (800..=2200).contains(width))?;
                self.control(active, Source::Override(width));
                return Some(self.family.override_reply(&self.machine, self.signal()));
            }
            (b'S', [3, active, panel @ ..]) => {
                self.control(*active, Source::Panel(panel_demand(panel)?))
            }
            (b'S', _) if self.family.accept(data) => {}
            (b'R', &[action]) => {
                if action & 0x80 != 0 {
                    self.restart();
                } else if action & 0x10 != 0 {
                    self.machine.clear_errors();
                }
                return Some(Vec::new());
            }
            _ => return None,
        }
        Some(self.family.status(&self.machine, self.signal()))
    }
}

fn panel_demand(data: &[u8]) -> Option<Demand> {
    let &[switches, s0, s1, m0, m1, r0, r1, rise @ 1..=255, fall @ 1..=255] = data else {
        return None;
    };
    let share = |low, high| {
        Some(f64::from(u16::from_le_bytes([low, high])) / 1023.0).filter(|share| *share <= 1.0)
    };
    let direction = if switches & 4 == 0 { 1.0 } else { -1.0 };
    let started = if switches & 2 == 0 { 0.0 } else { 1.0 };
    Some(Demand {
        speed: started * direction * share(s0, s1)? * SPEED_LIMIT,
        motor_current: share(m0, m1)? * CURRENT_LIMIT,
        regen_current: share(r0, r1)? * REGEN_LIMIT,
        rise: f64::from(rise) * 80.0,
        fall: f64::from(fall) * 80.0,
        brake: switches & 1 != 0,
    })
}

fn servo_demand(signal: u16, idle: u16) -> Demand {
    let way = f64::from(signal) - f64::from(idle);
    let lowest = if idle == REVERSING_IDLE { -1.0 } else { 0.0 };
    // The first 50 µs on either side of idle do nothing.
    let share = approach(way, 0.0, 50.0) / (1950.0 - f64::from(idle));
    Demand {
        speed: share.clamp(lowest, 1.0) * SPEED_LIMIT,
        motor_current: CURRENT_LIMIT,
        regen_current: REGEN_LIMIT / 2.0,
        rise: 6000.0,
        fall: 9000.0,
        brake: false,
    }
}

/// What a KTY sensor in series with 2 kΩ reads at `celsius`.
pub fn sensor_raw(celsius: f64) -> u8 {
    let root = (celsius + 178.4) / 249.0;
    (598.0 - 854.0 / (root * root + 1.0)).round() as u8
}

impl<F: Dialect> Device for Controller<F> {
    fn baud_rate(&self) -> u32 {
        115_200
    }

    fn tick(&mut self, seconds: f64, mishaps: Mishaps) {
        self.since_control += seconds;
        self.since_byte += seconds;
        self.boot_left -= seconds;
        if self.since_control > LAPSE_SECONDS {
            self.source = Source::Receiver;
        }
        self.machine.has_signal =
            matches!(self.source, Source::Override(_)) || !mishaps.has(Mishap::SignalLoss);
        self.has_receiver_throttle = mishaps.has(Mishap::ReceiverThrottle);
        let demand = match self.source {
            Source::Panel(demand) => demand,
            _ => servo_demand(self.signal(), self.idle),
        };
        self.machine.tick(seconds, demand, mishaps);
    }

    fn shaft(&self, address: u16) -> Option<Shaft> {
        (address == 0).then_some(Shaft {
            speed: self.machine.speed,
            position: None,
            is_driven: false,
        })
    }

    fn adopt(&mut self, quirk: Quirk) {
        if quirk == Quirk::Reversing {
            self.idle = REVERSING_IDLE;
        }
        self.family.adopt(quirk);
    }

    fn vary(&mut self, variation: Variation) {
        self.machine.variation = variation;
    }

    fn restart(&mut self) {
        self.machine.clear_errors();
        self.source = Source::Receiver;
        self.boot_left = BOOT_SECONDS;
    }

    fn receive(&mut self, byte: u8) -> Option<Answer> {
        if std::mem::take(&mut self.since_byte) > FRAME_GAP_SECONDS {
            self.request.clear();
        }
        if self.boot_left > 0.0 || (self.request.is_empty() && byte != b'!') {
            return None;
        }
        self.request.push(byte);
        if self.request.len() <= usize::from(*self.request.get(1)?) {
            return None;
        }
        let request = std::mem::take(&mut self.request);
        let reply = match request[..] {
            [_, _, tag, ref data @ .., checksum]
                if checksum == sum(&request[..request.len() - 1]) =>
            {
                self.execute(tag, data).map(|data| (tag, data))
            }
            _ => None,
        };
        let (tag, data) = reply.unwrap_or((b'?', Vec::new()));
        let mut bytes = [&[b'?', data.len() as u8 + 3, tag][..], &data].concat();
        bytes.push(sum(&bytes));
        Some(Answer { delay: Duration::ZERO, bytes })
    }
}
