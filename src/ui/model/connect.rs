//! From the Connect button to an open port.

use std::cell::Cell;

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench::bridge::{OpenError, ToWorker};
use motorbench::form::Form;
use motorbench::{describe, text, web};
use motorbench_link::PortId;
use motorbench_sim::Model;
use web_sys::SerialPort;

use super::{App, Connection, worker};
use crate::ui::devices;

const LOCATE_ATTEMPTS: usize = 3;

thread_local! {
    static LAST_PORT: Cell<u32> = const { Cell::new(0) };
}

impl App {
    /// Must be called from a click, or the browser refuses to show its chooser.
    pub fn connect(self, demo: bool) {
        if self.connecting.get_untracked() {
            return;
        }
        self.connecting.set(true);
        self.problems.set(Vec::new());
        let mut form = self.form.get_untracked();
        let demo = demo.then(|| (devices::panel(form.profile.family).demo)(&mut form));
        spawn_local(async move {
            match open(form, demo).await {
                Ok(port) => self.connections.write().push(Connection::new(port, form, demo)),
                Err(problem) => self.problems.set(vec![problem]),
            }
            self.connecting.set(false);
        });
    }
}

async fn open(form: Form, demo: Option<Model>) -> Result<PortId, String> {
    if demo.is_none() {
        locate(&choose_port().await?).await.map_err(|error| describe::open_error(&error))?;
    }
    let port = PortId(LAST_PORT.replace(LAST_PORT.get() + 1));
    let opened = worker::ask(&ToWorker::Open { port, demo, profile: form.profile }).await;
    opened.map(|()| port).map_err(|error| describe::open_error(&error))
}

async fn choose_port() -> Result<SerialPort, String> {
    let serial = web::serial().ok_or(text::connect::no_serial())?;
    serial.request_port().await.map_err(|error| match web::exception(&error) {
        (name, _) if name == "NotFoundError" => text::connect::nothing_chosen().into(),
        (_, message) => text::connect::forbidden(message),
    })
}

/// Only its place in `getPorts()` tells two identical adapters apart, and plugging reshuffles that.
async fn locate(port: &SerialPort) -> Result<(), OpenError> {
    for _ in 0..LOCATE_ATTEMPTS {
        let listed = web::granted_ports().await;
        let index = listed.iter().position(|other| other == port).ok_or(OpenError::Gone)?;
        let located = worker::ask(&ToWorker::Locate { index: index as u32 }).await;
        if web::granted_ports().await == listed {
            return located;
        }
    }
    Err(OpenError::Gone)
}
