//! CAN through a serial adapter.

pub mod slcan;
pub mod usbcan;

use crate::range::ranged;

ranged! {
    /// An 11-bit identifier.
    StandardId(u16), 0..=2047
}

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
    /// A standard data frame with eight bytes.
    Full(StandardId, [u8; 8]),
    /// A standard data frame with fewer.
    Short(StandardId),
    /// An extended, remote or CAN FD frame.
    Other,
    /// The adapter refused a command, or could not send.
    AdapterError,
    /// It began like a frame, but is none.
    Damaged,
}

/// What [`Received`] leaves out about a frame. It helps to tell which protocol another node speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A data frame with an 11-bit ID and this many bytes.
    Standard(u8),
    /// A data frame with a 29-bit ID.
    Extended,
}

fn standard_frame(id: u16, data: &[u8]) -> Received {
    match (StandardId::new(id), data.try_into()) {
        (Ok(id), Ok(data)) => Received::Full(id, data),
        (Ok(id), Err(_)) if data.len() < 8 => Received::Short(id),
        _ => Received::Damaged,
    }
}
