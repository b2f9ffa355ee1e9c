//! Recognises an adapter that comes back after it was unplugged. Its path does not tell: another
//! adapter may get that, and this one may get another.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use serialport::{SerialPortInfo, SerialPortType};

use crate::ports;
use crate::wire::{self, Serial, Wire};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Adapter {
    /// A USB adapter with a serial number of its own is the same in any socket.
    Numbered(UsbIdentity),
    /// Any other USB adapter is known only in the socket in which it was.
    InSocket(UsbIdentity, Socket),
    /// A port that is no USB adapter, behind a symbolic link such as `socat` makes. The link has to
    /// be made anew, because an old one may lead to the next terminal window that is opened.
    Linked { path: String, made: SystemTime },
    /// A CAN interface, and the place of its device, which another adapter with that name would not have.
    Interface { name: String, device: PathBuf },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct UsbIdentity {
    vendor_and_product: [u16; 2],
    serial_number: Option<String>,
    /// The ports of an adapter that has several share one serial number.
    interface: Option<u8>,
}

/// The place on the USB bus, or the port's path where the system does not tell that.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Socket(String);

fn on_usb(port: &SerialPortInfo) -> Option<(UsbIdentity, Socket)> {
    let SerialPortType::UsbPort(usb) = &port.port_type else { return None };
    let identity = UsbIdentity {
        vendor_and_product: [usb.vid, usb.pid],
        serial_number: usb.serial_number.clone().filter(|number| !number.is_empty()),
        interface: usb.interface,
    };
    let place = usb.location.as_ref().map_or(port.port_name.clone(), ToString::to_string);
    Some((identity, Socket(place)))
}

/// When the symbolic link at `path` was made.
fn link_time(path: &str) -> Option<SystemTime> {
    Path::new(path).symlink_metadata().ok().filter(|found| found.is_symlink())?.modified().ok()
}

fn interface_device(name: &str) -> Option<PathBuf> {
    Path::new("/sys/class/net").join(name).canonicalize().ok()
}

impl Adapter {
    pub fn of_interface(name: &str) -> Option<Self> {
        Some(Self::Interface { name: name.into(), device: interface_device(name)? })
    }

    /// `None` if nothing would show that a later port is the same one.
    pub fn at(path: &str) -> Option<Self> {
        Self::on_usb(path, &ports::listed())
            .or_else(|| Some(Self::Linked { path: path.into(), made: link_time(path)? }))
    }

    fn on_usb(path: &str, listed: &[SerialPortInfo]) -> Option<Self> {
        let port = listed.iter().find(|port| ports::leads_to(path, &port.port_name))?;
        let (identity, socket) = on_usb(port)?;
        // Cheap adapters often all have the same serial number.
        let mut others = listed.iter().filter_map(on_usb).filter(|(_, other)| *other != socket);
        let has_twin = others.any(|(other, _)| other == identity);
        Some(match identity.serial_number.is_some() && !has_twin {
            true => Self::Numbered(identity),
            false => Self::InSocket(identity, socket),
        })
    }

    fn is(&self, port: &SerialPortInfo) -> bool {
        on_usb(port).is_some_and(|(identity, socket)| match self {
            Self::Numbered(known) => *known == identity,
            Self::InSocket(known, place) => *known == identity && *place == socket,
            Self::Linked { .. } | Self::Interface { .. } => false,
        })
    }

    /// `None` while the adapter is not back, or does not open yet.
    pub fn reopen(&mut self, baud_rate: u32) -> Option<Box<dyn Wire>> {
        match self {
            Self::Interface { name, device } => {
                interface_device(name).filter(|present| present == device)?;
                wire::open_interface(name).ok()
            }
            Self::Linked { path, made } => {
                let made_anew = link_time(path).filter(|time| time != made)?;
                let port = Serial::open(path, baud_rate).ok()?;
                *made = made_anew;
                Some(Box::new(port))
            }
            _ => {
                let port = ports::listed().into_iter().find(|port| self.is(port))?;
                Some(Box::new(Serial::open(&port.port_name, baud_rate).ok()?))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use serialport::{Location, UsbPortInfo};

    use super::*;

    fn port(path: &str, serial_number: Option<&str>, socket: u8, interface: u8) -> SerialPortInfo {
        let usb = UsbPortInfo {
            vid: 0x0403,
            pid: 0x6010,
            serial_number: serial_number.map(Into::into),
            manufacturer: None,
            product: None,
            location: Some(Location::new("1".into(), vec![socket])),
            interface: Some(interface),
        };
        SerialPortInfo { port_name: path.into(), port_type: SerialPortType::UsbPort(usb) }
    }

    #[test]
    fn an_adapter_is_known_by_its_serial_number_under_any_path_and_in_any_socket() {
        let listed = [port("COM3", Some("A1"), 1, 0), port("COM4", Some("A1"), 1, 1)];
        let adapter = Adapter::on_usb("COM3", &listed).unwrap();
        assert!(adapter.is(&port("COM7", Some("A1"), 2, 0)));
        assert!(!adapter.is(&port("COM3", Some("B2"), 1, 0)));
        assert!(!adapter.is(&port("COM3", Some("A1"), 1, 1)));
    }

    #[test]
    fn an_adapter_without_a_serial_number_of_its_own_is_known_only_in_its_socket() {
        for (number, other) in [(None, Some("B2")), (Some("0001"), Some("0001"))] {
            let listed = [port("COM3", number, 1, 0), port("COM4", other, 2, 0)];
            let adapter = Adapter::on_usb("COM3", &listed).unwrap();
            assert!(adapter.is(&port("COM7", number, 1, 0)));
            assert!(!adapter.is(&port("COM3", number, 2, 0)));
            assert!(!adapter.is(&port("COM3", Some("C3"), 1, 0)));
        }
    }
}
