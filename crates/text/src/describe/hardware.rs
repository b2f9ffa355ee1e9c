//! The names of devices and adapters.

use motorbench_link::Family;

use crate::{label, t};

/// Its USB vendor ID.
pub(crate) const FTDI: u16 = 0x0403;
const MAKERS: [(u16, &str); 4] =
    [(FTDI, "FTDI"), (0x067B, "Prolific"), (0x10C4, "Silicon Labs"), (0x1A86, "WCH")];

pub fn device(family: Family) -> &'static str {
    label("device", family.name())
}

/// `usb` is its vendor and product ID, and `ordinal` its place among those of its kind.
pub fn adapter(usb: Option<[u16; 2]>, ordinal: usize) -> String {
    let Some([vendor, product]) = usb else { return t!("adapter-built-in", ordinal) };
    let maker = MAKERS.iter().find(|(id, _)| *id == vendor).map_or("USB", |(_, name)| name);
    t!("adapter-usb", maker, ordinal, ids = format!("{vendor:04x}:{product:04x}"))
}
