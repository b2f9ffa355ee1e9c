//! Which address is asked, and how often.

use leptos::prelude::*;
use motorbench_link::{Address, Rate};
use motorbench_options::{Form, id_range, rate_range};
use motorbench_text::t;

use crate::page::widgets::{Checkbox, Hindrance, NumberField};

/// The first address to ask on a bus.
#[component]
pub fn AddressField(form: RwSignal<Form>, label: &'static str, default: Address) -> impl IntoView {
    let range = Memo::new(move |_| id_range(&form.read().profile));
    move || {
        range.get().map(|range| {
        view! {
            <NumberField
                label
                range
                value=Memo::new(move |_| Some(f64::from(form.read().profile.id.unwrap_or(default))))
                on_apply=move |id: f64| form.write().profile.id = Some(id as Address)
            />
        }
    })
    }
}

#[component]
pub fn RateSetting(form: RwSignal<Form>) -> impl IntoView {
    let rate = Signal::derive(move || form.read().profile.rate.get());
    let unlimited = Signal::derive(move || rate.get().is_none());
    let set = move |rate: Rate| form.write().profile.rate = rate;
    view! {
        <div class="row">
            <NumberField
                label=t!("line-rate")
                range=rate_range()
                value=rate
                hindrance=Hindrance::when(move || unlimited.get(), t!("why-fastest"))
                on_apply=move |count: f64| set(Rate::per_second(count).unwrap_or_default())
            />
            <Checkbox
                label=t!("line-rate-max")
                checked=unlimited
                on_change=move |max: bool| set(if max { Rate::MAX } else { Rate::default() })
            />
        </div>
    }
}
