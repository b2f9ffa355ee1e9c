//! The ports that the user has granted, and opening one.

use std::cell::{Cell, RefCell};

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_link::Phase;
use web_sys::SerialPort;

use super::connection::ConnectError;
use super::connections::Connections;
use super::locks::{self, Lock};
use super::signals::set_if_changed;
use super::worker;
use crate::page::model::adapter::Adapter;
use crate::site::browser;
use crate::worker::message::{OpenError, Opening, ToWorker};

const LOCATE_ATTEMPTS: usize = 3;

thread_local! {
    /// The browser's objects cannot live in signals, so the rest of the page knows them by key.
    static KNOWN: RefCell<Vec<(u32, SerialPort)>> = RefCell::default();
    static NEXT_KEY: Cell<u32> = const { Cell::new(0) };
/// Locating and opening are two messages, and must not mix with those for another port.
static IS_OPENING: Cell<bool> = const { Cell::new(false) };
}

fn key_of(port: &SerialPort) -> u32 {
    KNOWN.with_borrow_mut(|known| {
        known.iter().find(|(_, other)| other == port).map(|(key, _)| *key).unwrap_or_else(|| {
            let key = NEXT_KEY.replace(NEXT_KEY.get() + 1);
            known.push((key, port.clone()));
            key
        })
    })
}

fn port(key: u32) -> Option<SerialPort> {
    KNOWN.with_borrow(|known| {
        known.iter().find(|(other, _)| *other == key).map(|(_, port)| port.clone())
    })
}

/// Those that are plugged in, in the browser's order.
async fn list() -> Vec<Adapter> {
    let mut adapters = Vec::<Adapter>::new();
    for port in browser::granted_ports().await {
        let info = port.get_info();
        let usb = info.get_usb_vendor_id().zip(info.get_usb_product_id()).map(<[u16; 2]>::from);
        let ordinal = 1 + adapters.iter().filter(|earlier| earlier.usb == usb).count();
        adapters.push(Adapter { key: key_of(&port), usb, ordinal });
    }
    adapters
}

/// Shows the browser's chooser, which needs a click. Returns the chosen port's key.
pub(super) async fn choose_port() -> Result<u32, ConnectError> {
    let serial = browser::serial().ok_or(ConnectError::NoSerial)?;
    let port = serial.request_port().await.map_err(|error| match browser::exception(&error) {
        (name, _) if name == "NotFoundError" => ConnectError::NothingChosen,
        (_, message) => ConnectError::Forbidden(message),
    })?;
    Ok(key_of(&port))
}

#[derive(Clone, Copy)]
pub struct Adapters {
    /// Granted and plugged in.
    pub(super) listed: RwSignal<Vec<Adapter>>,
    connections: Connections,
}

impl Adapters {
    pub(super) fn new(connections: Connections) -> Self {
        let adapters = Self { listed: RwSignal::default(), connections };
        let in_use = Memo::new(move |_| adapters.in_use());
        // Their names change when adapters are plugged, and two tabs may then cross over.
        Effect::new(move |_: Option<Vec<Lock>>| {
            in_use.get().into_iter().map(Adapter::lock_name).map(Lock::take).collect()
        });
        adapters
    }

    pub(super) async fn refresh(self) -> Vec<Adapter> {
        let listed = list().await;
        set_if_changed(self.listed, listed.clone());
        for connection in self.connections.all.get_untracked() {
            let own = connection.attachment.adapter.get_untracked().map(|adapter| adapter.key);
            if let Some(adapter) = listed.iter().find(|adapter| Some(adapter.key) == own) {
                connection.attachment.attach(Some(*adapter), &listed);
            }
        }
        listed
    }

    fn in_use(self) -> Vec<Adapter> {
        let connections = self.connections.all.read();
        let open =
            connections.iter().filter(|connection| connection.status.phase.get() != Phase::Lost);
        open.filter_map(|connection| connection.attachment.adapter.get()).collect()
    }

    pub fn free(self) -> Vec<Adapter> {
        let in_use = self.in_use();
        let is_free = |adapter: &Adapter| in_use.iter().all(|other| other.key != adapter.key);
        self.listed.get().into_iter().filter(is_free).collect()
    }

    /// Opens the adapter with this key, or a demo.
    pub(super) async fn open(
        self,
        key: Option<u32>,
        opening: Opening,
    ) -> Result<Option<Adapter>, OpenError> {
        while IS_OPENING.replace(true) {
            TimeoutFuture::new(10).await;
        }
        let outcome = async {
            let adapter = match key {
                Some(key) => Some(self.locate(key).await?),
                None => None,
            };
            worker::ask(&ToWorker::Open(Box::new(opening))).await.map(|()| adapter)
        };
        let outcome = outcome.await;
        IS_OPENING.set(false);
        outcome
    }

    /// Only its place in `getPorts()` tells two identical adapters apart, and plugging reshuffles
    /// that.
    async fn locate(self, key: u32) -> Result<Adapter, OpenError> {
        for _ in 0..LOCATE_ATTEMPTS {
            let listed = self.refresh().await;
            let index =
                listed.iter().position(|adapter| adapter.key == key).ok_or(OpenError::Gone)?;
            if !untrack(|| self.free()).contains(&listed[index]) {
                return Err(OpenError::AlreadyOpen);
            }
            if locks::held().await.contains(&listed[index].lock_name()) {
                return Err(OpenError::OtherTab);
            }
            let located = worker::ask(&ToWorker::Locate { index: index as u32 }).await;
            if list().await == listed {
                return located.map(|()| listed[index]);
            }
        }
        Err(OpenError::Gone)
    }

    /// Takes back the user's permission for it.
    pub fn forget(self, adapter: Adapter) {
        spawn_local(async move {
            if let Some(port) = port(adapter.key) {
                drop(port.forget().await);
            }
            self.refresh().await;
        });
    }
}
