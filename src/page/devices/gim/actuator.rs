//! What the components know of the bus and of one driver.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use leptos::prelude::*;
use motorbench_backup::{Backup, BackupError};
use motorbench_link::gim::{Action, ActuatorState, Command, Detail, Item, Setting};
use motorbench_link::{self as link, Address, DriveState, Unit};
use motorbench_text::number::Range;

use crate::page::model::documents::AutomaticBackups;
use crate::page::state::{Connection, Stored};
use crate::page::widgets::download;

/// How the user types positions.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Angle {
    #[default]
    Degrees,
    Radians,
    Turns,
}

impl Angle {
    pub fn per_radian(self) -> f64 {
        [360.0 / TAU, 1.0, 1.0 / TAU][self as usize]
    }

    /// `min` and `max` are in rad.
    pub fn range(self, [min, max]: [f64; 2]) -> Range {
        let (step, unit) =
            [(0.1, Unit::Degree), (0.001, Unit::Radian), (0.001, Unit::Turn)][self as usize];
        Range::continuous(min * self.per_radian(), max * self.per_radian(), step, unit)
    }
}

#[derive(Clone, Copy)]
pub struct Bus {
    pub connection: Connection,
    pub detail: Memo<Option<Detail>>,
    pub angle: RwSignal<Angle>,
    pub backups: Stored<AutomaticBackups>,
}

impl Bus {
    pub fn new(connection: Connection) -> Self {
        let detail = Memo::new(move |_| match connection.status.detail.get()? {
            link::Detail::Gim(detail) => Some(detail),
            _ => None,
        });
        let backups = Stored::open(connection.port.demo().is_none());
        Self { connection, detail, angle: connection.edits.of(0), backups }
    }

    pub fn command(self, command: Command) {
        self.connection.command(link::Command::Gim(command));
    }
}

#[derive(Clone, Copy)]
pub struct Actuator {
    pub bus: Bus,
    pub id: Address,
    pub state: Memo<Option<ActuatorState>>,
    pub cannot_write: Memo<bool>,
    pub has_old_firmware: Memo<bool>,
    /// Edits that have not been written.
    pub staged: RwSignal<BTreeMap<Item, Setting>>,
    /// The backup that is being compared, with its name.
    pub opened: RwSignal<Option<(String, Result<Backup, BackupError>)>>,
}

impl Actuator {
    pub fn new(bus: Bus, id: Address) -> Self {
        let state = Memo::new(move |_| bus.detail.read().as_ref()?.actuator(id).cloned());
        let has_old_firmware =
            Memo::new(move |_| state.read().as_ref().is_some_and(|state| state.has_old_firmware));
        let cannot_write = Memo::new(move |_| {
            let is_idle = bus
                .connection
                .status
                .controller(id)
                .is_some_and(|state| state.drive <= DriveState::Stopped);
            bus.connection.status.is_armed.get()
                || has_old_firmware.get()
                || !is_idle
                || !bus.connection.status.is_answering(id)
                || state.read().as_ref().is_none_or(|state| state.busy)
        });
        let actuator = Self {
            bus,
            id,
            state,
            cannot_write,
            has_old_firmware,
            staged: bus.connection.edits.of(id),
            opened: RwSignal::default(),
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

    /// Follows one part of the state.
    pub fn watch<T: PartialEq + Send + Sync + 'static>(
        self,
        pick: impl Fn(&ActuatorState) -> Option<T> + Send + Sync + 'static,
    ) -> Memo<Option<T>> {
        Memo::new(move |_| pick(self.state.read().as_ref()?))
    }

    pub fn value(self, item: Item) -> Option<f64> {
        self.state.read().as_ref()?.value(item)
    }

    pub fn act(self, action: Action) {
        self.bus.command(Command::To(self.id, action));
    }

    /// An edit that equals the driver's value is none.
    pub fn stage(self, setting: Setting) {
        let is_change = untrack(|| self.value(setting.item())) != Some(setting.value());
        let mut staged = self.staged.write();
        staged.remove(&setting.item());
        staged.extend(is_change.then_some((setting.item(), setting)));
    }

    pub fn backup(self) -> Option<Backup> {
        let now = js_sys::Date::new_0().to_iso_string().into();
        Some(Backup::of(self.state.read_untracked().as_ref()?, now))
    }

    /// Takes a backup first. If the browser cannot keep it, the user gets it as a file.
    pub fn act_after_backup(self, action: Action) {
        let Some(backup) = self.backup() else { return };
        let kept = self.bus.backups.change(|backups| backups.add(&backup));
        if !kept && self.bus.connection.port.demo().is_none() {
            download(&backup.file_name(), &backup.to_text());
        }
        self.act(action);
    }
}
