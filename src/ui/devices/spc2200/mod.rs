//! A throttle card for each SPC2200 on the bus, and the settings of the chosen one.

mod presets;
mod settings;
mod throttle;

use motorbench::stored::Railway;
use motorbench::text::spc2200 as t;
use motorbench_link::short;
use motorbench_link::spc2200::{Action, Command, Detail, Settings, StationState};
use motorbench_link::{self as link, Address};
use motorbench_sim::Model;

use super::Panel;
use crate::ui::lean::prelude::*;
use crate::ui::model::{Connection, Stored};
use crate::ui::monitor::{AddressField, DemoCard, Events, KeepDriving, LineCard};
use crate::ui::widgets::ProgressBar;

pub const PANEL: Panel = Panel {
    options: |form| view! { <AddressField form label=t::address() default=0 /> },
    dashboard,
    demo: |form| {
        form.profile.id = None;
        Model::Spc2200
    },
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
    settings: RwSignal<short::Map<Address, Settings>>,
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
            .names
            .read()
            .iter()
            .find(|(named, _)| *named == address)
            .map(|(_, name)| name.clone())
    }

    fn title(self, address: Address) -> String {
        self.name(address).map_or_else(|| t::at(address), |name| t::named(name, address))
    }
}

fn dashboard(connection: Connection) -> AnyView {
    let detail = Memo::new(move || match connection.detail.get()? {
        link::Detail::Spc2200(detail) => Some(detail),
        _ => None,
    });
    let bus = Bus {
        connection,
        detail,
        railway: Stored::open(true).following_other_tabs(),
        settings: connection.edits(0),
        chosen: RwSignal::default(),
    };
    if !connection.is_replay {
        let share = move || {
            connection.names.set(bus.railway.with(|railway| Vec::from_iter(railway.names.clone())))
        };
        untrack(share);
        Effect::new(share);
    }
    let addresses = connection.addresses();
    let shown = Memo::new(move || {
        let addresses = addresses.read();
        bus.chosen.get().filter(|chosen| addresses.contains(chosen)).or(addresses.first().copied())
    });
    let scan = Memo::new(move || detail.read().as_ref()?.scan);
    view! {
        <div class="dashboard">
            <div class="column">
                <div class="stack first">
                    <div class="toolbar live">
                        <button disabled=move || scan.read().is_some() on:click=move |_| bus.command(Command::Scan)>{t::scan()}</button>
                        <button on:click=move |_| bus.command(Command::Synchronise)>{t::synchronise()}</button>
                        <ProgressBar label=t::scanning() progress=scan />
                        <KeepDriving />
                    </div>
                    <div class="throttles">
                        <For each=move || addresses.get() key=|address| *address let:address>
                            <throttle::ThrottleCard bus address shown />
                        </For>
                    </div>
                </div>
                <Events connection source=Callback::new(move |address| untrack(|| bus.title(address))) />
                <DemoCard connection />
                <LineCard connection />
                <p class="hint">{t::doubts()}</p>
            </div>
            <div class="column live">
                {move || shown.get().map(|address| view! { <settings::SettingsCard bus address /> })}
            </div>
        </div>
    }
}
