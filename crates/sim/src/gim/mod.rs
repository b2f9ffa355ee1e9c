//! GIM actuators with their several kinds of driver, on one bus behind an adapter.

mod actuator;
mod adapter;
mod bus;
mod calibration;
mod frame;
mod gdz;
mod impedance;
mod katz;
mod native;
mod node;
mod odrive;

pub use adapter::Adapter;
pub(crate) use bus::Bus;
pub use node::Driver;

use crate::Mishap;
use crate::model::Descriptor;

/// Two drivers of one kind, at the IDs 1 and 2, as they leave the factory.
macro_rules! pair {
    ($name:literal, $adapter:ident, $driver:ident) => {
        Descriptor {
            name: $name,
            mishaps: MISHAPS,
            build: || {
                let drivers = [(Driver::$driver, 1), (Driver::$driver, 2)];
                Box::new(Bus::new(Adapter::$adapter, &drivers, Driver::$driver.factory_bitrate()))
            },
        }
    };
}

pub const RS485: Descriptor = pair!("gim", Rs485, Gim);
pub const SLCAN: Descriptor = pair!("gim-slcan", Slcan, Gim);
pub const USB_CAN: Descriptor = pair!("gim-usbcan", UsbCan, Gim);
pub const GDZ_RS485: Descriptor = pair!("gdz", Rs485, Gdz);
pub const GDZ_SLCAN: Descriptor = pair!("gdz-slcan", Slcan, Gdz);
pub const GDZ_USB_CAN: Descriptor = pair!("gdz-usbcan", UsbCan, Gdz);
pub const ODRIVE_SLCAN: Descriptor = pair!("odrive-slcan", Slcan, Odrive);
pub const ODRIVE_USB_CAN: Descriptor = pair!("odrive-usbcan", UsbCan, Odrive);

/// What concerns one actuator hits the first, but for the loss of power.
const MISHAPS: &[Mishap] = &[
    Mishap::Overheating,
    Mishap::FlatBattery,
    Mishap::Overvoltage,
    Mishap::ShortCircuit,
    Mishap::BlockedShaft,
    Mishap::HangingLoad,
    Mishap::PowerLoss,
    Mishap::BrokenCable,
    Mishap::WeakSupply,
    Mishap::OneWaySupply,
    Mishap::BrokenSensor,
    Mishap::NoisyLine,
    Mishap::Restart,
];
