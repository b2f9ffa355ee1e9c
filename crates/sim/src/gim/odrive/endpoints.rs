//! The numbered properties behind RxSdo and TxSdo. Their numbers shift between firmwares.

use super::axis::Axis;
use super::release::Release;
use crate::gim::actuator::GEAR;
use crate::gim::frame::field;

#[derive(Clone, Copy)]
enum Property {
    SystemError,
    BusVolts,
    BusAmps,
    SerialNumber,
    /// A place in [`Release::versions`].
    Version(usize),
    Bitrate,
    BreakTimeout,
    /// A place in the configuration's gains.
    Gain(usize),
    SpeedLimit,
    SpeedRamp,
    /// A write changes what it reads, but not the motor.
    Inert(f32),
}

fn property(release: Release, endpoint: u16) -> Option<Property> {
    use Release::{Fork065, Fork0514, Genuine06};
    let from = |first: u16| usize::from(endpoint - first);
    Some(match (release, endpoint) {
        // It stands for any table that is not SteadyWin's.
        (Genuine06, 1) => Property::BusVolts,
        (Genuine06, 2) => Property::BusAmps,
        (Genuine06, _) => return None,
        (_, 1) => Property::SystemError,
        (_, 2) => Property::BusVolts,
        (_, 3) => Property::BusAmps,
        (_, 5) => Property::SerialNumber,
        (_, 6..=11) => Property::Version(from(6)),
        (_, 69) => Property::Bitrate,
        (_, 73) => Property::BreakTimeout,
        (Fork0514, 239) | (Fork065, 242) => Property::Inert(GEAR as f32),
        // The phase inductance.
        (Fork0514, 242) => Property::Inert(0.000_184),
        (Fork0514, 285..=287) => Property::Gain(from(285)),
        (Fork065, 291) => Property::Gain(0),
        (Fork065, 295..=296) => Property::Gain(from(294)),
        (Fork0514, 289) | (Fork065, 301) => Property::SpeedLimit,
        (Fork0514, 291) | (Fork065, 303) => Property::SpeedRamp,
        _ => return None,
    })
}

/// Takes an RxSdo. Only a read is answered, with the TxSdo.
pub fn access(axis: &mut Axis, request: &[u8]) -> Option<Vec<u8>> {
    let number = field(request, 1);
    let endpoint = u16::from_le_bytes(number);
    match request.first()? {
        0 => return Some([&[0][..], &number, &[0], &read(axis, endpoint)?].concat()),
        1 => write(axis, endpoint, field(request, 4)),
        _ => {}
    }
    None
}

fn read(axis: &Axis, endpoint: u16) -> Option<[u8; 4]> {
    let (config, written) = (&axis.ram.config, axis.ram.stray_writes.get(&endpoint).copied());
    let Some(property) = property(axis.release, endpoint) else { return written };
    Some(match property {
        Property::SystemError => u32::from(axis.ram.errors.system).to_le_bytes(),
        Property::BusVolts => (axis.actuator.voltage as f32).to_le_bytes(),
        Property::BusAmps => (axis.actuator.supply_amps() as f32).to_le_bytes(),
        // Only its lower half fits.
        Property::SerialNumber => axis.serial_number.to_le_bytes(),
        Property::Version(place) => [axis.release.versions()[place], 0, 0, 0],
        Property::Bitrate => config.bitrate.to_le_bytes(),
        Property::BreakTimeout => u32::from(axis.break_timeout()).to_le_bytes(),
        Property::Gain(place) => config.gains[place].to_le_bytes(),
        Property::SpeedLimit => config.speed_limit.to_le_bytes(),
        Property::SpeedRamp => config.speed_ramp.to_le_bytes(),
        Property::Inert(factory) => written.unwrap_or(factory.to_le_bytes()),
    })
}

fn write(axis: &mut Axis, endpoint: u16, value: [u8; 4]) {
    let (ram, float) = (&mut axis.ram, f32::from_le_bytes(value));
    match property(axis.release, endpoint) {
        Some(Property::SystemError) => ram.errors.system = value[0],
        Some(Property::Bitrate) => ram.config.bitrate = u32::from_le_bytes(value),
        Some(Property::BreakTimeout) => ram.break_timeout = u16::from_le_bytes(field(&value, 0)),
        Some(Property::Gain(place)) => ram.config.gains[place] = float,
        Some(Property::SpeedLimit) => ram.config.speed_limit = float,
        Some(Property::SpeedRamp) => ram.config.speed_ramp = float,
        Some(Property::Inert(_)) | None => {
            ram.stray_writes.insert(endpoint, value);
        }
        Some(_) => {}
    }
}
