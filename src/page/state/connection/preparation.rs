//! Keeps the prepared run in step with what is shown, without losing the user's edits.

use leptos::prelude::*;
use motorbench_runs::{Draft, Shape, TemplateFields};
use motorbench_text::{describe, t};

use crate::page::state::signals::set_if_changed;

const USUAL_SETTLING_SECONDS: f64 = 1.0;

/// Where the draft came from, and what it was then.
#[derive(Clone, Default)]
enum Provenance {
    #[default]
    Edits,
    File(Draft),
    Template(Shape, Draft),
}

#[derive(Clone, PartialEq)]
pub struct NamedDraft {
    pub name: String,
    pub draft: Draft,
    /// Otherwise the user has edited it.
    pub is_from_replay: bool,
}

#[derive(Clone, Copy)]
pub struct Preparation {
    pub draft: RwSignal<Option<Draft>>,
    pub name: RwSignal<String>,
    /// `None` until the user has touched them.
    pub template: RwSignal<Option<TemplateFields>>,
    pub shows_template: RwSignal<bool>,
    /// The template's fields have changed, and the draft could not follow.
    pub is_outdated: RwSignal<bool>,
    /// The draft was made of a stretch of a recording.
    pub is_recorded: RwSignal<bool>,
    /// Shared by all ports, so that it outlasts this one.
    pub set_aside: RwSignal<Vec<NamedDraft>>,
    pub settling_seconds: RwSignal<f64>,
    provenance: StoredValue<Provenance>,
}

impl Preparation {
    pub(super) fn new(set_aside: RwSignal<Vec<NamedDraft>>) -> Self {
        Self {
            draft: RwSignal::default(),
            name: RwSignal::default(),
            template: RwSignal::default(),
            shows_template: RwSignal::new(true),
            is_outdated: RwSignal::default(),
            is_recorded: RwSignal::default(),
            set_aside,
            settling_seconds: RwSignal::new(USUAL_SETTLING_SECONDS),
            provenance: StoredValue::default(),
        }
    }

    /// Its name, which is never empty.
    pub fn title(self) -> String {
        Some(self.name.read().trim())
            .filter(|name| !name.is_empty())
            .unwrap_or(t!("run-unnamed"))
            .into()
    }

    fn is_edited(self) -> bool {
        self.draft.read_untracked().as_ref().is_some_and(|draft| {
            match &*self.provenance.read_value() {
                Provenance::Edits => true,
                Provenance::File(original) | Provenance::Template(_, original) => draft != original,
            }
        })
    }

    pub fn set_edits_aside(self) {
        if let Some(draft) = self.draft.get_untracked().filter(|_| self.is_edited()) {
            let edited =
                NamedDraft { name: self.name.get_untracked(), draft, is_from_replay: false };
            self.discard(&edited);
            self.set_aside.write().push(edited);
        }
    }

    fn replace(self, name: String, draft: Draft, provenance: Provenance) {
        if self.draft.read_untracked().as_ref() != Some(&draft) {
            self.set_edits_aside();
        }
        // Beside a run from elsewhere, its fields would seem to describe that run.
        set_if_changed(self.shows_template, matches!(provenance, Provenance::Template(..)));
        self.provenance.set_value(provenance);
        self.name.set(name);
        self.draft.set(Some(draft));
        set_if_changed(self.is_outdated, false);
        set_if_changed(self.is_recorded, false);
    }

    pub fn open(self, name: String, draft: Draft) {
        self.replace(name, draft.clone(), Provenance::File(draft));
    }

    /// A replay has no motor, so its run also waits for a port that has one.
    pub fn take_recorded(self, name: String, draft: Draft, is_from_replay: bool) {
        if is_from_replay {
            let waiting = NamedDraft { name: name.clone(), draft: draft.clone(), is_from_replay };
            self.discard(&waiting);
            self.set_aside.write().push(waiting);
        }
        self.open(name, draft);
        self.is_recorded.set(true);
    }

    pub fn make(self, fields: TemplateFields) {
        self.make_named(describe::run::shape(fields.shape).into(), fields);
    }

    fn make_named(self, name: String, fields: TemplateFields) {
        let Some(draft) = fields.draft() else { return };
        self.template.set(Some(fields));
        self.replace(name, draft.clone(), Provenance::Template(fields.shape, draft));
    }

    /// A draft that is still as the template made it follows the fields. Any other is held back.
    pub fn change_template(self, fields: TemplateFields) {
        self.template.set(Some(fields));
        if self.draft.read_untracked().is_none() {
            return self.make(fields);
        }
        set_if_changed(self.is_outdated, true);
        let Provenance::Template(shape, _) = self.provenance.get_value() else { return };
        match self.name.get_untracked() {
            _ if self.is_edited() => {}
            name if name == describe::run::shape(shape) => self.make(fields),
            own_name => self.make_named(own_name, fields),
        }
    }

    pub fn bring_back(self, edited: NamedDraft) {
        self.discard(&edited);
        self.replace(edited.name, edited.draft, Provenance::Edits);
        self.is_recorded.set(edited.is_from_replay);
    }

    pub fn discard(self, edited: &NamedDraft) {
        self.set_aside.write().retain(|other| other != edited);
    }
}
