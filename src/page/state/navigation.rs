//! Which device and which tab the frame shows.

use leptos::prelude::*;
use strum::VariantArray;
use wasm_bindgen::JsValue;

use super::connection::Connection;
use super::connections::Connections;
use super::device::Device;
use super::live_view::{Invitation, Sharing, Watching};
use super::replay::Replays;
use super::signals::set_if_changed;

#[derive(Clone, Copy, PartialEq, VariantArray)]
pub enum Tab {
    Monitor,
    Test,
    Settings,
    Support,
}

/// It takes the place of the tabs. The readings and the rail stay.
#[derive(Clone, Copy, PartialEq)]
pub enum Sheet {
    AddPort,
    Help,
    Share,
}

#[derive(Clone, Copy)]
pub struct Navigation {
    pub tab: RwSignal<Tab>,
    pub sheet: RwSignal<Option<Sheet>>,
    /// Those of the replay while one is open, and otherwise the watched or the live ones.
    pub ports: Memo<Vec<Connection>>,
    pub chosen_port: Memo<Option<Connection>>,
    /// There is one port, with at most one controller.
    pub has_one_device: Memo<bool>,
    /// `Some` if the page is a live view's viewer, which it then stays.
    pub watching: Option<Watching>,
    sharing: Sharing,
    wanted_port: RwSignal<Option<Connection>>,
}

impl Navigation {
    pub(super) fn new(
        connections: Connections,
        replays: Replays,
        watching: Option<Watching>,
        sharing: Sharing,
    ) -> Self {
        let ports = Memo::new(move |_| match replays.current.get() {
            Some(replay) => replay.panels.connections.get(),
            None => watching.map_or(connections.all, |it| it.panels.connections).get(),
        });
        let wanted_port = RwSignal::new(None);
        let chosen_port = Memo::new(move |_| {
            let ports = ports.read();
            wanted_port.get().filter(|wanted| ports.contains(wanted)).or(ports.first().copied())
        });
        let has_one_device = Memo::new(move |_| match ports.read()[..] {
            [only] => only.devices().len() <= 1,
            _ => false,
        });
        let (tab, sheet) = (RwSignal::new(Tab::Monitor), RwSignal::default());
        let navigation =
            Self { tab, sheet, ports, chosen_port, has_one_device, watching, sharing, wanted_port };
        Effect::new(move || {
            if replays.is_open() {
                navigation.show(Tab::Monitor);
            }
        });
        if let Some(watching) = watching {
            // As on the customer's screen, a port that has been added is the chosen one.
            Effect::new(move || {
                wanted_port.set(watching.panels.connections.read().last().copied())
            });
        }
        navigation
    }

    pub fn devices(self) -> Vec<Device> {
        self.ports.get().into_iter().flat_map(Connection::devices).collect()
    }

    pub fn is_chosen(self, device: Device) -> bool {
        self.chosen_port.get() == Some(device.connection)
            && device.connection.status.chosen_address.get() == Some(device.address)
    }

    pub fn choose_port(self, connection: Connection) {
        set_if_changed(self.wanted_port, Some(connection));
        self.close_sheet();
    }

    pub fn choose(self, device: Device) {
        device.connection.status.choose(device.address);
        self.choose_port(device.connection);
    }

    pub fn show(self, tab: Tab) {
        set_if_changed(self.tab, tab);
        self.close_sheet();
    }

    pub fn open_sheet(self, sheet: Sheet) {
        self.close_sheet();
        self.sheet.set(Some(sheet));
    }

    pub fn close_sheet(self) {
        // The help follows the address's fragment, so the same link has to work again. A live
        // view's fragment comes back, for a reload.
        if self.sheet.get_untracked() == Some(Sheet::Help) {
            let address = window().location().href().unwrap_or_default();
            let watched = self.watching.and_then(|it| Some(Invitation::Watch.fragment(it.secret?)));
            let invited = self.sharing.invitation.get_untracked();
            let fragment = watched.or(invited.map(|secret| Invitation::Share.fragment(secret)));
            let restored = address
                .split('#')
                .next()
                .map(|page| page.to_owned() + &fragment.unwrap_or_default());
            drop(window().history().map(|history| {
                history.replace_state_with_url(&JsValue::NULL, "", restored.as_deref())
            }));
        }
        set_if_changed(self.sheet, None);
    }
}
