//! One controller: alone on its port, or at an address on a bus.

use std::cmp::Reverse;

use leptos::prelude::*;
use motorbench_link::run::Channel;
use motorbench_link::{
    Address, Command, ControllerState, DriveState, Fault, Phase, Presence, Preview, Verb,
};
use motorbench_text::describe::{self, DeviceName, Tone};
use motorbench_text::t;

use super::connection::Connection;
use super::edits::Edit;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Device {
    pub connection: Connection,
    pub address: Address,
}

impl Device {
    pub fn tell(self, verb: Verb) {
        self.connection.command(Command::To(self.address, verb));
    }

    /// What holds while the controller is armed for `channel`, or would.
    pub fn preview(self, channel: Channel) -> Preview {
        let idle = self.connection.setup.form.read().idle;
        let detail = self.connection.status.detail.read();
        detail.as_ref().map(|it| it.preview(self.address, channel, idle)).unwrap_or_default()
    }

    pub fn state(self) -> Option<ControllerState> {
        self.connection.status.controller(self.address)
    }

    pub fn drive(self) -> Option<DriveState> {
        self.state().map(|state| state.drive)
    }

    pub fn is_armed(self) -> bool {
        self.drive() == Some(DriveState::Armed)
    }

    pub fn is_answering(self) -> bool {
        self.connection.status.is_answering(self.address)
    }

    pub fn is_silent(self) -> bool {
        self.state().is_some_and(|state| state.presence == Presence::Silent)
    }

    /// The gravest first.
    pub fn faults(self) -> Vec<Fault> {
        let mut faults = self.state().map(|state| state.faults).unwrap_or_default();
        faults.sort_by_key(|fault| Reverse(fault.severity));
        faults
    }

    /// Short, and enough to tell it from the others on its port.
    pub fn title(self) -> String {
        DeviceName { port: None, ..self.connection.setup.name_at([self.address]) }.to_string()
    }

    /// What a plan calls it: the user's name for it, or else its kind and its place.
    pub fn joint_name(self) -> String {
        let name = self.connection.setup.name_at([self.address]);
        name.stations.first().and_then(|(_, own)| own.clone()).unwrap_or_else(|| name.to_string())
    }

    /// Its state in a word or two. Silence goes before everything but an unconfirmed stop.
    pub fn condition(self) -> (&'static str, Tone) {
        let is_unplugged = self.connection.status.phase.get() == Phase::Lost;
        match self.state().map(|state| (state.presence, state.believed_drive())) {
            Some((_, drive @ DriveState::StopUnconfirmed)) => describe::drive_state(drive),
            _ if is_unplugged => (t!("bar-unplugged"), Tone::Danger),
            Some((Presence::Answering, drive)) => describe::drive_state(drive),
            Some((Presence::Silent, _)) => (t!("bar-silent"), Tone::Danger),
            // The controller may well be answering, and only the live view has stopped.
            _ if self.connection.port.is_replay() => (t!("bar-no-data"), Tone::Plain),
            _ => (t!("bar-waiting"), Tone::Plain),
        }
    }

    pub fn edits<T: Edit + Default>(self) -> T {
        self.connection.edits.at(self.address)
    }
}
