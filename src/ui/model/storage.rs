//! Documents in the browser's local storage.

use motorbench::stored::{self, Document, Unreadable};
use motorbench::text::storage as t;
use web_sys::Storage;

use super::{App, set_if_changed};
use crate::ui::lean::prelude::*;

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn text(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

pub(super) fn read<T: Document>() -> Result<T, Unreadable> {
    text(T::KEY).map_or_else(|| Ok(T::default()), |text| stored::decode(&text))
}

fn write(key: &str, text: Option<String>) -> Result<(), &'static str> {
    let written = || storage()?.set_item(key, &text?).ok();
    written().ok_or(t::unavailable())
}

/// A document that the view can follow.
pub struct Stored<T: 'static> {
    value: RwSignal<T>,
    /// A demo keeps its changes to itself.
    lasting: bool,
    /// The storage lacks changes that only this page has.
    is_ahead: StoredValue<bool>,
    problem: RwSignal<Option<String>>,
}

impl<T> Clone for Stored<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Stored<T> {}

impl<T: Document + 'static> Stored<T> {
    pub fn open(lasting: bool) -> Self {
        Self::reporting_to(App::get().storage_problem, lasting)
    }

    pub(super) fn reporting_to(problem: RwSignal<Option<String>>, lasting: bool) -> Self {
        let value = read().unwrap_or_else(|cause| {
            let message = if cause == Unreadable::Newer { t::newer() } else { t::damaged() };
            problem.set(Some(message.into()));
            T::default()
        });
        Self { value: RwSignal::new(value), lasting, is_ahead: StoredValue::new(false), problem }
    }

    pub fn with<U>(self, look: impl FnOnce(&T) -> U) -> U {
        look(&self.value.read())
    }

    /// Starts from what is stored now, so that another tab's changes are kept. Returns whether the
    /// change will outlast a reload.
    pub fn change(self, edit: impl FnOnce(&mut T)) -> bool {
        let current = read::<T>();
        let fresh = current.clone().ok().filter(|_| !self.is_ahead.get_value());
        let mut value = fresh.unwrap_or_else(|| self.value.get_untracked());
        edit(&mut value);
        let save = || write(T::KEY, stored::encode(&value));
        let outcome = self.lasting.then(|| match current {
            Ok(_) => save(),
            Err(Unreadable::Newer) => Err(t::newer()),
            Err(Unreadable::Damaged) => {
                write(&format!("{}.damaged", T::KEY), text(T::KEY)).and_then(|()| save())
            }
        });
        if let Some(Err(problem)) = outcome {
            self.problem.set(Some(problem.into()));
        }
        self.is_ahead.set_value(outcome != Some(Ok(())));
        set_if_changed(self.value, value);
        outcome == Some(Ok(()))
    }
}
