use std::any::Any;

use leptos::prelude::*;
use motorbench_link::Address;

type Edit = Box<dyn Any + Send + Sync>;

/// What the user has entered for each controller, one value of each type. It outlasts the view, so
/// anything that shapes a later command belongs here.
#[derive(Clone, Copy)]
pub struct Edits {
    all: StoredValue<Vec<(Address, Edit)>>,
    owner: StoredValue<Owner>,
}

impl Edits {
    pub(super) fn new(owner: Owner) -> Self {
        Self { all: StoredValue::default(), owner: StoredValue::new(owner) }
    }

    pub fn of<T: Default + Send + Sync + 'static>(self, address: Address) -> RwSignal<T> {
        let mut all = self.all.write_value();
        let mut own = all.iter().filter(|(other, _)| *other == address);
        let known = own.find_map(|(_, edit)| edit.downcast_ref().copied());
        known.unwrap_or_else(|| {
            let new: RwSignal<T> = self.owner.read_value().with(RwSignal::default);
            all.push((address, Box::new(new)));
            new
        })
    }

    /// A controller that gets a new address keeps its edits.
    pub(super) fn move_to(self, from: Address, to: Address) {
        if from == to {
            return;
        }
        let mut all = self.all.write_value();
        all.retain(|(address, _)| *address != to);
        for (address, _) in all.iter_mut().filter(|(address, _)| *address == from) {
            *address = to;
        }
    }
}
