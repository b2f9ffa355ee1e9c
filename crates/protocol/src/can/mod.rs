//! CAN through a serial adapter.

mod frame;
pub mod slcan;
pub mod usbcan;

pub use frame::{CanFrame, ExtendedId, Id, StandardId};

/// The bit rates that both kinds of adapter can be set to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Bitrate {
    /// 100 kbit/s
    K100,
    /// 125 kbit/s
    K125,
    /// 250 kbit/s
    K250,
    /// 500 kbit/s
    #[default]
    K500,
    /// 1 Mbit/s
    K1000,
}

impl Bitrate {
    /// Slowest first.
    pub const ALL: &[Self] = &[Self::K100, Self::K125, Self::K250, Self::K500, Self::K1000];

    /// In bit/s.
    pub fn per_second(self) -> u32 {
        [100_000, 125_000, 250_000, 500_000, 1_000_000][self as usize]
    }
}

/// What an adapter passes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Received {
    /// A frame from the bus.
    Frame(CanFrame),
    /// A frame from the bus that is none of classic CAN, such as one of CAN FD.
    Unreadable,
    /// The adapter refused a command, or could not send.
    AdapterError,
    /// Bytes that began like a standard data frame, but are none.
    Damaged,
}
