//! From the Connect button to an open port.

use std::cell::Cell;

use gloo_timers::future::TimeoutFuture;
use leptos::task::spawn_local;
use motorbench::adapter::Adapter;
use motorbench::bridge::{OpenError, Opening, ToWorker};
use motorbench::diagnosis::{self, Problem, Topic};
use motorbench::stored::Answers;
use motorbench::{text, web};
use motorbench_link::PortId;

use super::connection::Origin;
use super::{App, Connection, adapters, locks, storage, worker};
use crate::ui::devices;
use crate::ui::lean::prelude::*;

const LOCATE_ATTEMPTS: usize = 3;

thread_local! {
    static LAST_PORT: Cell<u32> = const { Cell::new(0) };
    /// Locating and opening are two messages, and must not mix with those for another port.
    static IS_OPENING: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Demo,
    /// Needs a click, or the browser refuses to show its chooser.
    Chooser,
    Granted(Adapter),
}

impl App {
    pub fn connect(self, source: Source) {
        if self.connecting.get_untracked() {
            return;
        }
        self.connecting.set(true);
        self.problems.set(Vec::new());
        spawn_local(async move {
            match self.add_connection(source).await {
                Ok(()) => {
                    self.adding.set(false);
                    window().scroll_to_with_x_and_y(0.0, 0.0);
                }
                Err(problem) => self.problems.set(vec![problem]),
            }
            self.connecting.set(false);
        });
    }

    async fn add_connection(self, source: Source) -> Result<(), Problem> {
        let mut form = self.form.get_untracked();
        let key = match source {
            Source::Demo => None,
            Source::Chooser => Some(choose_port().await?),
            Source::Granted(adapter) => Some(adapter.key),
        };
        let demo = key.is_none().then(|| {
            form.profile.detect = None;
            (devices::panel(form.profile.family).demo)(&mut form)
        });
        if let (Some(likely), Some(last)) = (
            &mut form.profile.detect,
            storage::read::<Answers>().ok().and_then(|answers| answers.found()),
        ) {
            (*likely, form.profile.family) = (last, last.family);
        }
        if self.connections.read_untracked().is_empty() {
            self.live.start_afresh();
        }
        self.close_replay();
        let port = PortId(LAST_PORT.replace(LAST_PORT.get() + 1));
        let opening = Opening { port, demo, profile: form.profile, legacy: None };
        let adapter =
            self.open(key, opening).await.map_err(|error| diagnosis::open_error(&error))?;
        let taken: Vec<_> =
            self.connections.read_untracked().iter().map(|other| other.number).collect();
        let number = (1..).find(|number| !taken.contains(number)).unwrap_or_default();
        let connection =
            Connection::new(self, port, number, form, demo.map_or(Origin::Port, Origin::Demo));
        connection.attach(adapter, &self.adapters.get_untracked());
        self.connections.write().push(connection);
        Ok(())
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

    /// Only its place in `getPorts()` tells two identical adapters apart, and plugging reshuffles that.
    async fn locate(self, key: u32) -> Result<Adapter, OpenError> {
        for _ in 0..LOCATE_ATTEMPTS {
            let listed = self.refresh_adapters().await;
            let index =
                listed.iter().position(|adapter| adapter.key == key).ok_or(OpenError::Gone)?;
            if !untrack(|| self.free_adapters()).contains(&listed[index]) {
                return Err(OpenError::AlreadyOpen);
            }
            if locks::is_held_elsewhere(&listed[index].lock_name()).await {
                return Err(OpenError::OtherTab);
            }
            let located = worker::ask(&ToWorker::Locate { index: index as u32 }).await;
            if adapters::list().await == listed {
                return located.map(|()| listed[index]);
            }
        }
        Err(OpenError::Gone)
    }

    /// Takes back the user's permission for it.
    pub fn forget_adapter(self, adapter: Adapter) {
        spawn_local(async move {
            if let Some(port) = adapters::port(adapter.key) {
                drop(port.forget().await);
            }
            self.refresh_adapters().await;
        });
    }
}

/// Returns the chosen port's key.
pub(super) async fn choose_port() -> Result<u32, Problem> {
    let serial =
        web::serial().ok_or_else(|| Topic::NoWebSerial.problem(text::connect::no_serial()))?;
    let port = serial.request_port().await.map_err(|error| match web::exception(&error) {
        (name, _) if name == "NotFoundError" => {
            Topic::NoPort.problem(text::connect::nothing_chosen())
        }
        (_, message) => Topic::NoWebSerial.problem(text::connect::forbidden(message)),
    });
    Ok(adapters::key_of(&port?))
}
