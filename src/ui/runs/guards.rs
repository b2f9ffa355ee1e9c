use motorbench::describe;
use motorbench::number::Range;
use motorbench::text::{self, guard as t};
use motorbench_link::{Bound, Guard, Reading};

use super::any_number;
use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection, Event};
use crate::ui::monitor::time_of_day;
use crate::ui::widgets::{Card, Checkbox, Confirm, Fold, NumberField, choice};

#[component]
pub fn GuardsCard(connection: Connection) -> AnyView {
    let (app, guards) = (App::get(), Memo::new(move || connection.guards()));
    let row = move |guard: Guard| {
        view! {
            <li class="buttons">
                <span>{describe::run::guard(guard)}</span>
                <Confirm
                    label=text::common::remove()
                    confirm=t::remove_confirm()
                    consequence=t::remove_consequence()
                    is_at_stake=Callback::new(move |()| guard.stops && app.any_armed())
                    on_confirm=move || connection.set_guard(guard, false)
                />
            </li>
        }
    };
    view! {
        <Card title=t::title() class="guards">
            <p class="hint">{t::lead()}</p>
            <ul class="listing">{move || guards.get().into_iter().map(row).collect::<Vec<_>>()}</ul>
            {move || guards.read().is_empty().then(|| view! { <p>{t::none()}</p> })}
            <Fold title=t::new()>
                <NewGuard connection />
            </Fold>
        </Card>
    }
}

#[component]
fn NewGuard(connection: Connection) -> AnyView {
    let readings = Memo::new(move || connection.readings());
    let (reading, bound) = (RwSignal::new(None::<Reading>), RwSignal::new(Bound::Maximum));
    let [limit, hold] = [None, Some(0.0)].map(RwSignal::new);
    let (stops, is_for_one) = (RwSignal::new(true), RwSignal::new(false));
    let addresses = connection.addresses();
    let address =
        Memo::new(move || connection.run_address().filter(|_| addresses.read().len() > 1));
    let guard = move || {
        Some(Guard {
            address: address.get().filter(|_| is_for_one.get()),
            reading: reading.get()?,
            bound: bound.get(),
            limit: limit.get()?,
            hold_ms: f64::round(hold.get()? * 1000.0) as u32,
            stops: stops.get(),
        })
    };
    let add = move |_| {
        untrack(guard).into_iter().for_each(|guard| connection.set_guard(guard, true));
        limit.set(None);
    };
    let options = move || {
        readings
            .get()
            .into_iter()
            .map(|reading| (reading, describe::reading(reading).into()))
            .collect()
    };
    view! {
        <div class="many">{move || choice(t::reading(), options(), move || reading.get(), false.into(), move |chosen| reading.set(Some(chosen)))}</div>
        <p class="hint">{move || readings.read().is_empty().then(t::no_readings)}</p>
        {choice(t::bound(), vec![(Bound::Minimum, t::minimum().into()), (Bound::Maximum, t::maximum().into())], move || Some(bound.get()), false.into(), move |chosen| bound.set(chosen))}
        <div class="row">
            <NumberField
                label=t::limit()
                range=Memo::new(move || any_number(reading.get().map_or("", Reading::unit)))
                value=limit
                on_apply=move |number: f64| limit.set(Some(number))
                on_clear=move || limit.set(None)
            />
            <NumberField
                label=t::hold()
                range=Range::continuous(0.0, 600.0, 0.01, "s")
                value=hold
                on_apply=move |seconds: f64| hold.set(Some(seconds))
                on_clear=move || hold.set(None)
            />
        </div>
        {choice(t::action(), vec![(true, t::stop().into()), (false, t::warn().into())], move || Some(stops.get()), false.into(), move |chosen| stops.set(chosen))}
        {move || address.get().map(|address| view! { <Checkbox label=t::only(address) checked=is_for_one on_change=move |on: bool| is_for_one.set(on) /> })}
        <div class="toolbar"><button disabled=move || guard().is_none() on:click=add>{t::add()}</button></div>
    }
}

/// The banners of guards that have tripped.
#[component]
pub fn Trips(connection: Connection) -> AnyView {
    let banner = move |(_, event): (Guard, Event)| {
        let device = connection.device_name();
        let on_bus = event
            .address
            .filter(|_| connection.form.read_untracked().profile.addresses().is_some());
        let source = connection
            .qualify(&on_bus.map_or(device.into(), |address| text::alarm::on_bus(device, address)));
        view! {
            <p class=format!("note banner {}", event.tone().class())>
                <span><time>{time_of_day(event.wall_ms)}</time> " " <b>{source}</b> ": " {event.text()}</span>
                <button on:click=move |_| connection.trips.write().retain(|(_, other)| other.id != event.id)>{text::common::close()}</button>
            </p>
        }
    };
    view! { <For each=move || connection.trips.get() key=|(_, event)| event.id children=banner /> }
}
