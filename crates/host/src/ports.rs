use std::path::Path;

use serialport::{SerialPortInfo, SerialPortType};

use crate::Error;

/// A serial port of this computer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    /// What [`Connection::open`](crate::Connection::open) takes, such as `/dev/ttyUSB0` or `COM3`.
    pub path: String,
    /// The vendor and product ID of a USB adapter.
    pub usb: Option<[u16; 2]>,
    /// What a USB adapter calls itself.
    pub product: Option<String>,
    /// The serial number tells adapters of one kind apart, if their maker gave them one.
    pub serial_number: Option<String>,
}

pub(crate) fn listed() -> Vec<SerialPortInfo> {
    // `serialport` panics without this folder, which a container may lack.
    if cfg!(target_os = "linux") && Path::new("/sys/class/tty").read_dir().is_err() {
        return Vec::new();
    }
    serialport::available_ports().unwrap_or_default()
}

/// The serial ports that the system lists, USB adapters first. No port is opened.
pub fn ports() -> Vec<Port> {
    let port = |info: SerialPortInfo| match info.port_type {
        SerialPortType::UsbPort(usb) => Port {
            path: info.port_name,
            usb: Some([usb.vid, usb.pid]),
            product: usb.product,
            serial_number: usb.serial_number,
        },
        _ => Port { path: info.port_name, usb: None, product: None, serial_number: None },
    };
    let mut ports: Vec<_> = listed().into_iter().map(port).collect();
    // The length comes first, so that COM10 follows COM9.
    ports.sort_by_key(|port| (port.usb.is_none(), port.path.len(), port.path.clone()));
    ports
}

/// Whether `path` names a listed port, also through a link such as those in `/dev/serial/by-id`.
pub(crate) fn leads_to(path: &str, listed: &str) -> bool {
    listed.eq_ignore_ascii_case(path)
        || Path::new(path).canonicalize().is_ok_and(|target| target == Path::new(listed))
}

pub(crate) fn find(path: &str) -> Option<Port> {
    ports().into_iter().find(|port| leads_to(path, &port.path))
}

pub(crate) fn will_not_open(path: &str, error: serialport::Error) -> Error {
    use serialport::ErrorKind::{Io, NoDevice};
    match error.kind() {
        // Windows gives one answer for a port that is missing and one that is taken.
        NoDevice if cfg!(windows) && find(path).is_none() => Error::PortMissing(path.into()),
        NoDevice => Error::PortBusy(path.into()),
        Io(std::io::ErrorKind::NotFound) => Error::PortMissing(path.into()),
        Io(std::io::ErrorKind::PermissionDenied) => Error::PortForbidden(path.into()),
        _ => Error::PortUnusable { path: path.into(), reason: error.description },
    }
}
