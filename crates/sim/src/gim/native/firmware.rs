//! One driver's commands, settings and faults.

use std::f64::consts::TAU;

use crate::gim::actuator::{Actuator, Goal};
use crate::{Mishap, Mishaps, Quirk};

#[rustfmt::skip]
const INTEGERS: [(u8, i32); 24] = [
    (0x00, 14), (0x01, 5), (0x02, 3000), (0x06, 24), (0x07, 20_000), (0x08, 2400), (0x09, 300),
    (0x0C, 1500), (0x0D, 120), (0x0E, 800), (0x0F, 10), (0x10, 40), (0x11, 10), (0x12, 1),
    (0x13, 0), (0x14, 0), (0x15, 5215), (0x16, 36), (0x17, 12), (0x18, 5), (0x19, 3000),
    (0x1A, 5000), (0x1C, 0), (0x20, 90),
];
const FLOATS: [f32; 6] = [0.65, 0.000_35, 4.2, 0.07, 0.005, 20.0];
/// The items that the runtime gains start from.
const GAIN_ITEMS: [u8; 9] = [0x08, 0x09, 0x0C, 0x0D, 0x0E, 0x0F, 0x10, 0x19, 0x1A];
const NM_PER_AMP: f64 = 0.7;
const CALIBRATION_SECONDS: f64 = 3.0;
/// A measured current is never quite steady.
const RIPPLE_AMPS: f64 = 0.004;

const FAILURE: u8 = 1;
const UNKNOWN_COMMAND: u8 = 2;
const READ_ONLY: u8 = 4;
const UNKNOWN_REGISTER: u8 = 5;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unpowered,
    Idle,
    Running,
    Calibrating { seconds_left: f64 },
    Updating,
}

pub struct Firmware {
    /// By type and ID.
    items: Vec<([u8; 2], [u8; 4])>,
    gains: [u32; 9],
    state: State,
    faults: u8,
    flash_writes: u32,
    /// In kbit/s. The item counts in hundreds, so it cannot hold every rate that a bus may have.
    first_bitrate: u32,
    pub actuator: Actuator,
    quirks: Vec<Quirk>,
    /// A target that came while it was stopped, with its duration. Start Motor runs it.
    waiting: Option<(Goal, f64, f64)>,
    /// Iq and Vq, which are measured only while the motor is started.
    amps: f64,
    volts: f64,
    ticks: u32,
}

fn default_items() -> Vec<([u8; 2], [u8; 4])> {
    let integers = INTEGERS.map(|(id, value)| ([0, id], value.to_le_bytes()));
    let floats = (0..).zip(FLOATS).map(|(id, value)| ([1, id], value.to_le_bytes()));
    integers.into_iter().chain(floats).collect()
}

impl Firmware {
    pub fn new(id: u16, bitrate: u32) -> Self {
        let mut items = default_items();
        for (item, value) in &mut items {
            match item {
                [0, 0x12] => *value = u32::from(id).to_le_bytes(),
                [0, 0x18] => *value = (bitrate / 100).to_le_bytes(),
                _ => {}
            }
        }
        let mut firmware = Self {
            items,
            gains: [0; 9],
            state: State::Idle,
            faults: 0,
            flash_writes: 0,
            first_bitrate: bitrate,
            actuator: Actuator::default(),
            quirks: Vec::new(),
            waiting: None,
            amps: 0.0,
            volts: 0.0,
            ticks: 0,
        };
        firmware.boot();
        firmware
    }

    fn boot(&mut self) {
        self.gains = GAIN_ITEMS.map(|id| self.integer(id).cast_unsigned());
        self.state = State::Idle;
        self.faults = 0;
        self.waiting = None;
        self.amps = 0.0;
        self.volts = 0.0;
    }

    pub fn adopt(&mut self, quirk: Quirk) {
        self.quirks.push(quirk);
        self.actuator.moves_evenly = self.has(Quirk::EvenMoves);
        if let Some(at) = self.place([0, 0x1C]).filter(|_| quirk == Quirk::Mit) {
            self.items[at].1 = 1_i32.to_le_bytes();
        }
    }

    pub fn has(&self, quirk: Quirk) -> bool {
        self.quirks.contains(&quirk)
    }

    pub fn id(&self) -> u16 {
        self.integer(0x12) as u16
    }

    pub fn memory(&self) -> String {
        let state = match self.state {
            State::Unpowered | State::Idle => "idle",
            State::Running => "running",
            State::Calibrating { .. } => "calibrating",
            State::Updating => "updating",
        };
        let Self { items, gains, faults, flash_writes, waiting, .. } = self;
        let target = self.actuator.target();
        format!(
            "{state}, target {target:?}, waiting {waiting:?}, faults {faults:#X}, gains {gains:?}, \
             flash writes {flash_writes}, items {items:X?}"
        )
    }

    fn integer(&self, id: u8) -> i32 {
        self.place([0, id]).map_or(0, |at| i32::from_le_bytes(self.items[at].1))
    }

    fn place(&self, wanted: [u8; 2]) -> Option<usize> {
        self.items.iter().position(|(item, _)| *item == wanted)
    }

    /// The shaft's true position at which the driver reports 0. That the item is taken away, and not
    /// added, is a guess.
    fn zero(&self) -> f64 {
        let counts = if self.has(Quirk::IgnoresZero) { 0 } else { self.integer(0x14) as i16 };
        f64::from(counts) * TAU / 65536.0
    }

    pub fn host_id(&self) -> u16 {
        self.integer(0x13) as u16
    }

    pub fn is_awake(&self) -> bool {
        !matches!(self.state, State::Unpowered | State::Updating)
    }

    /// In kbit/s.
    pub fn bitrate(&self) -> Option<u32> {
        match u32::try_from(self.integer(0x18)).ok()? {
            hundreds if hundreds == self.first_bitrate / 100 => Some(self.first_bitrate),
            hundreds => hundreds.checked_mul(100),
        }
    }

    /// The data of the reply to a frame with its ID.
    pub fn take(&mut self, request: [u8; 8], is_on_can: bool) -> Option<Vec<u8>> {
        if self.has(Quirk::Odrive) || self.has(Quirk::ExtendedFrames) {
            None
        } else if is_on_can && self.integer(0x1C) != 0 {
            // Whatever the bytes were meant to be, here their last 12 bits are a torque, with none
            // in the middle of the range.
            let torque = u16::from_be_bytes([request[6], request[7]]) & 0xFFF;
            self.actuator.speed += (f64::from(torque) - 2047.0) / 2047.0;
            Some(vec![self.id() as u8, 0x80, 0x00, 0x80, 0x08, 0x00])
        } else {
            self.execute(request).map(Vec::from)
        }
    }

    pub fn tick(&mut self, seconds: f64, mishaps: Mishaps, powered: bool) {
        let limit = |id: u8| f64::from(self.integer(id));
        let faults = [
            (self.actuator.voltage > limit(0x16), 0x02),
            (self.actuator.voltage < limit(0x17), 0x04),
            (self.actuator.temperature > limit(0x20), 0x08),
            (mishaps.has(Mishap::ShortCircuit), 0x40),
        ];
        self.faults |= faults.iter().filter(|fault| fault.0).map(|fault| fault.1).sum::<u8>();
        match &mut self.state {
            _ if !powered => self.state = State::Unpowered,
            State::Unpowered => self.boot(),
            State::Running | State::Calibrating { .. } if self.faults != 0 => {
                self.state = State::Idle
            }
            State::Calibrating { seconds_left } if *seconds_left > 0.0 => *seconds_left -= seconds,
            State::Calibrating { .. } => self.state = State::Idle,
            _ => {}
        }
        if matches!(self.state, State::Running | State::Calibrating { .. }) {
            self.measure();
        } else {
            self.actuator.let_go();
            if self.has(Quirk::NoCurrentWhileStopped) {
                self.amps = 0.0;
                self.volts = 0.0;
            }
        }
        let gains = [(2, 1500.0), (3, 120.0), (4, 800.0)]
            .map(|(id, usual)| f64::from(self.gains[id]) / usual);
        self.actuator.tick(seconds, gains, mishaps);
    }

    fn measure(&mut self) {
        self.ticks = self.ticks.wrapping_add(1);
        let ripple = RIPPLE_AMPS * f64::from(self.ticks).sin();
        self.amps = self.actuator.torque / NM_PER_AMP + ripple;
        self.volts = 0.65 * self.amps + self.actuator.speed * NM_PER_AMP / 1.5;
    }

    fn execute(&mut self, request: [u8; 8]) -> Option<[u8; 8]> {
        let [command, first, second, _, data @ ..] = request;
        let result_at = match command {
            0x83 | 0x84 => 3,
            0xA1 | 0xA2 | 0xB4 | 0xB5 => 2,
            _ => 1,
        };
        let mut reply = [0; 8];
        reply[..result_at].copy_from_slice(&request[..result_at]);
        let outcome = match command {
            0x91..=0x97 | 0xB5 if self.faults != 0 => Err(FAILURE),
            0x81..=0x84 => self.configure(command, [first, second], data),
            0x91..=0x95 | 0x97 | 0xB5 => self.drive(request),
            0xA2 if self.has(Quirk::OldFirmware) => {
                let gain = self.gains.get(usize::from(first)).ok_or(UNKNOWN_REGISTER);
                gain.map(|gain| (*gain as f32).to_le_bytes().into())
            }
            0xA1 | 0xA2 => {
                self.gains.get_mut(usize::from(first)).ok_or(UNKNOWN_REGISTER).map(|gain| {
                    *gain = if command == 0xA1 { u32::from_le_bytes(data) } else { *gain };
                    gain.to_le_bytes().into()
                })
            }
            0xB1 => Ok(vec![0x22, 0, 0, 0]),
            0xB2 => Ok(vec![self.faults, 0, 0, 0, 0, 0]),
            0xB3 => {
                self.faults = 0;
                Ok(Vec::new())
            }
            0xB4 if self.has(Quirk::OldFirmware) && first > 0x13 => Err(UNKNOWN_REGISTER),
            0xB4 => self.indicator(first).map(|value| (value as f32).to_le_bytes().into()),
            0xC1 => {
                self.state = State::Updating;
                return None;
            }
            _ => Err(UNKNOWN_COMMAND),
        };
        match outcome {
            Ok(tail) => reply[8 - tail.len()..].copy_from_slice(&tail),
            Err(code) => reply[result_at] = code,
        }
        Some(reply)
    }

    /// This and the next return the end of the reply, or a result code.
    fn configure(&mut self, command: u8, item: [u8; 2], data: [u8; 4]) -> Result<Vec<u8>, u8> {
        match command {
            0x81 => self.items = default_items(),
            0x83 if item == [0, 0x15] => return Err(READ_ONLY),
            0x83 => {
                let at = self.place(item).ok_or(UNKNOWN_REGISTER)?;
                self.items[at].1 = data
            }
            0x84 => return Ok(self.items[self.place(item).ok_or(UNKNOWN_REGISTER)?].1.into()),
            _ => {}
        }
        self.flash_writes += 1;
        Ok(Vec::new())
    }

    fn drive(&mut self, [command, t0, t1, t2, t3, d0, d1, d2]: [u8; 8]) -> Result<Vec<u8>, u8> {
        let target = f64::from(f32::from_le_bytes([t0, t1, t2, t3]));
        let seconds = f64::from(u32::from_le_bytes([d0, d1, d2, 0])) / 1000.0;
        let is_running = self.state == State::Running;
        match command {
            0x91 => self.state = State::Running,
            0x92 | 0x97 if self.has(Quirk::IgnoresStops) => {}
            0x92 => self.state = State::Idle,
            0x97 => self.actuator.freeze(),
            0xB5 => {
                self.state = State::Calibrating { seconds_left: CALIBRATION_SECONDS };
                self.actuator.aim(Goal::Speed, 1.0, 0.2);
            }
            _ if !target.is_finite() => return Err(FAILURE),
            _ if !is_running && self.has(Quirk::DeclinesTargetsWhileStopped) => {
                return Err(FAILURE);
            }
            0x93 => self.waiting = Some((Goal::Torque, target, seconds)),
            0x94 => self.waiting = Some((Goal::Speed, target * TAU / 60.0, seconds)),
            _ => self.waiting = Some((Goal::Position, target + self.zero(), seconds)),
        }
        if let Some((goal, target, seconds)) =
            self.waiting.take_if(|_| self.state == State::Running)
        {
            self.actuator.aim(goal, target, seconds);
        }
        Ok(if (0x93..=0x95).contains(&command) { self.feedback() } else { Vec::new() })
    }

    fn feedback(&self) -> Vec<u8> {
        let shaft = &self.actuator;
        let position =
            ((shaft.position - self.zero() + 12.5).rem_euclid(25.0) * 65535.0 / 25.0) as u16;
        let twelve_bits = |value: f64, full: f64| {
            ((value + full) / (2.0 * full) * 4095.0).clamp(0.0, 4095.0) as u32
        };
        let packed = twelve_bits(shaft.speed, 65.0) << 12 | twelve_bits(self.amps, 225.0);
        [&[shaft.temperature as u8][..], &position.to_le_bytes(), &packed.to_be_bytes()[1..]]
            .concat()
    }

    fn indicator(&self, id: u8) -> Result<f64, u8> {
        let shaft = &self.actuator;
        let (rotor, amps, volts) = (shaft.position * 10.0, self.amps, self.volts);
        let angle = (rotor * 14.0).rem_euclid(TAU);
        let phase = |turns: f64| -amps * (angle - turns * TAU).sin();
        #[rustfmt::skip]
        let values = [
            shaft.voltage, shaft.temperature, shaft.board_temperature(), 1.5 * volts * amps,
            phase(0.0), phase(1.0 / 3.0), phase(2.0 / 3.0), phase(0.0), phase(0.25),
            amps, 0.0, amps, 0.0, volts, 0.0, -volts * angle.sin(), volts * angle.cos(),
            angle, rotor.rem_euclid(TAU), shaft.position - self.zero(), shaft.rpm(),
            shaft.torque * shaft.speed,
        ];
        values.get(usize::from(id)).copied().ok_or(UNKNOWN_REGISTER)
    }
}
