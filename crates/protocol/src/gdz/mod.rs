//! SteadyWin's GDZ and ZE300 drivers, whose frames on RS485 start with 0xAE.
//!
//! **There is no command that enables the motor: any target switches it on.** There is no watchdog
//! either. Speeds and angles are those of the shaft that the driver counts, and whether that is the
//! rotor or the output is *unconfirmed*.
//!
//! A move by a distance cannot be encoded, because a lost reply would leave open whether to repeat
//! it. Neither can a frame to all drivers.
//!
//! ```
//! use motorbench_protocol::gdz::{Address, Request, serial};
//!
//! let frame = serial::encode(0, Address::DEFAULT, Request::Status).unwrap();
//! assert_eq!(*frame, [0xAE, 0x00, 0x01, 0x0B, 0x00, 0x9B, 0x28]);
//! ```

pub mod can;
mod item;
mod record;
mod reply;
pub mod serial;

pub use item::{Block, Item, Setting};
pub use record::Record;
pub use reply::{Measurement, Mode, Reply, Status, Version};

use crate::range::ranged;

/// The counts in one turn.
pub const TURN: f64 = 16384.0;

ranged! {
    /// One driver's address. 0 and 255 would reach all drivers.
    Address(u8), 1..=254
}

impl Address {
    /// That of a new driver.
    pub const DEFAULT: Self = Self(1);
}

ranged! {
    /// How fast a target is approached. A driver takes 0 for the steepest, so that is left out.
    Slope(u32), 1..=2_147_483_647
}

/// What a driver is to do. Any of these switches the motor on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// Iq in mA, and its ramp in mA/s.
    Current(i32, Slope),
    /// In 0.01 rpm, and its ramp in 0.01 rpm/s.
    Speed(i32, Slope),
    /// In counts. The driver moves at up to its top speed.
    Position(i32),
}

/// What a host can ask. Some requests exist on only one kind of line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Request {
    /// Reads the versions. No other kind of GIM driver takes this for a command.
    Version,
    /// Reads the status, and on RS485 every measurement with it.
    Status,
    /// CAN: reads Iq.
    Current,
    /// CAN: reads the speed.
    Speed,
    /// CAN: reads the angle.
    Angle,
    /// Clears the faults whose cause has gone.
    ClearFaults,
    /// Takes the power off, and ends a calibration.
    Off,
    /// Restarts the driver. It gets no reply.
    Restart,
    /// On CAN the frame has no ramp, so that has to be set before.
    Follow(Target),
    /// CAN: sets the ramp of the current, in mA/s, until the next restart.
    CurrentRamp(Slope),
    /// CAN: sets the ramp of the speed, in 0.01 rpm/s, until the next restart.
    SpeedRamp(Slope),
    /// CAN: sets the top speed of moves, in 0.01 rpm, until the next restart.
    TopSpeed(Slope),
    /// Reads a block. CAN has only a part of [`Block::Motor`].
    Read(Block),
    /// RS485: writes a block **to flash**.
    Store(Record),
    /// RS485: puts a record of [`Block::Loops`] to use, until the next restart.
    Apply(Record),
    /// CAN: reads a gain, or from protocol 3.08 on the address.
    ReadItem(Item),
    /// CAN: sets a gain until the next restart, or writes the address **to flash**.
    SetItem(Setting),
    /// RS485: calibrates the encoder. **The shaft turns both ways,** for up to 150 s.
    Calibrate,
    /// RS485: restores the defaults, but for the address, the calibration and the motor data.
    Reset,
    /// Makes the present angle zero, **in flash**. No command puts the earlier zero back.
    ZeroHere,
}
