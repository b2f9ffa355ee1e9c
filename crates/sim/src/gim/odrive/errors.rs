//! What can go wrong, and the bits by which each firmware says so.

use super::release::Release;

#[derive(Clone, Copy)]
pub enum Trouble {
    InvalidState,
    EmergencyStop,
    NoEndStop,
    CanTimeout,
    Undervoltage,
    Overvoltage,
    Overcurrent,
    Overheated,
    Overspeed,
    InvalidInputMode,
}

/// They stay until they are cleared. ODrive 0.6 has only the first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Errors {
    pub axis: u32,
    pub motor: u64,
    pub controller: u32,
    pub system: u8,
}

impl Errors {
    /// An error of a part always shows in the axis too.
    pub fn any(self) -> bool {
        self.axis != 0
    }

    pub fn latch(&mut self, trouble: Trouble, release: Release) {
        if release == Release::Genuine06 {
            self.axis |= bit_in_genuine_06(trouble);
            return;
        }
        let (axis, motor, controller, system) = match trouble {
            Trouble::InvalidState => (0x1, 0, 0, 0),
            Trouble::EmergencyStop => (0x4000, 0, 0, 0),
            Trouble::NoEndStop => (0x2_0000, 0, 0, 0),
            Trouble::CanTimeout => (0x10_0000, 0, 0, 0),
            Trouble::Undervoltage => (0x40, 0x100_0000, 0, 0x2),
            Trouble::Overvoltage => (0x40, 0x100_0000, 0, 0x4),
            Trouble::Overcurrent => (0x40, 0x1000, 0, 0),
            Trouble::Overheated => (0x4_0040, 0x2_0000, 0, 0),
            Trouble::Overspeed => (0x200, 0, 0x1, 0),
            Trouble::InvalidInputMode => (0x200, 0, 0x2, 0),
        };
        self.axis |= axis;
        self.motor |= motor;
        self.controller |= controller;
        self.system |= system;
    }
}

fn bit_in_genuine_06(trouble: Trouble) -> u32 {
    match trouble {
        // There these are results of a procedure, or do not exist.
        Trouble::InvalidState | Trouble::NoEndStop | Trouble::CanTimeout => 0,
        Trouble::InvalidInputMode => 0x10,
        Trouble::Overvoltage => 0x100,
        Trouble::Undervoltage => 0x200,
        Trouble::Overcurrent => 0x1000,
        Trouble::Overheated => 0x2000,
        Trouble::Overspeed => 0x8000,
        Trouble::EmergencyStop => 0x200_0000,
    }
}
