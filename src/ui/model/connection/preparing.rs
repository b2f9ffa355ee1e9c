//! Keeps the prepared run in step with what is shown, without losing the user's edits.

use motorbench::describe;
use motorbench::runs::{Draft, Shape, TemplateFields};
use motorbench_link::run::Channel;
use motorbench_link::{Detail, gim};

use super::Connection;
use super::running::Runner;
use crate::ui::model::set_if_changed;

/// Where the draft came from, and what it was then.
#[derive(Clone, Default)]
pub(super) enum Provenance {
    #[default]
    Edits,
    File(Draft),
    Template(Shape, Draft),
}

#[derive(Clone, PartialEq)]
pub struct NamedDraft {
    pub name: String,
    pub draft: Draft,
}

impl Runner {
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
            let edited = NamedDraft { name: self.name.get_untracked(), draft };
            self.discard(&edited);
            self.set_aside.write().push(edited);
        }
    }

    fn replace(self, name: String, draft: Draft, provenance: Provenance) {
        if self.draft.read_untracked().as_ref() != Some(&draft) {
            self.set_edits_aside();
        }
        self.provenance.set_value(provenance);
        self.name.set(name);
        self.draft.set(Some(draft));
        set_if_changed(self.is_outdated, false);
    }

    pub fn open(self, name: String, draft: Draft) {
        self.replace(name, draft.clone(), Provenance::File(draft));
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
        set_if_changed(self.is_outdated, self.draft.read_untracked().is_some());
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
    }

    pub fn discard(self, edited: &NamedDraft) {
        self.set_aside.write().retain(|other| other != edited);
    }
}

impl Connection {
    /// The setpoint at which the run's motor stays as it is. `None` while that is not known.
    pub fn rest_of(self, channel: Channel) -> Option<f64> {
        match (channel, self.detail.read().as_ref()) {
            (Channel::Signal, Some(Detail::Sinus(detail))) if self.is_armed.get() => {
                Some(detail.idle?.get().into())
            }
            (Channel::Signal, _) => Some(self.form.read().idle?.get().into()),
            (Channel::Position, Some(Detail::Gim(detail))) => {
                let address = self.run_address()?;
                let unit = detail.units.iter().find(|unit| unit.id == address)?;
                match unit.activity {
                    Some(gim::Activity::Driving { mode: gim::Mode::Position, target, .. }) => {
                        Some((target? * 100.0).round() / 100.0)
                    }
                    _ => unit.resting_position,
                }
            }
            (Channel::Position, _) => None,
            _ => Some(0.0),
        }
    }
}
