//! The state of a port and its controllers, as the worker last reported it.

use leptos::prelude::*;
use motorbench_link::{
    Address, ControllerState, Detail, DriveState, Health, Phase, PortReport, Presence, SearchState,
};

use crate::page::state::signals::set_if_changed;

#[derive(Clone, Copy)]
pub struct Status {
    pub phase: RwSignal<Phase>,
    pub search: RwSignal<Option<SearchState>>,
    /// The worker knows which family is on the port.
    pub has_device: RwSignal<bool>,
    pub health: RwSignal<Health>,
    pub controllers: RwSignal<Vec<ControllerState>>,
    pub detail: RwSignal<Option<Detail>>,
    /// The gravest drive state among the controllers, as it is shown.
    pub drive: Memo<DriveState>,
    /// One is armed, even if another's state is graver.
    pub is_armed: Memo<bool>,
    pub addresses: Memo<Vec<Address>>,
    /// The controller that the tabs show.
    pub chosen_address: Memo<Option<Address>>,
    wanted_address: RwSignal<Option<Address>>,
}

impl Status {
    pub(super) fn new() -> Self {
        let controllers = RwSignal::new(Vec::<ControllerState>::new());
        let gravest = move || controllers.read().iter().map(ControllerState::believed_drive).max();
        let any_armed =
            move || controllers.read().iter().any(|state| state.drive == DriveState::Armed);
        let addresses: Memo<Vec<_>> =
            Memo::new(move |_| controllers.read().iter().map(|state| state.address).collect());
        let wanted_address = RwSignal::new(None);
        let chosen_address = Memo::new(move |earlier: Option<&Option<Address>>| {
            let addresses = addresses.read();
            // A scan that finds a lower address must not change whose tabs are shown.
            let candidates = wanted_address.get().into_iter().chain(earlier.copied().flatten());
            candidates.chain(addresses.first().copied()).find(|address| addresses.contains(address))
        });
        Self {
            addresses,
            chosen_address,
            wanted_address,
            phase: RwSignal::new(Phase::Open),
            search: RwSignal::default(),
            has_device: RwSignal::default(),
            health: RwSignal::default(),
            controllers,
            detail: RwSignal::default(),
            drive: Memo::new(move |_| gravest().unwrap_or(DriveState::Watching)),
            is_armed: Memo::new(move |_| any_armed()),
        }
    }

    pub fn controller(self, address: Address) -> Option<ControllerState> {
        self.controllers.read().iter().find(|state| state.address == address).cloned()
    }

    pub fn choose(self, address: Address) {
        set_if_changed(self.wanted_address, Some(address));
    }

    /// The chosen controller stays chosen at its new address.
    pub(super) fn follow_move(self, from: Address, to: Address) {
        if self.chosen_address.get_untracked() == Some(from) {
            self.choose(to);
        }
    }

    pub fn is_answering(self, address: Address) -> bool {
        let controllers = self.controllers.read();
        controllers
            .iter()
            .any(|state| state.address == address && state.presence == Presence::Answering)
    }

    pub(super) fn take_report(self, report: PortReport) {
        set_if_changed(self.search, report.search);
        set_if_changed(self.has_device, report.device().is_some());
        set_if_changed(self.phase, report.phase);
        set_if_changed(self.health, report.health);
        set_if_changed(self.controllers, report.controllers);
        set_if_changed(self.detail, Some(report.detail));
    }
}
