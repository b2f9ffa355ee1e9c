use leptos::prelude::*;
use motorbench_link::{Bound, Guard, Reading, Unit};
use motorbench_text::number::Range;
use motorbench_text::{describe, t};

use super::range::any_number;
use crate::page::state::{Connection, Connections};
use crate::page::widgets::{Card, Checkbox, Choice, Confirm, Fold, NumberField};

#[component]
pub fn GuardsCard(connection: Connection) -> impl IntoView {
    let connections: Connections = expect_context();
    let guards = Memo::new(move |_| connection.protection.guards());
    let row = move |guard: Guard| {
        view! {
            <li class="buttons">
                <span>{describe::run::guard(guard)}</span>
                <Confirm
                    label=t!("common-remove")
                    confirm=t!("guard-remove-confirm")
                    consequence=t!("guard-remove-consequence")
                    is_at_stake=Callback::new(move |()| guard.stops && connections.any_armed())
                    on_confirm=move || connection.protection.set_guard(guard, false)
                />
            </li>
        }
    };
    view! {
        <Card title=t!("guard-title") class="guards">
            <p class="hint">{t!("guard-lead")}</p>
            <ul class="listing">{move || guards.get().into_iter().map(row).collect_view()}</ul>
            {move || guards.read().is_empty().then(|| view! { <p>{t!("guard-none")}</p> })}
            <Fold title=t!("guard-new")>
                <NewGuard connection />
            </Fold>
        </Card>
    }
}

#[component]
fn NewGuard(connection: Connection) -> impl IntoView {
    let readings = Memo::new(move |_| connection.values.readings());
    let (reading, bound) = (RwSignal::new(None::<Reading>), RwSignal::new(Bound::Maximum));
    let [limit, hold] = [None, Some(0.0)].map(RwSignal::new);
    let (stops, is_for_one) = (RwSignal::new(true), RwSignal::new(false));
    let addresses = connection.status.addresses();
    let address =
        Memo::new(move |_| connection.runner.address().filter(|_| addresses.read().len() > 1));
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
        untrack(guard).into_iter().for_each(|guard| connection.protection.set_guard(guard, true));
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
        <div class="many">
            {move || {
                view! {
                    <Choice
                        label=t!("guard-reading")
                        options=options()
                        chosen=move || reading.get()
                        on_choose=move |chosen| reading.set(Some(chosen))
                    />
                }
            }}
        </div>
        <p class="hint">{move || readings.read().is_empty().then(|| t!("guard-no-readings"))}</p>
        <Choice
            label=t!("guard-bound")
            options=vec![
                (Bound::Minimum, t!("guard-minimum").into()),
                (Bound::Maximum, t!("guard-maximum").into()),
            ]
            chosen=move || Some(bound.get())
            on_choose=move |chosen| bound.set(chosen)
        />
        <div class="row">
            <NumberField
                label=t!("guard-limit")
                range=Memo::new(move |_| any_number(reading.get().map_or(Unit::None, Unit::from)))
                value=limit
                on_apply=move |number: f64| limit.set(Some(number))
                on_clear=move || limit.set(None)
            />
            <NumberField
                label=t!("guard-hold")
                range=Range::continuous(0.0, 600.0, 0.01, Unit::Second)
                value=hold
                on_apply=move |seconds: f64| hold.set(Some(seconds))
                on_clear=move || hold.set(None)
            />
        </div>
        <Choice
            label=t!("guard-action")
            options=vec![(true, t!("guard-stop").into()), (false, t!("guard-warn").into())]
            chosen=move || Some(stops.get())
            on_choose=move |chosen| stops.set(chosen)
        />
        {move || {
            address
                .get()
                .map(|address| {
                    view! {
                        <Checkbox
                            label=t!("guard-only", address)
                            checked=is_for_one
                            on_change=move |on: bool| is_for_one.set(on)
                        />
                    }
                })
        }}
        <div class="toolbar">
            <button disabled=move || guard().is_none() on:click=add>
                {t!("guard-add")}
            </button>
        </div>
    }
}
