//! How safe the browser's storage is.

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::StorageManager;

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

#[derive(Clone, Copy, Default)]
pub struct Persistence {
    /// Why something could not be read from the storage, or kept there.
    pub problem: RwSignal<Option<StorageProblem>>,
    /// The browser may clear the storage when the disk runs low.
    pub is_denied: RwSignal<bool>,
    has_asked: StoredValue<bool>,
}

impl Persistence {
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
