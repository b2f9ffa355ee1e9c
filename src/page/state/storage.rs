//! Documents in the browser's local storage.

use leptos::prelude::*;
use web_sys::Storage;

use super::persistence::{Persistence, StorageProblem};
use super::signals::set_if_changed;
use crate::page::model::documents::{self, Document, Unreadable};

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn text(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

pub(super) fn read<T: Document>() -> Result<T, Unreadable> {
    text(T::KEY).map_or_else(|| Ok(T::default()), |text| documents::decode(&text))
}

fn write(key: &str, text: Option<String>) -> Result<(), StorageProblem> {
    let written = || storage()?.set_item(key, &text?).ok();
    written().ok_or(StorageProblem::Unavailable)
}

/// A document that the view can follow.
pub struct Stored<T: 'static> {
    value: RwSignal<T>,
    /// A demo keeps its changes to itself.
    lasting: bool,
    /// The storage lacks changes that only this page has.
    is_ahead: RwSignal<bool>,
    persistence: Persistence,
}

impl<T> Clone for Stored<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Stored<T> {}

impl<T: Document + Send + Sync + 'static> Stored<T> {
    pub fn open(lasting: bool) -> Self {
        Self::reporting_to(expect_context(), lasting)
    }

    /// The page's one copy, for the user's work. What the storage refuses stays in it, and the page
    /// then asks before it is left.
    pub fn of_page(persistence: Persistence) -> Self {
        persistence.documents.common_or(|| {
            let stored = Self::reporting_to(persistence, true).following_other_tabs();
            // No event tells that the site's data were cleared, but the user has left the window for it.
            drop(window_event_listener_untyped("focus", move |_| stored.refresh()));
            let differs = move || stored.with(|value| *value != read().unwrap_or_default());
            persistence.ask_before_leaving_if(move || stored.is_ahead() && differs());
            stored
        })
    }

    /// Whether it has changes that a reload would lose.
    pub fn is_ahead(self) -> bool {
        self.is_ahead.get()
    }

    pub(super) fn reporting_to(persistence: Persistence, lasting: bool) -> Self {
        let value = read().unwrap_or_else(|cause| {
            let problem = if cause == Unreadable::Newer {
                StorageProblem::Newer
            } else {
                StorageProblem::Damaged
            };
            persistence.problem.set(Some(problem));
            T::default()
        });
        Self { value: RwSignal::new(value), lasting, is_ahead: RwSignal::new(false), persistence }
    }

    /// Takes over what other tabs store, for as long as the calling component lives.
    pub fn following_other_tabs(self) -> Self {
        let listener = window_event_listener_untyped("storage", move |_| self.refresh());
        on_cleanup(move || listener.remove());
        self
    }

    /// Reads the storage again. Call it before asking whether a change would replace something.
    pub fn refresh(self) {
        if let Some(fresh) = read().ok().filter(|_| !self.is_ahead.get_untracked()) {
            set_if_changed(self.value, fresh);
        }
    }

    pub fn with<U>(self, look: impl FnOnce(&T) -> U) -> U {
        look(&self.value.read())
    }

    /// Starts from what is stored now, so that another tab's changes are kept. Returns whether the
    /// change will outlast a reload.
    pub fn change(self, edit: impl FnOnce(&mut T)) -> bool {
        let current = read::<T>();
        let fresh = current.clone().ok().filter(|_| !self.is_ahead.get_untracked());
        let mut value = fresh.unwrap_or_else(|| self.value.get_untracked());
        edit(&mut value);
        let save = || write(T::KEY, documents::encode(&value));
        let outcome = self.lasting.then(|| match current {
            Ok(_) => save(),
            Err(Unreadable::Newer) => Err(StorageProblem::Newer),
            Err(Unreadable::Damaged) => {
                write(&format!("{}.damaged", T::KEY), text(T::KEY)).and_then(|()| save())
            }
        });
        match outcome {
            Some(Err(problem)) => self.persistence.problem.set(Some(problem)),
            Some(Ok(())) if T::IS_WORTH_KEEPING => self.persistence.request(),
            _ => {}
        }
        let problem = self.persistence.problem;
        let is_mended = outcome == Some(Ok(())) && self.is_ahead.get_untracked();
        if is_mended && problem.get_untracked() == Some(StorageProblem::Unavailable) {
            problem.set(None);
        }
        set_if_changed(self.is_ahead, outcome != Some(Ok(())));
        set_if_changed(self.value, value);
        outcome == Some(Ok(()))
    }
}
