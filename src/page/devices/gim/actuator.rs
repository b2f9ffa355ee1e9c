//! What the components know of one driver.

use std::collections::BTreeMap;

use leptos::prelude::*;
use motorbench_link::actuator::JointState;
use motorbench_link::configuration::{Configuration, Item, Setting};
use motorbench_link::geared::{self, DriverState};
use motorbench_link::gim::{self, ActuatorState};
use motorbench_link::{Address, Family};
use motorbench_text::describe::joint::misfit;
use motorbench_text::t;

use super::bus::Bus;
use crate::page::drive::unless_idle;
use crate::page::model::unfinished::GimEdits;
use crate::page::state::{Device, Machine, Shelf};
use crate::page::widgets::Hindrance;

#[derive(Clone, Copy)]
struct Staged {
    settings: RwSignal<BTreeMap<Item, Setting>>,
    /// The edits follow a driver that gets another ID.
    id: RwSignal<Address>,
}

impl Staged {
    fn of(Device { connection, address }: Device) -> Self {
        let staged = connection.edits.at_or(address, || {
            let (settings, id) = (RwSignal::<BTreeMap<_, _>>::default(), RwSignal::new(address));
            let is_demo = connection.port.demo().is_some();
            Shelf::of_page(connection.persistence).follow(move || {
                let settings = Some(settings.read()).filter(|settings| !settings.is_empty())?;
                Some(GimEdits::new(is_demo, id.get(), settings.values().copied()))
            });
            Self { settings, id }
        });
        if staged.id.get_untracked() != address {
            staged.id.set(address);
        }
        staged
    }
}

#[derive(Clone, Copy)]
pub struct Actuator {
    pub bus: Bus,
    pub device: Device,
    pub machine: Machine,
    pub family: Family,
    pub joint: Memo<Option<JointState>>,
    pub configuration: Memo<Option<Configuration>>,
    /// Only for a driver with the maker's own protocol.
    pub state: Memo<Option<ActuatorState>>,
    /// Only for a GDZ or an ODrive-style driver.
    pub driver: Memo<Option<DriverState>>,
    /// Edits that have not been written.
    pub staged: RwSignal<BTreeMap<Item, Setting>>,
}

impl Actuator {
    pub fn of(device: Device) -> Self {
        let (bus, staged) = (Bus::of(device.connection), Staged::of(device).settings);
        let (detail, id) = (device.connection.status.detail, device.address);
        let actuator = Self {
            bus,
            device,
            machine: expect_context(),
            family: device.connection.setup.form.read_untracked().profile.family,
            joint: Memo::new(move |_| detail.read().as_ref()?.joint(id)),
            configuration: Memo::new(move |_| detail.read().as_ref()?.configuration(id)),
            state: Memo::new(move |_| bus.classic.read().as_ref()?.actuator(id).cloned()),
            driver: Memo::new(move |_| bus.geared.read().as_ref()?.driver(id).cloned()),
            staged,
        };
        Effect::new(move || actuator.drop_written_edits());
        actuator
    }

    /// An edit stays until the driver has it, because a write can be refused or cut short.
    fn drop_written_edits(self) {
        let is_written = |setting: &Setting| self.value(setting.item()) == Some(setting.value());
        if self.staged.read().values().any(is_written) {
            self.staged.write().retain(|_, setting| !is_written(setting));
        }
    }

    /// Follows one part of the joint's state.
    pub fn watch_joint<T: PartialEq + Send + Sync + 'static>(
        self,
        pick: impl Fn(JointState) -> Option<T> + Send + Sync + 'static,
    ) -> Memo<Option<T>> {
        Memo::new(move |_| pick(self.joint.get()?))
    }

    /// Follows one part of [`state`](Self::state).
    pub fn watch<T: PartialEq + Send + Sync + 'static>(
        self,
        pick: impl Fn(&ActuatorState) -> Option<T> + Send + Sync + 'static,
    ) -> Memo<Option<T>> {
        Memo::new(move |_| pick(self.state.read().as_ref()?))
    }

    pub fn value(self, item: Item) -> Option<f64> {
        self.configuration.read().as_ref()?.value(item)
    }

    pub fn has_old_firmware(self) -> bool {
        self.state.read().as_ref().is_some_and(|state| state.has_old_firmware)
    }

    pub fn is_busy(self) -> bool {
        let of_geared = self.driver.read().as_ref().map(|driver| driver.busy);
        of_geared.or_else(|| Some(self.state.read().as_ref()?.busy)).unwrap_or(true)
    }

    pub fn cannot_write(self) -> Hindrance {
        unless_idle(self.device)
            .or_when(move || self.device.connection.status.is_armed.get(), t!("why-bus-armed"))
            .or_when(move || self.has_old_firmware(), t!("why-old-firmware"))
            .or_when(move || self.is_busy(), t!("why-busy"))
    }

    /// A joint that moves to another's ID would overwrite that one's name, zero and limits.
    pub fn cannot_move(
        self,
        id: impl Fn() -> Option<Address> + Send + Sync + 'static,
    ) -> Hindrance {
        Hindrance::new(move || Some(misfit(&self.machine.cannot_move(self.device, id()?)?)))
    }

    /// For a driver with the maker's own protocol.
    pub fn act(self, action: gim::Action) {
        self.device.connection.command(gim::Command::To(self.device.address, action).into());
    }

    /// For a GDZ or an ODrive-style driver.
    pub fn ask(self, action: geared::Action) {
        self.device.connection.command(geared::Command::To(self.device.address, action).into());
    }

    pub fn clear_faults(self) {
        match self.family {
            Family::Gim => self.act(gim::Action::Order(gim::Order::AcknowledgeFaults)),
            _ => self.ask(geared::Action::Order(geared::Order::ClearFaults)),
        }
    }

    /// An edit that equals the driver's value is none.
    pub fn stage(self, setting: Setting) {
        let is_change = untrack(|| self.value(setting.item())) != Some(setting.value());
        let mut staged = self.staged.write();
        staged.remove(&setting.item());
        staged.extend(is_change.then_some((setting.item(), setting)));
    }

    pub fn take_backup(self) {
        self.bus.take_backup(self.device.address);
    }
}
