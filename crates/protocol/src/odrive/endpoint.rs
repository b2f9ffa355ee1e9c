//! The properties of SteadyWin's firmware that can be read by number.
//!
//! The numbers shift between builds, and some call functions such as erase. So only those exist here
//! that are the same in all of the maker's tables, or that belong to a known version.

/// A property that is safe to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Endpoint(u16);

/// The position gain, the speed gain and the integrator's gain, each a float.
pub type GainEndpoints = [Endpoint; 3];

const GAINS_0_5_14: GainEndpoints = [Endpoint(285), Endpoint(286), Endpoint(287)];
const GAINS_V3: GainEndpoints = [Endpoint(291), Endpoint(295), Endpoint(296)];

impl Endpoint {
    /// The supply, as a float in V. If it agrees with [`Query::Bus`](super::Query::Bus), the
    /// firmware numbers its properties as expected.
    pub const VOLTAGE: Self = Self(2);
    /// A reply has room for only four of its bytes.
    pub const SERIAL_NUMBER: Self = Self(5);
    /// The board's version, in three parts of one byte.
    pub const HARDWARE: [Self; 3] = [Self(6), Self(7), Self(8)];
    /// The firmware's version, in three parts of one byte.
    pub const FIRMWARE: [Self; 3] = [Self(9), Self(10), Self(11)];
    /// What [`Request::SetTimeout`](super::Request::SetTimeout) sets, in two bytes.
    pub const TIMEOUT: Self = Self(73);

    /// `None` unless the maker has a table for exactly these versions.
    pub fn gains(hardware: [u8; 3], firmware: [u8; 3]) -> Option<GainEndpoints> {
        match (hardware, firmware) {
            (_, [0, 5, 14]) => Some(GAINS_0_5_14),
            ([3, 8, 3], [0, 6, 5]) | ([3, 11, 1], [0, 6, 4]) | ([3, 12, 1], _) => Some(GAINS_V3),
            _ => None,
        }
    }

    /// Its number in the maker's tables.
    pub fn number(self) -> u16 {
        self.0
    }

    pub(super) fn known(number: u16) -> Option<Self> {
        let single = [Self::VOLTAGE, Self::SERIAL_NUMBER, Self::TIMEOUT];
        let mut all = [single, Self::HARDWARE, Self::FIRMWARE, GAINS_0_5_14, GAINS_V3].into_iter();
        all.any(|group| group.contains(&Self(number))).then_some(Self(number))
    }
}
