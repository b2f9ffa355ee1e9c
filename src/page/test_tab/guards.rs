use leptos::prelude::*;
use motorbench_link::{Bound, Guard, Reading, Unit};
use motorbench_text::number::Range;
use motorbench_text::units::Conversion;
use motorbench_text::{describe, t};

use super::range::any_number;
use crate::page::state::{Connection, Connections};
use crate::page::widgets::{
    Button, Card, Checkbox, Choice, Confirm, Fold, Hindrance, NumberField, SeparateScope,
};

#[derive(Clone, Copy)]
struct GuardForm {
    is_open: RwSignal<bool>,
    reading: RwSignal<Option<Reading>>,
    bound: RwSignal<Bound>,
    limit: RwSignal<Option<f64>>,
    hold: RwSignal<Option<f64>>,
    stops: RwSignal<bool>,
    is_for_one: RwSignal<bool>,
}

impl Default for GuardForm {
    fn default() -> Self {
        Self {
            is_open: RwSignal::new(false),
            reading: RwSignal::new(None),
            bound: RwSignal::new(Bound::Maximum),
            limit: RwSignal::new(None),
            hold: RwSignal::new(Some(0.0)),
            stops: RwSignal::new(true),
            is_for_one: RwSignal::new(false),
        }
    }
}

#[component]
pub fn GuardsCard(connection: Connection) -> impl IntoView {
    let connections: Connections = expect_context();
    let GuardForm { is_open, .. } = connection.edits.common();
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
            <ul class="listing">{move || guards.get().into_iter().map(row).collect_view()}</ul>
            {move || guards.read().is_empty().then(|| view! { <p>{t!("guard-none")}</p> })}
            <Fold title=t!("guard-new") open=is_open>
                <p class="hint">{t!("guard-lead")}</p>
                <SeparateScope name="guard">
                    <NewGuard connection />
                </SeparateScope>
            </Fold>
        </Card>
    }
}

#[component]
fn NewGuard(connection: Connection) -> impl IntoView {
    // A GIM's readings come one by one. New ones go last, so that no option moves under a click.
    let readings = Memo::new(move |shown: Option<&Vec<Reading>>| {
        let place = |reading: &Reading| shown?.iter().position(|other| other == reading);
        let mut readings = connection.values.readings();
        readings.sort_by_key(|reading| place(reading).unwrap_or(usize::MAX));
        readings
    });
    let GuardForm { reading, bound, limit, hold, stops, is_for_one, .. } =
        connection.edits.common();
    let status = connection.status;
    let address = Memo::new(move |_| {
        status.chosen_address.get().filter(|_| status.addresses.read().len() > 1)
    });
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
    let add = move || {
        untrack(guard).into_iter().for_each(|guard| connection.protection.set_guard(guard, true));
        limit.set(None);
    };
    // The number stays as it was typed, also where the new reading's unit is converted.
    let choose_reading = move |chosen: Reading| {
        let before = Conversion::of(reading.get_untracked().map_or(Unit::None, Reading::unit));
        limit.update(|limit| {
            *limit = limit
                .map(|limit| Conversion::of(chosen.unit()).from_screen(before.to_screen(limit)))
        });
        reading.set(Some(chosen));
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
                        on_choose=choose_reading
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
                range=Memo::new(move |_| any_number(
                    reading.get().map_or(Unit::None, Reading::unit),
                ))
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
            <Button
                label=t!("guard-add")
                hindrance=Hindrance::when(move || guard().is_none(), t!("guard-incomplete"))
                on_press=add
            />
        </div>
    }
}
