//! The firmwares that look alike on the bus.

use crate::Quirk;

#[derive(Clone, Copy, PartialEq)]
pub enum Release {
    Fork0511,
    Fork0512,
    Fork0514,
    /// In spite of its number, a fork of ODrive 0.5.
    Fork065,
    Genuine05,
    Genuine06,
}

impl Release {
    pub fn of(quirk: Quirk) -> Option<Self> {
        Some(match quirk {
            Quirk::Firmware0511 => Self::Fork0511,
            Quirk::Firmware0512 => Self::Fork0512,
            Quirk::Firmware0514 => Self::Fork0514,
            Quirk::GenuineOdrive05 => Self::Genuine05,
            Quirk::GenuineOdrive06 => Self::Genuine06,
            _ => return None,
        })
    }

    pub fn is_genuine(self) -> bool {
        matches!(self, Self::Genuine05 | Self::Genuine06)
    }

    /// Three numbers for the hardware, and three for the firmware.
    pub fn versions(self) -> [u8; 6] {
        match self {
            Self::Fork0511 => [3, 8, 3, 0, 5, 11],
            Self::Fork0512 => [3, 8, 3, 0, 5, 12],
            Self::Fork0514 => [3, 8, 3, 0, 5, 14],
            Self::Fork065 => [3, 8, 3, 0, 6, 5],
            Self::Genuine05 => [3, 6, 56, 0, 5, 6],
            Self::Genuine06 => [4, 4, 58, 0, 6, 10],
        }
    }
}
