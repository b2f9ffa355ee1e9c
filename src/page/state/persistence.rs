//! How safe the browser's storage is.

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::StorageManager;

use super::claims::Claims;
use super::edits::Edits;
use super::signals::set_if_changed;
use crate::site::browser;

#[derive(Clone, Copy, PartialEq)]
pub enum StorageProblem {
    /// It is forbidden or full.
    Unavailable,
    /// A later release has written to it.
    Newer,
    Damaged,
}

#[derive(Clone, Copy)]
pub struct Persistence {
    /// Why something could not be read from the storage, or kept there.
    pub problem: RwSignal<Option<StorageProblem>>,
    /// The browser may clear the storage when the disk runs low.
    pub is_denied: RwSignal<bool>,
    pub claims: Claims,
    /// The documents of which the page has only one copy.
    pub(super) documents: Edits,
    /// Each tells whether the page holds work that the storage has refused.
    risks: StoredValue<Vec<Box<dyn Fn() -> bool + Send + Sync>>>,
    has_asked: StoredValue<bool>,
}

impl Persistence {
    pub(super) fn new() -> Self {
        Self {
            problem: RwSignal::default(),
            is_denied: RwSignal::default(),
            claims: Claims::watch(),
            documents: Edits::new(Owner::new()),
            risks: StoredValue::default(),
            has_asked: StoredValue::default(),
        }
    }

    pub(super) fn ask_before_leaving_if(
        self,
        is_at_risk: impl Fn() -> bool + Send + Sync + 'static,
    ) {
        self.risks.write_value().push(Box::new(is_at_risk));
    }

    pub(super) fn would_lose_work(self) -> bool {
        untrack(|| self.risks.read_value().iter().any(|is_at_risk| is_at_risk()))
    }

    /// Call it when something worth keeping has been stored.
    pub fn request(self) {
        if std::mem::replace(&mut *self.has_asked.write_value(), true) {
            return;
        }
        spawn_local(async move {
            let manager = browser::optional::<StorageManager>(&window().navigator(), "storage");
            let is_granted = match manager.and_then(|manager| manager.persist().ok()) {
                Some(answer) => answer.await.is_ok_and(|answer| answer.is_truthy()),
                None => false,
            };
            set_if_changed(self.is_denied, !is_granted);
        });
    }
}
