//! Stores work while it is being done, so that it outlasts a reload, a Disconnect and a crash.

use leptos::prelude::*;

use super::claims::Claims;
use super::persistence::Persistence;
use super::storage::Stored;
use crate::page::model::unfinished::{Unfinished, Work};
use crate::site::browser;

/// All unfinished work of one kind.
pub struct Shelf<T: 'static> {
    stored: Stored<Unfinished<T>>,
    claims: Claims,
}

impl<T> Clone for Shelf<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Shelf<T> {}

impl<T: Work> Shelf<T> {
    pub fn of_page(persistence: Persistence) -> Self {
        Self { stored: Stored::of_page(persistence), claims: persistence.claims }
    }

    /// Keeps a copy of what `current` gives. That is left over once the caller's owner has ended.
    pub fn follow(self, current: impl Fn() -> Option<T> + Send + Sync + 'static) {
        let id = StoredValue::new(browser::unique_id());
        let current = Memo::new(move |_| current());
        let is_stored = Memo::new(move |_| {
            self.stored.with(|all| all.items.iter().any(|(other, _)| *other == *id.read_value()))
        });
        // The work is also written again if it has vanished, as when the site's data are cleared.
        Effect::new(move |before: Option<Option<T>>| {
            let work = current.get();
            if work.is_some() != is_stored.get() || work != before.flatten() {
                self.claims.claim(&id.read_value());
                self.set(&id.read_value(), work.clone());
            }
            work
        });
        let id = id.get_value();
        on_cleanup(move || self.claims.release(&id));
    }

    fn set(self, id: &str, work: Option<T>) {
        let is_in_use = |id: &str| untrack(|| self.claims.is_claimed(id));
        self.stored.change(|unfinished| unfinished.set(id, work, is_in_use));
    }

    pub fn set_aside(self, work: T) {
        self.set(&browser::unique_id(), Some(work));
    }

    /// What nobody is working on, each with its ID.
    pub fn left_over(self) -> Vec<(String, T)> {
        let mut all = self.stored.with(|unfinished| unfinished.items.clone());
        all.retain(|(id, _)| !self.claims.is_claimed(id));
        all
    }

    pub fn discard(self, id: &str) {
        self.set(id, None);
    }
}
