use std::path::Path;

use serialport::SerialPortType;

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
    /// It tells adapters of one kind apart, if their maker gave them one.
    pub serial_number: Option<String>,
}

/// The serial ports that the system lists, USB adapters first. No port is opened.
pub fn ports() -> Vec<Port> {
    // `serialport` panics without this folder, which a container may lack.
    if cfg!(target_os = "linux") && Path::new("/sys/class/tty").read_dir().is_err() {
        return Vec::new();
    }
    let listed = serialport::available_ports().unwrap_or_default();
    let port = |info: serialport::SerialPortInfo| match info.port_type {
        SerialPortType::UsbPort(usb) => Port {
            path: info.port_name,
            usb: Some([usb.vid, usb.pid]),
            product: usb.product,
            serial_number: usb.serial_number,
        },
        _ => Port { path: info.port_name, usb: None, product: None, serial_number: None },
    };
    let mut ports: Vec<_> = listed.into_iter().map(port).collect();
    // The length comes first, so that COM10 follows COM9.
    ports.sort_by_key(|port| (port.usb.is_none(), port.path.len(), port.path.clone()));
    ports
}

/// The listed port to which `path` leads, also through a link such as those in `/dev/serial/by-id`.
pub(crate) fn find(path: &str) -> Option<Port> {
    let target = Path::new(path).canonicalize().unwrap_or_else(|_| path.into());
    let is_meant =
        |port: &Port| port.path.eq_ignore_ascii_case(path) || target == Path::new(&port.path);
    ports().into_iter().find(is_meant)
}
