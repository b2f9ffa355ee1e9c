//! A run as a table that can be edited.

use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_link::run::Plan;
use motorbench_runs::{Draft, Row};
use motorbench_text::t;

use super::range::any_number;
use crate::page::widgets::{Button, Hindrance, NumberField};

const PAGE: usize = 12;

#[component]
pub fn Rows(draft: RwSignal<Option<Draft>>) -> impl IntoView {
    let count = Memo::new(move |_| draft.read().as_ref().map_or(0, |draft| draft.rows.len()));
    let wanted = RwSignal::new(0);
    let first = Memo::new(move |_| wanted.get().min(count.get().saturating_sub(1) / PAGE * PAGE));
    let unit = move || draft.read().as_ref().map_or(Unit::None, |draft| draft.channel.unit());
    let change = move |edit: &dyn Fn(&mut Draft)| draft.write().iter_mut().for_each(edit);
    let is_shortest = Hindrance::when(move || count.get() <= 2, t!("why-two-rows"));
    let is_longest = Hindrance::when(move || count.get() >= Plan::MOST_POINTS, t!("why-most-rows"));
    let row = move |(index, number): (usize, usize)| {
        let row = Memo::new(move |_| draft.read().as_ref()?.rows.get(index).copied());
        let edit = move |edit: &dyn Fn(&mut Row)| {
            change(&|draft| draft.rows.get_mut(index).into_iter().for_each(edit))
        };
        let title = t!("run-row", number);
        view! {
            <div class="row" role="group" aria-label=title.clone()>
                <span class="hint">{title.clone()}</span>
                <NumberField
                    label=t!("run-time")
                    group=title.clone()
                    range=any_number(Unit::Second)
                    value=Memo::new(move |_| row.get().map(|row| row.point.seconds))
                    on_apply=move |seconds: f64| edit(&|row| row.point.seconds = seconds)
                />
                <NumberField
                    label=t!("run-setpoint")
                    group=title.clone()
                    range=Memo::new(move |_| any_number(unit()))
                    value=Memo::new(move |_| row.get().map(|row| row.point.value))
                    on_apply=move |value: f64| edit(&|row| row.point.value = value)
                />
                <Button
                    label=t!("run-insert")
                    hindrance=is_longest
                    repeats=true
                    on_press=move || change(&|draft| draft.insert_after(index))
                />
                <Button
                    label=t!("common-remove")
                    repeats=true
                    hindrance=is_shortest
                    on_press=move || change(&|draft| draft.remove(index))
                />
            </div>
        }
    };
    let shown: Memo<Vec<_>> = Memo::new(move |_| {
        let draft = draft.read();
        let numbers = draft.iter().flat_map(|draft| &draft.rows).map(|row| row.number);
        numbers.enumerate().skip(first.get()).take(PAGE).collect()
    });
    let is_at_end =
        Hindrance::when(move || first.get() + PAGE >= count.get(), t!("why-no-more-rows"));
    view! {
        <div class="rows">
            <For each=move || shown.get() key=|row| *row children=row />
        </div>
        <Show when=move || { count.get() > PAGE }>
            <div class="toolbar">
                <Button
                    label=t!("run-earlier")
                    repeats=true
                    hindrance=Hindrance::when(move || first.get() == 0, t!("why-no-more-rows"))
                    on_press=move || wanted.set(first.get_untracked() - PAGE)
                />
                <Button
                    label=t!("run-later")
                    repeats=true
                    hindrance=is_at_end
                    on_press=move || wanted.set(first.get_untracked() + PAGE)
                />
            </div>
        </Show>
    }
}
