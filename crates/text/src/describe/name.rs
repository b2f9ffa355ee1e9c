//! What a device is called. Chips, messages, findings and files all take its name from here.

use motorbench_link::{Address, Family, PortId};
use motorbench_recording::{PortLog, Recording};

use super::device;
use crate::t;

/// A controller on a bus, with the user's name for it.
pub type Station = (Address, Option<String>);

#[derive(Clone, Copy, PartialEq)]
pub struct PortName {
    pub number: usize,
    /// A later connection has got the same number.
    pub is_earlier: bool,
}

impl PortName {
    pub fn of(log: &PortLog) -> Self {
        Self { number: log.number, is_earlier: log.is_superseded }
    }

    pub fn title(self) -> String {
        match self {
            Self { number, is_earlier: false } => t!("port-title", number),
            Self { number, is_earlier: true } => t!("port-title-earlier", number),
        }
    }
}

/// Names a device, or some controllers on a bus, in whichever language is current when it is shown.
#[derive(Clone, PartialEq)]
pub struct DeviceName {
    pub family: Option<Family>,
    /// Empty where there is no bus, or where the whole bus is meant.
    pub stations: Vec<Station>,
    /// `None` where no other port could be meant.
    pub port: Option<PortName>,
}

impl std::fmt::Display for DeviceName {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let family = self.family.map_or(t!("port-unknown-device"), device);
        let title = |(address, name): &Station| match name {
            Some(name) => t!("port-device-named", name, address = *address),
            None => t!("port-device-on-bus", family, address = *address),
        };
        let titles: Vec<_> = self.stations.iter().map(title).collect();
        let device = if titles.is_empty() { family.into() } else { titles.join(", ") };
        f.write_str(&match self.port {
            Some(PortName { number, is_earlier: false }) => t!("port-on-port", device, number),
            Some(PortName { number, .. }) => t!("port-on-earlier-port", device, number),
            None => device,
        })
    }
}

/// Names a port of a recording, or one controller on it.
pub fn place(recording: &Recording, port: PortId, address: Option<Address>) -> String {
    let Some(log) = recording.ports.get(&port.0) else { return String::new() };
    let is_bus = log.note.profile().is_some_and(|profile| profile.addresses().is_some());
    let station = |address| (address, log.note.name(address).map(String::from));
    DeviceName {
        family: log.note.device,
        stations: address.filter(|_| is_bus).map(station).into_iter().collect(),
        port: (recording.ports.len() > 1).then(|| PortName::of(log)),
    }
    .to_string()
}
