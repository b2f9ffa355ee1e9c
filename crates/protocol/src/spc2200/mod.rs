//! The SPC2200 model-railway speed controller. Up to 16 share one RS485 pair.
//!
//! Frames are 11 bytes each way: address, command, eight data bytes, and the 7-bit sum of those
//! ten.
//! A reply can take 20 ms to start. With a command time-out set, the controller stops by itself
//! unless [`Request::Drive`] is repeated within that time.

mod reply;
mod settings;

pub use reply::{Decoder, Received, Reply};
pub use settings::{Setting, Settings};

use crate::frame::{Frame, sum};
use crate::range::{OutOfRange, ranged};

/// The line speed, with 8 data bits, no parity and 1 stop bit.
pub const BAUD_RATE: u32 = 38_400;

const FRAME_LENGTH: usize = 11;
const FIRST_ADDRESS_BYTE: u8 = 230;

ranged! {
    /// A controller's place on the bus.
    Address(u8), 0..=15
}

ranged! {
    /// A speed step, in halves of a percent of the maximum voltage.
    Step(u8), 0..=200
}

impl Step {
    /// The step nearest to `percent`.
    ///
    /// # Errors
    /// Outside 0 to 100.
    pub fn from_percent(percent: f64) -> Result<Self, OutOfRange> {
        Self::nearest(OutOfRange::check(percent, 0.0, 100.0)? * 2.0)
    }

    /// In % of the maximum voltage.
    pub fn percent(self) -> f64 {
        f64::from(self.0) / 2.0
    }
}

/// The polarity of the track.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Direction {
    /// The maker's "rechts".
    Right = 0,
    /// The maker's "links".
    Left = 1,
}

/// What a host can send. All but the two broadcasts are answered with a [`Reply`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// Only reads, but clears [`Reply::switched_off_by_short_circuit`] like any other request.
    Status(Address),
    /// Sends the [`Setting::SETUP`] values. They cannot be read back.
    Setup(Address, Settings),
    /// Stops one controller.
    Stop(Address),
    /// Sends the [`Setting::DRIVE`] values, the speed step and the direction.
    Drive(Address, Settings, Step, Direction),
    /// Synchronises all controllers. That broadcasts carry address 0 is *unconfirmed*.
    Synchronise,
    /// Stops all controllers. Nothing acknowledges it, so repeat it and then poll.
    EmergencyStop,
}

impl Request {
    /// The bytes to send.
    pub fn encode(self) -> Frame {
        let data = match self {
            Self::Setup(_, settings) => {
                Frame::new(&Setting::SETUP.map(|setting| settings.byte(setting))).with(&[0; 4])
            }
            Self::Drive(_, settings, step, direction) => {
                Frame::new(&Setting::DRIVE.map(|setting| settings.byte(setting)))
                    .with(&[step.0, direction as u8])
            }
            _ => Frame::new(&[0; 8]),
        };
        let (address, command) = self.header();
        let frame = Frame::new(&[FIRST_ADDRESS_BYTE + address.0, command]).with(&data);
        frame.with(&[check_byte(&frame)])
    }

    /// Who is to answer. `None` for a broadcast.
    pub fn address(self) -> Option<Address> {
        let (address, command) = self.header();
        (command <= 125).then_some(address)
    }

    /// Whether `reply` comes from the right controller and names this command.
    pub fn is_answered_by(self, reply: &Reply) -> bool {
        self.header() == (reply.address, reply.command)
    }

    fn header(self) -> (Address, u8) {
        match self {
            Self::Status(address) => (address, 0),
            Self::Setup(address, _) => (address, 1),
            Self::Stop(address) => (address, 2),
            Self::Drive(address, ..) => (address, 3),
            Self::Synchronise => (Address::MIN, 126),
            Self::EmergencyStop => (Address::MIN, 127),
        }
    }
}

fn check_byte(bytes: &[u8]) -> u8 {
    sum(bytes) & 0x7F
}
