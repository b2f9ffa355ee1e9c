//! Keeps the prepared run in step with what is shown, without losing the user's edits.

use leptos::prelude::*;
use motorbench_runs::{Draft, Shape, TemplateFields};
use motorbench_text::{describe, t};

use crate::page::model::unfinished::{RunSource, UnfinishedRun};
use crate::page::state::shelf::Shelf;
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
    pub shelf: Shelf<UnfinishedRun>,
    pub settling_seconds: RwSignal<f64>,
    provenance: RwSignal<Provenance>,
    /// The run as it can be had again, from a file or from the browser's storage.
    kept: RwSignal<Option<UnfinishedRun>>,
}

impl Preparation {
    pub(super) fn new(shelf: Shelf<UnfinishedRun>) -> Self {
        let run = Self {
            draft: RwSignal::default(),
            name: RwSignal::default(),
            template: RwSignal::default(),
            shows_template: RwSignal::new(true),
            is_outdated: RwSignal::default(),
            is_recorded: RwSignal::default(),
            shelf,
            settling_seconds: RwSignal::new(USUAL_SETTLING_SECONDS),
            provenance: RwSignal::default(),
            kept: RwSignal::default(),
        };
        shelf.follow(move || run.unfinished());
        run
    }

    /// Its name, which is never empty.
    pub fn title(self) -> String {
        Some(self.name.read().trim())
            .filter(|name| !name.is_empty())
            .unwrap_or(t!("run-unnamed"))
            .into()
    }

    fn snapshot(self, source: RunSource) -> Option<UnfinishedRun> {
        let skip = self.settling_seconds.get();
        Some(UnfinishedRun::new(self.name.get(), self.draft.read().as_ref()?, skip, source))
    }

    /// The run, unless it can be had again just as it is.
    fn unfinished(self) -> Option<UnfinishedRun> {
        let run = self.snapshot(RunSource::Edits)?;
        match &*self.provenance.read() {
            _ if self.kept.read().as_ref() == Some(&run) => None,
            Provenance::Template(shape, _)
                if !self.is_edited() && run.name == describe::run::shape(*shape) =>
            {
                self.snapshot(RunSource::Template)
            }
            _ => Some(run),
        }
    }

    /// Whether its rows are no longer those that it came with.
    fn is_edited(self) -> bool {
        self.draft.read_untracked().as_ref().is_some_and(|draft| {
            match &*self.provenance.read_untracked() {
                Provenance::Edits => true,
                Provenance::File(original) | Provenance::Template(_, original) => draft != original,
            }
        })
    }

    /// It can be had again, just as it is now.
    pub fn note_kept(self) {
        self.kept.set(untrack(|| self.snapshot(RunSource::Edits)));
    }

    fn replace(self, name: String, draft: Draft, provenance: Provenance) {
        let unfinished = untrack(|| self.unfinished()).filter(|run| run.source == RunSource::Edits);
        // Under the same name, a run that only follows its template loses nothing.
        let would_be_lost =
            |run: &UnfinishedRun| run.name != name || (self.is_edited() && run.draft() != draft);
        unfinished.filter(would_be_lost).into_iter().for_each(|run| self.shelf.set_aside(run));
        // Beside a run from elsewhere, its fields would seem to describe that run.
        set_if_changed(self.shows_template, matches!(provenance, Provenance::Template(..)));
        self.provenance.set(provenance);
        self.name.set(name);
        self.draft.set(Some(draft));
        set_if_changed(self.is_outdated, false);
        set_if_changed(self.is_recorded, false);
    }

    /// Without a `skip` of its own, the run keeps the present one.
    pub fn open_with_skip(self, name: String, draft: Draft, skip: Option<f64>) {
        self.replace(name, draft.clone(), Provenance::File(draft));
        skip.into_iter().for_each(|skip| self.settling_seconds.set(skip));
        self.note_kept();
    }

    pub fn open(self, name: String, draft: Draft) {
        self.open_with_skip(name, draft, None);
    }

    /// A replay has no motor, so its run also waits for a port that has one.
    pub fn take_recorded(self, name: String, draft: Draft, is_from_replay: bool) {
        self.open(name, draft);
        self.is_recorded.set(true);
        let waiting = untrack(|| self.snapshot(RunSource::Replay)).filter(|_| is_from_replay);
        waiting.into_iter().for_each(|waiting| self.shelf.set_aside(waiting));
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
        let Provenance::Template(shape, _) = self.provenance.get_untracked() else { return };
        match self.name.get_untracked() {
            _ if self.is_edited() => {}
            name if name == describe::run::shape(shape) => self.make(fields),
            own_name => self.make_named(own_name, fields),
        }
    }

    pub fn bring_back(self, run: UnfinishedRun) {
        self.replace(run.name.clone(), run.draft(), Provenance::Edits);
        self.settling_seconds.set(run.skip);
        self.is_recorded.set(run.source == RunSource::Replay);
    }
}
