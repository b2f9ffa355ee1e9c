use std::collections::BTreeMap;

use leptos::prelude::*;
use motorbench_link::spc2200::{Action, Command, Detail, Settings, StationState};
use motorbench_link::{self as link, Address, Family};

use crate::page::model::documents::Railway;
use crate::page::state::{Connection, Stored};

/// A connection, seen as a bus of SPC2200s.
#[derive(Clone, Copy)]
pub struct Bus {
    connection: Connection,
    pub detail: Memo<Option<Detail>>,
    pub railway: Stored<Railway>,
    /// The values that Arm will send. Every connection starts from the gentle defaults, because
    /// another locomotive may be on the track by now.
    settings: RwSignal<BTreeMap<Address, Settings>>,
}

impl Bus {
    pub fn of(connection: Connection) -> Self {
        connection.edits.common_or(|| Self::new(connection))
    }

    fn new(connection: Connection) -> Self {
        let detail = Memo::new(move |_| match connection.status.detail.get()? {
            link::Detail::Spc2200(detail) => Some(detail),
            _ => None,
        });
        let railway = Stored::<Railway>::of_page(connection.persistence);
        if !connection.port.is_replay() {
            Effect::new(move |was_own: Option<bool>| {
                // The port may turn out to have another family, which must not get these names.
                let is_own = connection.setup.family.get() == Some(Family::Spc2200);
                let is_demo = connection.port.demo().is_some();
                let names = railway.with(|railway| railway.names(is_demo).clone());
                let names = names.iter().filter(|_| is_own);
                let names = names.map(|(address, name)| (*address, name.trim().to_owned()));
                if is_own || was_own == Some(true) {
                    connection
                        .setup
                        .names
                        .set(names.filter(|(_, name)| !name.is_empty()).collect());
                }
                is_own
            });
        }
        Self { connection, detail, railway, settings: RwSignal::default() }
    }

    pub fn command(self, command: Command) {
        self.connection.command(link::Command::Spc2200(command));
    }

    pub fn act(self, address: Address, action: Action) {
        self.command(Command::To(address, action));
    }

    pub fn station(self, address: Address) -> Option<StationState> {
        self.detail.read().as_ref()?.station(address)
    }

    pub fn settings(self, address: Address) -> Settings {
        self.settings.read().get(&address).copied().unwrap_or_default()
    }

    pub fn set_settings(self, address: Address, settings: Settings) {
        self.settings.write().insert(address, settings);
        if untrack(|| self.station(address)).is_some_and(|station| station.throttle.is_some()) {
            self.act(address, Action::SetDriveValues(settings));
        }
    }
}
