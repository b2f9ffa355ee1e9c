//! Asks which columns of a file make the run.

use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_runs::{ColumnUnit, Outline, Picks};
use motorbench_text::describe::{Tone, run as describe_run, run_file as describe};
use motorbench_text::t;

use super::explain;
use super::opening::{Answers, Opening};
use super::rows::RowAnswers;
use crate::page::state::ReadError;
use crate::page::test_tab::figure::plan_figure;
use crate::page::widgets::{Button, Choice, Graph, Hindrance, NoteWhile};

const ROWS_SHOWN: usize = 5;

#[component]
pub fn Chooser(opening: Opening, family: Family) -> impl IntoView {
    let outline = Memo::new(move |_| opening.outline());
    let has_run = Memo::new(move |_| matches!(*opening.trial.read(), Some(Ok(_))));
    let has_joints = Memo::new(move |_| opening.offered_joints(family).is_some());
    let figure = Memo::new(move |_| match &*opening.trial.read() {
        Some(Ok(import)) => plan_figure(&import.draft, None),
        _ => Default::default(),
    });
    let problem = move || match opening.trial.read().as_ref()?.as_ref().err()? {
        ReadError::File(error) if error.asks_for_rows() => None,
        error => Some(explain(error, family).into()),
    };
    let asks_for_fractions = move |picks: Picks| {
        let (Some(column), Some(channel), None) = (picks.setpoint, picks.channel, picks.unit)
        else {
            return false;
        };
        outline.read().as_ref().is_some_and(|outline| outline.may_hold_fractions(column, channel))
    };
    let hint = move || {
        let Answers { table, picks, .. } = opening.answers.get();
        match &*opening.trial.read() {
            Some(Ok(import)) => describe::changes(import).join(" "),
            Some(Err(_)) => String::new(),
            None if table.is_none() => t!("columns-pick-sheet").into(),
            None if picks.selection().is_some() => t!("run-file-opening").into(),
            None if picks.time.is_some() && picks.time == picks.setpoint => {
                t!("columns-same").into()
            }
            None if asks_for_fractions(picks) => t!("columns-fraction-why").into(),
            None => t!("run-file-unclear").into(),
        }
    };
    let sheets: Vec<_> = (0..)
        .zip(opening.outlines.get_untracked())
        .map(|(table, outline)| (table, outline.sheet.unwrap_or_default()))
        .collect();
    let sheets = (sheets.len() > 1).then(|| {
        view! {
            <Choice
                label=t!("columns-sheet")
                options=sheets
                chosen=move || opening.answers.get().table
                on_choose=move |table| opening.ask(Some(table), family)
            />
        }
    });
    view! {
        <div class="chooser stack" role="group" aria-label=t!("columns-choose")>
            <div class="toolbar">
                <h2 class="title">
                    {t!("columns-title", file = opening.file_name.get_untracked())}
                </h2>
                <Button
                    label=t!("common-cancel")
                    ignores_fields=true
                    class="apart"
                    on_press=move || opening.dismiss()
                />
                <Show when=move || has_joints.get()>
                    <Button
                        label=t!("joints-use-all")
                        on_press=move || opening.confirm_joints(family)
                    />
                </Show>
                <Button
                    label=t!("columns-use")
                    class="primary"
                    hindrance=Hindrance::when(move || !has_run.get(), t!("columns-incomplete"))
                    on_press=move || opening.confirm(family)
                />
            </div>
            <div class="many">{sheets}</div>
            <RowAnswers opening family />
            {move || outline.get().map(|outline| view! { <FirstRows opening family outline /> })}
            <div class="split">
                <div class="stack many">
                    {move || {
                        outline.get().map(|outline| view! { <Meanings opening family outline /> })
                    }} <p class="hint" role="status">
                        {hint}
                    </p> <div role="alert">
                        <NoteWhile tone=Tone::Warning says=problem />
                    </div>
                </div>
                <div class="trial">
                    <Show when=move || has_run.get()>
                        <Graph figure />
                    </Show>
                </div>
            </div>
        </div>
    }
}

fn change_picks(opening: Opening, family: Family, change: impl FnOnce(Picks) -> Picks) {
    let answers = opening.answers.get_untracked();
    opening.answer(Answers { picks: change(answers.picks), ..answers }, family);
}

/// The start of the table, below a mark for the time's column and one for the setpoint's.
#[component]
fn FirstRows(opening: Opening, family: Family, outline: Outline) -> impl IntoView {
    let titles: Vec<_> =
        (0..outline.titles.len()).map(|column| describe::column(&outline, column)).collect();
    let picks = Memo::new(move |_| opening.answers.get().picks);
    let is_picked = move |column| [picks.get().time, picks.get().setpoint].contains(&Some(column));
    let row = |cells: &Vec<String>| {
        let cell = |(column, text): (usize, &String)| {
            view! { <td class:picked=move || is_picked(column)>{text.clone()}</td> }
        };
        view! {
            <tr>
                <td />
                {cells.iter().enumerate().map(cell).collect_view()}
            </tr>
        }
    };
    let rows = outline.first_rows.iter().take(ROWS_SHOWN).map(row).collect_view();
    let outline = StoredValue::new(outline);
    let pick = move |is_time: bool, column: usize| {
        let picks = match is_time {
            true => picks.get_untracked().with_time(&outline.read_value(), column),
            false => picks.get_untracked().with_setpoint(
                &outline.read_value(),
                column,
                family.channels(),
            ),
        };
        opening.pick_columns(picks, family);
    };
    let marks = |role: &'static str, is_time: bool| {
        let mark = move |(column, title): (usize, &String)| {
            let chosen = move || if is_time { picks.get().time } else { picks.get().setpoint };
            view! {
                <td class:picked=move || is_picked(column)>
                    <label>
                        <input
                            type="radio"
                            name=format!("column-{is_time}")
                            aria-label=format!("{role}: {title}")
                            prop:checked=move || chosen() == Some(column)
                            on:change=move |_| pick(is_time, column)
                        />
                    </label>
                </td>
            }
        };
        view! {
            <tr class="marks">
                <th scope="row">{role}</th>
                {titles.iter().enumerate().map(mark).collect_view()}
            </tr>
        }
    };
    view! {
        <div class="sheet" tabindex="0" role="group" aria-label=t!("columns-first-rows")>
            <table>
                <tbody>
                    <tr>
                        <td />
                        {titles
                            .iter()
                            .map(|title| view! { <th scope="col">{title.clone()}</th> })
                            .collect_view()}
                    </tr>
                    {marks(t!("run-time"), true)}
                    {marks(t!("run-setpoint"), false)}
                    {rows}
                </tbody>
            </table>
        </div>
    }
}

/// What the picked columns mean.
#[component]
fn Meanings(opening: Opening, family: Family, outline: Outline) -> impl IntoView {
    let outline = StoredValue::new(outline);
    let picks = Memo::new(move |_| opening.answers.get().picks);
    let channel = Memo::new(move |_| picks.get().channel);
    let named = |units: &[(ColumnUnit, f64)]| {
        units.iter().map(|(unit, _)| (*unit, describe::unit(*unit))).collect()
    };
    let setpoint_unit = move |channel| {
        view! {
            <Choice
                label=t!("columns-unit")
                options=named(ColumnUnit::of_channel(channel))
                chosen=move || picks.get().unit
                on_choose=move |unit| change_picks(
                    opening,
                    family,
                    |picks| Picks { unit: Some(unit), ..picks },
                )
            />
        }
    };
    view! {
        <Show when=move || {
            picks.get().time.is_some_and(|time| !outline.read_value().is_clock(time))
        }>
            <Choice
                label=t!("columns-time-unit")
                options=named(ColumnUnit::OF_TIME)
                chosen=move || picks.get().time_unit
                on_choose=move |unit| change_picks(
                    opening,
                    family,
                    |picks| Picks {
                        time_unit: Some(unit),
                        ..picks
                    },
                )
            />
        </Show>
        <Show when=move || picks.get().setpoint.is_some()>
            <div class="row">
                <Choice
                    label=t!("run-channel")
                    options=family
                        .channels()
                        .iter()
                        .map(|channel| (*channel, describe_run::channel(*channel).into()))
                        .collect()
                    chosen=move || channel.get()
                    on_choose=move |channel| change_picks(
                        opening,
                        family,
                        |picks| picks.with_channel(&outline.read_value(), channel),
                    )
                />
                {move || channel.get().map(setpoint_unit)}
            </div>
        </Show>
    }
}
