//! A throttle card for each SPC2200 on the bus, and the settings of the chosen one.

mod presets;
mod settings;
mod throttle;

use std::collections::BTreeMap;

use leptos::prelude::*;
use motorbench_link::spc2200::{Action, Command, Detail, Settings, StationState};
use motorbench_link::{self as link, Address};
use motorbench_sim::Model;
use motorbench_text::t;

use super::descriptor::FamilyViews;
use crate::page::drive::KeepDriving;
use crate::page::model::documents::Railway;
use crate::page::monitor::{DemoCard, Events};
use crate::page::settings::AddressField;
use crate::page::state::{Connection, Stored};
use crate::page::support::LineCard;
use crate::page::widgets::ProgressBar;

pub const VIEWS: FamilyViews = FamilyViews {
    options: |form| {
        view! { <AddressField form label=t!("spc2200-address") default=0 /> }.into_any()
    },
    dashboard: |connection| dashboard(connection).into_any(),
    demo: |form| {
        form.profile.id = None;
        Model::Spc2200
    },
    gentle_speed: 0.0,
};

const LONGEST_NAME: u32 = 40;

/// A connection, seen as a bus of SPC2200s.
#[derive(Clone, Copy)]
struct Bus {
    connection: Connection,
    detail: Memo<Option<Detail>>,
    railway: Stored<Railway>,
    /// The values that Arm will send. Every connection starts from the gentle defaults, because
    /// another locomotive may be on the track by now.
    settings: RwSignal<BTreeMap<Address, Settings>>,
    /// Whose settings are shown.
    chosen: RwSignal<Option<Address>>,
}

impl Bus {
    fn command(self, command: Command) {
        self.connection.command(link::Command::Spc2200(command));
    }

    fn act(self, address: Address, action: Action) {
        self.command(Command::To(address, action));
    }

    fn station(self, address: Address) -> Option<StationState> {
        self.detail.read().as_ref()?.stations.iter().copied().find(|state| state.address == address)
    }

    fn is_armed(self, address: Address) -> bool {
        self.station(address).is_some_and(|station| station.throttle.is_some())
    }

    fn settings(self, address: Address) -> Settings {
        self.settings.read().get(&address).copied().unwrap_or_default()
    }

    fn set_settings(self, address: Address, settings: Settings) {
        self.settings.write().insert(address, settings);
        if untrack(|| self.is_armed(address)) {
            self.act(address, Action::SetDriveValues(settings));
        }
    }

    fn name(self, address: Address) -> Option<String> {
        self.connection
            .setup
            .names
            .read()
            .iter()
            .find(|(named, _)| *named == address)
            .map(|(_, name)| name.clone())
    }

    fn title(self, address: Address) -> String {
        self.name(address)
            .map_or_else(|| t!("spc2200-at", address), |name| t!("spc2200-named", name, address))
    }
}

fn dashboard(connection: Connection) -> impl IntoView {
    let detail = Memo::new(move |_| match connection.status.detail.get()? {
        link::Detail::Spc2200(detail) => Some(detail),
        _ => None,
    });
    let bus = Bus {
        connection,
        detail,
        railway: Stored::open(true).following_other_tabs(),
        settings: connection.edits.of(0),
        chosen: RwSignal::default(),
    };
    if !connection.port.is_replay() {
        let share = move || {
            connection
                .setup
                .names
                .set(bus.railway.with(|railway| Vec::from_iter(railway.names.clone())))
        };
        untrack(share);
        Effect::new(share);
    }
    let addresses = connection.status.addresses();
    let shown = Memo::new(move |_| {
        let addresses = addresses.read();
        bus.chosen.get().filter(|chosen| addresses.contains(chosen)).or(addresses.first().copied())
    });
    let scan = Memo::new(move |_| detail.read().as_ref()?.scan);
    view! {
        <div class="dashboard">
            <div class="column">
                <div class="stack first">
                    <div class="toolbar live">
                        <button
                            disabled=move || scan.read().is_some()
                            on:click=move |_| bus.command(Command::Scan)
                        >
                            {t!("spc2200-scan")}
                        </button>
                        <button on:click=move |_| {
                            bus.command(Command::Synchronise)
                        }>{t!("spc2200-synchronise")}</button>
                        <ProgressBar label=t!("spc2200-scanning") progress=scan />
                        <KeepDriving />
                    </div>
                    <div class="throttles">
                        <For each=move || addresses.get() key=|address| *address let:address>
                            <throttle::ThrottleCard bus address shown />
                        </For>
                    </div>
                </div>
                <Events
                    log=connection.events
                    source=Callback::new(move |address| untrack(|| bus.title(address)))
                />
                <DemoCard port=connection.port />
                <LineCard connection />
                <p class="hint">{t!("spc2200-doubts")}</p>
            </div>
            <div class="column live">
                {move || {
                    shown.get().map(|address| view! { <settings::SettingsCard bus address /> })
                }}
            </div>
        </div>
    }
}
