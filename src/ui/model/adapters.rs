//! The ports that the user has granted.

use std::cell::{Cell, RefCell};

use motorbench::adapter::Adapter;
use motorbench::web;
use web_sys::SerialPort;

thread_local! {
    /// The browser's objects cannot live in signals, so the rest of the page knows them by key.
    static KNOWN: RefCell<Vec<(u32, SerialPort)>> = RefCell::default();
    static NEXT_KEY: Cell<u32> = const { Cell::new(0) };
}

pub fn key_of(port: &SerialPort) -> u32 {
    KNOWN.with_borrow_mut(|known| {
        known.iter().find(|(_, other)| other == port).map(|(key, _)| *key).unwrap_or_else(|| {
            let key = NEXT_KEY.replace(NEXT_KEY.get() + 1);
            known.push((key, port.clone()));
            key
        })
    })
}

pub fn port(key: u32) -> Option<SerialPort> {
    KNOWN.with_borrow(|known| {
        known.iter().find(|(other, _)| *other == key).map(|(_, port)| port.clone())
    })
}

/// Those that are plugged in, in the browser's order.
pub async fn list() -> Vec<Adapter> {
    let mut adapters = Vec::<Adapter>::new();
    for port in web::granted_ports().await {
        let info = port.get_info();
        let usb = info.get_usb_vendor_id().zip(info.get_usb_product_id()).map(<[u16; 2]>::from);
        let ordinal = 1 + adapters.iter().filter(|earlier| earlier.usb == usb).count();
        adapters.push(Adapter { key: key_of(&port), usb, ordinal });
    }
    adapters
}
