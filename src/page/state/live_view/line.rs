//! The page's end of the line to the worker of `src/relay`.

use std::time::Duration;

use leptos::prelude::set_timeout;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::LiveProblem;
use crate::relay::message::ToRelay;
use crate::site::browser;
use crate::worker::message::{pack, unpack};

/// How long the worker gets to say farewell.
const GRACE: Duration = Duration::from_secs(1);

/// The worker ends when this is dropped.
pub struct RelayLine(Worker);

impl RelayLine {
    /// `tell` gets `None` if the worker fails.
    pub fn start<T: DeserializeOwned>(
        order: &ToRelay,
        tell: impl Fn(Option<T>) + 'static,
    ) -> Result<Self, LiveProblem> {
        browser::crypto().ok_or(LiveProblem::Insecure)?;
        let script = browser::build_folder() + "relay-loader.js";
        let worker = Worker::new(&script).map_err(|_| LiveProblem::WorkerFailed)?;
        let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            tell(event.dyn_ref().and_then(|message: &MessageEvent| unpack(&message.data())))
        });
        let listener = listener.into_js_value();
        worker.set_onmessage(Some(listener.unchecked_ref()));
        worker.set_onerror(Some(listener.unchecked_ref()));
        let line = Self(worker);
        line.send(order);
        Ok(line)
    }

    pub fn send(&self, order: &ToRelay) {
        drop(self.0.post_message(&pack(order)));
    }
}

impl Drop for RelayLine {
    fn drop(&mut self) {
        self.send(&ToRelay::End);
        let worker = self.0.clone();
        worker.set_onmessage(None);
        worker.set_onerror(None);
        set_timeout(move || worker.terminate(), GRACE);
    }
}
