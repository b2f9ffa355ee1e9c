//! Text that has been typed into a field, and is not in force.

use leptos::prelude::*;
use motorbench_text::t;

use super::scope::Scope;
use crate::page::state::Device;

#[derive(Clone, PartialEq)]
pub(super) struct FieldId {
    pub scope: Scope,
    /// What the user is told. No two fields of a scope have the same.
    pub name: String,
}

#[derive(Clone, PartialEq)]
pub struct Entry {
    pub(super) field: FieldId,
    pub(super) text: String,
    /// Why the text cannot be applied.
    pub(super) refusal: Option<String>,
    /// Leaving the field does not apply the text.
    pub(super) needs_enter: bool,
    /// The user has pressed Enter or left the field, and the text has stayed.
    pub(super) is_standing: bool,
    /// The value in force when the text was typed, as the field showed it.
    pub(super) replaces: String,
    /// The titles of the tab and the folds that lead to the field, while it is out of sight.
    pub(super) hidden_in: Option<String>,
}

impl Entry {
    pub fn device(&self) -> Option<Device> {
        self.field.scope.device
    }

    /// Why an action that depends on this field has to wait.
    pub fn objection(&self) -> String {
        let field = match &self.hidden_in {
            Some(place) => format!("{place} › {}", self.field.name),
            None => self.field.name.clone(),
        };
        match self.refusal {
            Some(_) => t!("why-entry-refused", field),
            None => t!("why-entry-unapplied", field),
        }
    }
}

/// All entries on the screen. They end with it, because another language or unit would give their
/// text another meaning.
#[derive(Clone, Copy, Default)]
pub struct Entries {
    all: RwSignal<Vec<Entry>>,
    /// Why the last press of a control did nothing.
    pub objection: RwSignal<Option<String>>,
}

impl Entries {
    pub(super) fn find(self, is_meant: impl Fn(&Entry) -> bool) -> Option<Entry> {
        self.all.read().iter().find(|entry| is_meant(entry)).cloned()
    }

    /// Why this device's own Arm has to wait, if so.
    pub fn holding_back(self, device: Device) -> Option<String> {
        self.holding_back_in(device, "")
    }

    /// Why an action has to wait that depends on this device's separate scope, if so.
    pub fn holding_back_in(self, device: Device, name: &str) -> Option<String> {
        let scope = Scope::separate(Some(device), name);
        let entry = self.find(|entry| entry.is_standing && scope.depends_on(&entry.field.scope));
        entry.map(|entry| entry.objection())
    }

    pub fn out_of_sight(self) -> Vec<Entry> {
        self.all.read().iter().filter(|entry| entry.hidden_in.is_some()).cloned().collect()
    }

    pub(super) fn put(self, entry: Entry) {
        let mut all = self.all.write();
        all.retain(|other| other.field != entry.field);
        all.push(entry);
    }

    /// Its field shows the value in force again.
    pub fn discard(self, entry: &Entry) {
        self.discard_where(|other| other.field == entry.field);
    }

    /// The objection ends too, because it may name one of them.
    pub(super) fn discard_where(self, is_meant: impl Fn(&Entry) -> bool) {
        if self.all.try_with_untracked(|all| all.iter().any(&is_meant)) == Some(true) {
            self.all.write().retain(|entry| !is_meant(entry));
            self.objection.try_set(None);
        }
    }

    /// Nothing happens if the field has no entry, or if the screen is gone.
    pub(super) fn set_hidden_in(self, field: &FieldId, place: Option<String>) {
        self.all.try_maybe_update(|all| {
            let entry = all.iter_mut().find(|entry| entry.field == *field);
            (entry.map(|entry| entry.hidden_in = place).is_some(), ())
        });
    }
}
