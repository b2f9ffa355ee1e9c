//! From the Connect button to an open port.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_link::PortId;
use motorbench_options::{Form, simulator};
use web_sys::UrlSearchParams;

use super::adapters::{self, Adapters};
use super::connection::{ConnectError, Connection, Origin, Port};
use super::connections::Connections;
use super::live_recording::LiveRecording;
use super::navigation::{Navigation, Tab};
use super::replay::Replays;
use super::{preferences, storage};
use crate::page::model::adapter::Adapter;
use crate::page::model::documents::{Answers, SlrSensors};
use crate::worker::message::Opening;

#[derive(Clone, Copy)]
pub enum PortChoice {
    /// With a form that says what is known about the simulator.
    Demo(Form),
    /// Needs a click, or the browser refuses to show its chooser.
    Chooser,
    Granted(Adapter),
}

#[derive(Clone, Copy)]
pub struct Connector {
    /// The form on the first screen.
    pub form: RwSignal<Form>,
    /// Why the last attempt to connect failed, or what was wrong with the link.
    pub problems: RwSignal<Vec<ConnectError>>,
    pub is_connecting: RwSignal<bool>,
    next_id: StoredValue<u32>,
    connections: Connections,
    adapters: Adapters,
    live: LiveRecording,
    replays: Replays,
    navigation: Navigation,
}

impl Connector {
    pub(super) fn new(
        connections: Connections,
        adapters: Adapters,
        live: LiveRecording,
        replays: Replays,
        navigation: Navigation,
    ) -> Self {
        let mut form = Form::default();
        form.profile.sensors = storage::read::<SlrSensors>().unwrap_or_default().0;
        let query =
            UrlSearchParams::new_with_str(&window().location().search().unwrap_or_default()).ok();
        let mut complaints = form.fill(|name| query.as_ref()?.get(name));
        complaints.extend(preferences::unknown_language());
        Self {
            form: RwSignal::new(form),
            problems: RwSignal::new(complaints.into_iter().map(ConnectError::Ignored).collect()),
            is_connecting: RwSignal::new(false),
            next_id: StoredValue::new(0),
            connections,
            adapters,
            live,
            replays,
            navigation,
        }
    }

    pub fn connect(self, choice: PortChoice) {
        if self.is_connecting.get_untracked() {
            return;
        }
        self.is_connecting.set(true);
        self.problems.set(Vec::new());
        spawn_local(async move {
            match self.add_connection(choice).await {
                Ok(connection) => self.navigation.choose_port(connection),
                Err(problem) => self.problems.set(vec![problem]),
            }
            self.is_connecting.set(false);
        });
    }

    async fn add_connection(self, choice: PortChoice) -> Result<Connection, ConnectError> {
        let mut form = self.form.get_untracked();
        let (key, demo) = match choice {
            PortChoice::Demo(own_form) => {
                form = own_form;
                (None, Some(simulator(&form.profile)))
            }
            PortChoice::Chooser => (Some(adapters::choose_port().await?), None),
            PortChoice::Granted(adapter) => (Some(adapter.key), None),
        };
        let found_last_time = storage::read::<Answers>().ok().and_then(|answers| answers.found());
        if let (Some(likely), Some(last)) = (&mut form.profile.detect, found_last_time) {
            *likely = last;
            form.profile.family = last.family;
        }
        if untrack(|| self.connections.is_empty()) {
            self.live.timeline.start_afresh();
            self.navigation.show(Tab::Monitor);
        }
        self.replays.close();
        let port = PortId(self.next_id.get_value());
        self.next_id.set_value(port.0 + 1);
        let number = self.connections.free_number();
        let opening = Opening { port, number, demo, profile: form.profile, handover: None };
        let adapter = self.adapters.open(key, opening).await.map_err(ConnectError::Open)?;
        let origin = demo.map_or(Origin::Adapter, Origin::Demo);
        let connection =
            self.connections.add(Port { id: port, number, origin }, form, self.live.timeline);
        connection.attachment.attach(adapter, &self.adapters.listed.get_untracked());
        Ok(connection)
    }
}
