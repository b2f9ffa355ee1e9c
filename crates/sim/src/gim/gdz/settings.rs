//! What a GDZ keeps in flash, and the blocks in which it is read and written.

use crate::gim::actuator::GEAR;
use crate::gim::frame::field;
use crate::gim::impedance::Ranges;

/// At the rotor.
pub const NM_PER_AMP: f64 = 0.1;
const BAUD_RATES: [u32; 7] = [921_600, 460_800, 115_200, 57_600, 38_400, 19_200, 9600];
const BITRATES: [u32; 5] = [1000, 500, 250, 125, 100];

/// Places in the settings block.
const SECOND_ENCODER: usize = 2;
const ADDRESS: usize = 4;
const BAUD_RATE: usize = 5;
const BITRATE: usize = 6;
const CANOPEN: usize = 7;
/// It trips at once above 36 V, 15 A or 90 °C.
const SETTINGS: [u8; 16] = [0, 0, 0, 10, 1, 2, 0, 0, 0x10, 0x0E, 0, 0xDC, 0x05, 0, 90, 0];
const MIT_RANGES: [u16; 3] = [955, 4500, 1800];
const ELECTRICAL_OFFSET: u16 = 5215;
const PHASE_OFFSETS: [u16; 3] = [2047, 2051, 2044];

#[derive(Clone, Copy, Debug)]
pub struct Loops {
    /// Kp and Ki of position, and then of speed. The physics has no use for the second.
    pub gains: [f32; 4],
    /// In 0.01 rpm, for moves.
    pub top_speed: u32,
    /// In mA, for moves and speeds.
    pub top_current: u32,
}

impl Loops {
    pub const FACTORY: Self =
        Self { gains: [20.0, 0.0, 0.05, 0.5], top_speed: 300_000, top_current: 10_000 };

    pub fn from_block(block: &[u8]) -> Self {
        Self {
            gains: [0, 4, 12, 16].map(|at| f32::from_le_bytes(field(block, at))),
            top_speed: u32::from_le_bytes(field(block, 8)),
            top_current: u32::from_le_bytes(field(block, 20)),
        }
    }

    pub fn block(&self) -> Vec<u8> {
        let [position_p, position_i, speed_p, speed_i] = self.gains.map(f32::to_le_bytes);
        let [speed, current] = [self.top_speed, self.top_current].map(u32::to_le_bytes);
        [position_p, position_i, speed, speed_p, speed_i, current].concat()
    }

    /// As the physics takes them.
    pub fn shares(&self) -> [f64; 3] {
        [2, 3, 0].map(|gain| f64::from(self.gains[gain] / Self::FACTORY.gains[gain]))
    }
}

/// How the driver is reached. It reads this from flash only when it starts.
#[derive(Clone, Copy, Debug)]
pub struct Port {
    pub address: u8,
    pub baud_rate: u32,
    /// In kbit/s.
    pub bitrate: u32,
    pub is_canopen: bool,
}

/// A fault comes when a reading has been above `most` for `seconds`.
pub struct Limit {
    pub most: f64,
    pub seconds: u8,
}

#[derive(Debug)]
pub struct Flash {
    settings: [u8; 16],
    pub motor: [u8; 30],
    pub loops: Loops,
    /// In counts.
    pub mechanical_offset: u16,
    /// In 0.1 rad, 0.01 rad/s and 0.01 N·m.
    pub mit_ranges: [u16; 3],
    pub writes: u32,
}

impl Flash {
    pub fn new(address: u8, bitrate: u32) -> Self {
        let mut settings = SETTINGS;
        settings[ADDRESS] = address;
        settings[BITRATE] = BITRATES.iter().take_while(|rate| **rate != bitrate).count() as u8;
        let constants = [0.24, 0.18, NM_PER_AMP as f32].map(f32::to_le_bytes).concat();
        let motor = [&field::<16>(b"GIM6010-8", 0)[..], &[14], &constants, &[GEAR as u8]].concat();
        Self {
            settings,
            motor: field(&motor, 0),
            loops: Loops::FACTORY,
            mechanical_offset: 0,
            mit_ranges: MIT_RANGES,
            writes: 0,
        }
    }

    /// Every change goes through here, and is counted.
    pub fn write(&mut self) -> &mut Self {
        self.writes += 1;
        self
    }

    pub fn restore_defaults(&mut self) {
        self.set_settings(SETTINGS, self.address());
        self.loops = Loops::FACTORY;
        self.mit_ranges = MIT_RANGES;
    }

    pub fn set_settings_block(&mut self, block: [u8; 16]) {
        self.set_settings(block, self.address());
        self.set_address(block[ADDRESS]);
    }

    fn set_settings(&mut self, settings: [u8; 16], address: u8) {
        self.settings = settings;
        self.settings[ADDRESS] = address;
    }

    pub fn settings_block(&self) -> Vec<u8> {
        let offsets = [ELECTRICAL_OFFSET, self.mechanical_offset].into_iter().chain(PHASE_OFFSETS);
        offsets.flat_map(u16::to_le_bytes).chain(self.settings).collect()
    }

    pub fn address(&self) -> u8 {
        self.settings[ADDRESS]
    }

    /// The two addresses that reach every driver are declined.
    pub fn set_address(&mut self, address: u8) {
        if matches!(address, 1..=254) {
            self.settings[ADDRESS] = address;
        }
    }

    pub fn has_second_encoder(&self) -> bool {
        self.settings[SECOND_ENCODER] != 0
    }

    /// `bitrate` is for a code that names no rate.
    pub fn port(&self, bitrate: u32) -> Port {
        let code = |at: usize| usize::from(self.settings[at]);
        Port {
            address: self.address(),
            baud_rate: BAUD_RATES.get(code(BAUD_RATE)).copied().unwrap_or(115_200),
            bitrate: BITRATES.get(code(BITRATE)).copied().unwrap_or(bitrate),
            is_canopen: code(CANOPEN) != 0,
        }
    }

    /// For volts, amperes and °C.
    pub fn limits(&self) -> [Limit; 3] {
        let hundredths = |at| f64::from(u16::from_le_bytes(field(&self.settings, at))) / 100.0;
        [(hundredths(8), 10), (hundredths(11), 13), (self.settings[14].into(), 15)]
            .map(|(most, at)| Limit { most, seconds: self.settings[at] })
    }

    pub fn ranges(&self) -> Ranges {
        let [position, speed, torque] = self.mit_ranges.map(f64::from);
        Ranges { position: position / 10.0, speed: speed / 100.0, torque: torque / 100.0 }
    }
}
