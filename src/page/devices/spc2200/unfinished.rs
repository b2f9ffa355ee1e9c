//! Drive and Setup values that are not kept under a name.

use leptos::prelude::*;
use motorbench_link::spc2200::{Setting, Settings};
use motorbench_text::describe::run::amount;
use motorbench_text::{label, t};

use super::Bus;
use crate::page::drive::while_armed;
use crate::page::model::documents::Preset;
use crate::page::model::unfinished::Spc2200Values;
use crate::page::state::{Device, Shelf};
use crate::page::widgets::{LeftOver, Offer};

/// The name under which a controller's values are about to be kept.
#[derive(Clone, Copy)]
pub struct TypedName(pub RwSignal<String>);

impl TypedName {
    /// From the first call on, the name and the values are stored as they change.
    pub fn of(device: Device) -> Self {
        let Device { connection, address } = device;
        connection.edits.at_or(address, || {
            let typed = Self(RwSignal::default());
            Shelf::of_page(connection.persistence).follow(move || typed.unkept(device));
            typed
        })
    }

    fn unkept(self, Device { connection, address }: Device) -> Option<Spc2200Values> {
        let (bus, name) = (Bus::of(connection), self.0.get());
        let values = Preset(bus.settings(address));
        let is_kept = bus.railway.with(|railway| railway.presets.values().any(|it| *it == values));
        let is_demo = connection.port.demo().is_some();
        (!name.is_empty() || !(is_kept || values.0 == Settings::default()))
            .then_some(Spc2200Values { is_demo, address, values, name })
    }
}

/// The name, and what differs from the defaults.
fn summary(Spc2200Values { values: Preset(values), name, .. }: &Spc2200Values) -> String {
    let own = Setting::all().filter(|it| values.get(*it) != Settings::default().get(*it));
    let own = own
        .map(|it| format!("{} {}", label("setting", it.code()), amount(values.get(it), it.unit())));
    let name = Some(name.clone()).filter(|name| !name.is_empty());
    Vec::from_iter(name.into_iter().chain(own)).join(", ")
}

#[component]
pub fn ValuesFromBefore(device: Device) -> impl IntoView {
    let Device { connection, address } = device;
    let (shelf, typed) = (Shelf::of_page(connection.persistence), TypedName::of(device));
    let offer = move |it: &Spc2200Values| {
        ((it.address, it.is_demo) == (address, connection.port.demo().is_some()))
            .then(|| Offer::saying(t!("storage-spc2200-values", values = summary(it))))
    };
    let on_take = move |taken: Spc2200Values| {
        untrack(|| typed.unkept(device)).into_iter().for_each(|present| shelf.set_aside(present));
        Bus::of(connection).set_settings(address, taken.values.0);
        typed.0.set(taken.name);
    };
    view! { <LeftOver shelf offer on_take hindrance=while_armed(device) /> }
}
