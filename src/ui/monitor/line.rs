//! The line to the device: its address, its health, its poll rate, and the demo in its place.

use motorbench::form::{Form, id_range, rate_range};
use motorbench::number::with_unit;
use motorbench::{diagnosis, number, text};
use motorbench_link::{Address, Health, Rate};
use motorbench_sim::Mishap;

use crate::ui::lean::prelude::*;
use crate::ui::model::Connection;
use crate::ui::widgets::{Card, Checkbox, NumberField, ProblemNote, figure};

/// The first address to ask on a bus.
#[component]
pub fn AddressField(form: RwSignal<Form>, label: &'static str, default: Address) -> AnyView {
    let range = Memo::new(move || id_range(&form.read().profile));
    (move || {
        range.get().map(|range| {
        view! {
            <NumberField
                label
                range
                value=Memo::new(move || Some(f64::from(form.read().profile.id.unwrap_or(default))))
                on_apply=move |id: f64| form.write().profile.id = Some(id as Address)
            />
        }
    })
    })
    .into_child()
}

#[component]
pub fn RateSetting(form: RwSignal<Form>) -> AnyView {
    let rate = Signal::derive(move || form.read().profile.rate.get());
    let unlimited = Signal::derive(move || rate.get().is_none());
    let set = move |rate: Rate| form.write().profile.rate = rate;
    view! {
        <div class="row live">
            <NumberField
                label=text::line::rate()
                range=rate_range()
                value=rate
                disabled=unlimited
                on_apply=move |count: f64| set(Rate::per_second(count).unwrap_or_default())
            />
            <Checkbox
                label=text::line::rate_max()
                checked=unlimited
                on_change=move |max: bool| set(if max { Rate::MAX } else { Rate::default() })
            />
        </div>
    }
}

#[component]
pub fn LineCard(connection: Connection) -> AnyView {
    let figure = move |label: &'static str, value: fn(&Health) -> Option<String>| {
        figure(label, move || value(&connection.health.read()))
    };
    let slowness = Memo::new(move || {
        diagnosis::slow_adapter(connection.adapter.get()?, &connection.health.read())
    });
    view! {
        <Card title=text::line::title()>
            <dl class="figures">
                {figure(text::line::polls(), |health| Some(number::format(health.polls_per_second?, 0)))}
                {figure(text::line::round_trip(), |health| Some(with_unit(&number::format(health.round_trip_ms?, 1), "ms")))}
                {figure(text::line::timeouts(), |health| Some(health.timeouts.to_string()))}
                {figure(text::line::damaged(), |health| Some(health.damaged.to_string()))}
                {figure(text::line::nacks(), |health| Some(health.nacks.to_string()))}
            </dl>
            {move || slowness.get().map(|problem| view! { <ProblemNote problem tone="plain" /> })}
            <RateSetting form=connection.form />
            <p class="hint">{move || connection.adapter.get().map(|adapter| adapter.name())}</p>
        </Card>
    }
}

/// Shown only for a simulated device.
#[component]
pub fn DemoCard(connection: Connection) -> AnyView {
    let switch = move |&mishap: &Mishap| {
        let active = RwSignal::new(false);
        let provoke = move |on: bool| {
            active.set(on);
            connection.provoke(mishap, on);
        };
        view! { <Checkbox label=text::label("mishap", mishap.name()) checked=active on_change=provoke /> }
    };
    connection.demo.map(|model| {
        view! {
            <Card title=text::demo::title() class="demo">
                <p class="hint">{text::demo::lead()}</p>
                <div class="pairs">{model.mishaps().iter().map(switch).collect::<Vec<_>>()}</div>
            </Card>
        }
    }).into_child()
}
