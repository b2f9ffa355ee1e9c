//! How safe the browser's storage is.

use leptos::task::spawn_local;
use motorbench::web;
use web_sys::StorageManager;

use super::set_if_changed;
use crate::ui::lean::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct Persistence {
    /// Why something could not be read from the storage, or kept there.
    pub problem: RwSignal<Option<String>>,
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
            let manager = web::optional::<StorageManager>(&window().navigator(), "storage");
            let is_granted = match manager.and_then(|manager| manager.persist().ok()) {
                Some(answer) => answer.await.is_ok_and(|answer| answer.is_truthy()),
                None => false,
            };
            set_if_changed(self.is_denied, !is_granted);
        });
    }
}
