//! The frames on the wire. Only the rows in view are ever decoded.

use leptos::prelude::*;
use motorbench_recording::{Filter, Recording, Said};
use motorbench_text::describe::traffic::{self as describe, hex, meaning};
use motorbench_text::t;
use strum::VariantArray;

use crate::page::state::{Edits, Timeline};
use crate::page::widgets::{Choice, copy_to_clipboard, time_of_day};

const ROWS: u64 = 16;

#[derive(Clone, Copy)]
struct ChosenFilter(RwSignal<Filter>);

#[derive(Clone, PartialEq)]
struct Line {
    cells: [String; 5],
    is_error: bool,
}

fn lines(recording: &Recording, filter: Filter, first: u64) -> Vec<Line> {
    let rows = recording.rows(filter, first..first + ROWS).into_iter();
    rows.map(|row| {
        let port =
            recording.ports.get(&row.port.0).map(|log| log.number.to_string()).unwrap_or_default();
        let direction = if matches!(row.said, Said::Request(_)) {
            t!("traffic-sent")
        } else {
            t!("traffic-received")
        };
        let cells = [
            time_of_day(recording.wall_ms(row.at)),
            port,
            direction.into(),
            hex(&row.bytes),
            meaning(&row),
        ];
        Line { cells, is_error: Filter::Errors.passes(&row) }
    })
    .collect()
}

#[component]
pub fn Traffic(timeline: Timeline) -> impl IntoView {
    let cursor = timeline.cursor;
    let ChosenFilter(filter) =
        expect_context::<Edits>().common_or(|| ChosenFilter(RwSignal::new(Filter::All)));
    let numbers =
        Memo::new(move |_| timeline.watch(|recording| recording.row_numbers(filter.get())));
    let last_page = move || numbers.read().end.saturating_sub(ROWS).max(numbers.read().start);
    // `None` follows the newest.
    let top = RwSignal::new(None::<u64>);
    Effect::new(move || {
        let (filter, at) = (filter.get(), cursor.map(|cursor| cursor.get()));
        top.set(at.and_then(|at| timeline.peek(|recording| recording.row_number_at(filter, at))));
    });
    let first =
        Memo::new(move |_| top.get().unwrap_or(u64::MAX).clamp(numbers.read().start, last_page()));
    let page = Memo::new(move |_| {
        (filter.get(), first.get(), (numbers.read().end - first.get()).min(ROWS))
    });
    let shown = Memo::new(move |_| {
        let (filter, first, _) = page.get();
        timeline.peek(|recording| lines(recording, filter, first)).unwrap_or_default()
    });
    let scroll = move |rows: i64| top.set(Some(first.get_untracked().saturating_add_signed(rows)));
    let on_wheel = move |event: web_sys::WheelEvent| {
        event.prevent_default();
        scroll(if event.delta_y() < 0.0 { -3 } else { 3 });
    };
    let copy = move |_| {
        copy_to_clipboard(
            &shown
                .read_untracked()
                .iter()
                .map(|line| line.cells.join("\t") + "\n")
                .collect::<String>(),
        )
    };
    let options =
        Filter::VARIANTS.iter().map(|&filter| (filter, describe::filter(filter).into())).collect();
    let row = |line: Line| {
        view! {
            <tr class:danger=line
                .is_error>
                {line.cells.map(|cell| view! { <td title=cell.clone()>{cell.clone()}</td> })}
            </tr>
        }
    };
    view! {
        <section class="card traffic" aria-label=t!("recording-traffic")>
            <h2>{t!("recording-traffic")}</h2>
            <div class="row">
                <Choice
                    label=t!("traffic-filter")
                    options
                    chosen=move || Some(filter.get())
                    on_choose=move |chosen| filter.set(chosen)
                />
                {cursor
                    .is_none()
                    .then(|| {
                        view! {
                            <button
                                aria-pressed=move || top.read().is_some().to_string()
                                on:click=move |_| {
                                    top.set(top.get_untracked().xor(Some(first.get_untracked())))
                                }
                            >
                                {t!("chart-pause")}
                            </button>
                        }
                    })}
                <button on:click=move |_| scroll(-(ROWS as i64))>{t!("chart-earlier")}</button>
                <button on:click=move |_| scroll(ROWS as i64)>{t!("chart-later")}</button>
                <button on:click=copy>{t!("traffic-copy")}</button>
                <span class="hint">
                    {move || t!("traffic-count", count = numbers.read().end - numbers.read().start)}
                </span>
            </div>
            <input
                type="range"
                aria-label=t!("traffic-position")
                min=move || numbers.read().start
                max=last_page
                prop:value=move || numbers.with(|_| first.get().to_string())
                on:input=move |event| top.set(event_target_value(&event).parse().ok())
            />
            <div
                class="frames"
                tabindex="0"
                role="group"
                aria-label=t!("recording-traffic")
                on:wheel=on_wheel
            >
                <table>
                    <thead>
                        <tr>
                            {[
                                t!("traffic-time"),
                                t!("traffic-port"),
                                t!("traffic-direction"),
                                t!("traffic-bytes"),
                                t!("traffic-meaning"),
                            ]
                                .map(|title| view! { <th>{title}</th> })}
                        </tr>
                    </thead>
                    <tbody>{move || shown.get().into_iter().map(row).collect_view()}</tbody>
                </table>
            </div>
        </section>
    }
}
