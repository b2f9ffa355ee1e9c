//! What the user has entered or unfolded. It outlasts the view, which is built afresh for another
//! tab, device, language or unit.

use std::any::Any;

use leptos::prelude::*;
use motorbench_link::Address;

/// A signal, or a struct of signals. Its type is its name, so each view has a type of its own.
pub trait Edit: Copy + Send + Sync + 'static {}

impl<T: Copy + Send + Sync + 'static> Edit for T {}

/// `None` is the whole port, or the whole page.
type Place = Option<Address>;

/// Each connection has one of these, and the context has one for the page.
#[derive(Clone, Copy)]
pub struct Edits {
    all: StoredValue<Vec<(Place, Box<dyn Any + Send + Sync>)>>,
    owner: StoredValue<Owner>,
}

impl Edits {
    pub(super) fn new(owner: Owner) -> Self {
        Self { all: StoredValue::default(), owner: StoredValue::new(owner) }
    }

    /// For one controller.
    pub fn at<T: Edit + Default>(self, address: Address) -> T {
        self.at_or(address, T::default)
    }

    /// `make` runs once, as for [`common_or`](Self::common_or).
    pub fn at_or<T: Edit>(self, address: Address, make: impl FnOnce() -> T) -> T {
        self.find_or(Some(address), make)
    }

    pub fn common<T: Edit + Default>(self) -> T {
        self.find_or(None, T::default)
    }

    /// `make` runs once. Its signals and effects live as long as these edits.
    pub fn common_or<T: Edit>(self, make: impl FnOnce() -> T) -> T {
        self.find_or(None, make)
    }

    fn find_or<T: Edit>(self, place: Place, make: impl FnOnce() -> T) -> T {
        let known = self.all.with_value(|all| {
            let mut there = all.iter().filter(|(other, _)| *other == place);
            there.find_map(|(_, edit)| edit.downcast_ref().copied())
        });
        known.unwrap_or_else(|| {
            let new = self.owner.get_value().with(|| untrack(make));
            self.all.write_value().push((place, Box::new(new)));
            new
        })
    }

    /// A controller that gets a new address keeps its edits.
    pub(super) fn move_to(self, from: Address, to: Address) {
        if from == to {
            return;
        }
        let mut all = self.all.write_value();
        all.retain(|(place, _)| *place != Some(to));
        for (place, _) in all.iter_mut().filter(|(place, _)| *place == Some(from)) {
            *place = Some(to);
        }
    }
}
