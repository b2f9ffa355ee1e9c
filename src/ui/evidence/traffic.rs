//! The frames on the wire. Only the rows in view are ever decoded.

use motorbench::recording::traffic::{Filter, hex, meaning};
use motorbench::recording::{Said, Tape};
use motorbench::text::{self, traffic as t};

use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Recording};
use crate::ui::monitor::time_of_day;
use crate::ui::widgets::{choice, copy_to_clipboard};

const ROWS: u64 = 16;

#[derive(Clone, PartialEq)]
struct Line {
    cells: [String; 5],
    is_error: bool,
}

fn lines(tape: &Tape, filter: Filter, first: u64) -> Vec<Line> {
    let rows = tape.rows(filter, first..first + ROWS).into_iter();
    rows.map(|row| {
        let port =
            tape.ports.get(&row.port.0).map(|log| log.number.to_string()).unwrap_or_default();
        let direction =
            if matches!(row.said, Said::Request(_)) { t::sent() } else { t::received() };
        let cells = [
            time_of_day(tape.wall_ms(row.at)),
            port,
            direction.into(),
            hex(&row.bytes),
            meaning(&row.said),
        ];
        Line { cells, is_error: Filter::Errors.passes(&row) }
    })
    .collect()
}

#[component]
pub fn Traffic(recording: Recording) -> AnyView {
    let cursor = App::get().replay.get_untracked().map(|replay| replay.cursor);
    let filter = RwSignal::new(Filter::All);
    let numbers = Memo::new(move || recording.watch(|tape| tape.row_numbers(filter.get())));
    let last_page = move || numbers.read().end.saturating_sub(ROWS).max(numbers.read().start);
    // `None` follows the newest.
    let top = RwSignal::new(None::<u64>);
    Effect::new(move || {
        let (filter, at) = (filter.get(), cursor.map(|cursor| cursor.get()));
        top.set(at.and_then(|at| recording.peek(|tape| tape.row_number_at(filter, at))));
    });
    let first =
        Memo::new(move || top.get().unwrap_or(u64::MAX).clamp(numbers.read().start, last_page()));
    let page = Memo::new(move || {
        (filter.get(), first.get(), (numbers.read().end - first.get()).min(ROWS))
    });
    let shown = Memo::new(move || {
        let (filter, first, _) = page.get();
        recording.peek(|tape| lines(tape, filter, first)).unwrap_or_default()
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
    let row = |line: Line| {
        view! { <tr class:danger=line.is_error>{line.cells.map(|cell| view! { <td title=cell.clone()>{cell.clone()}</td> })}</tr> }
    };
    view! {
        <section class="card traffic" aria-label=text::recording::traffic()>
            <div class="row">
                {choice(t::filter(), Filter::ALL.map(|filter| (filter, filter.label().into())).into(), move || Some(filter.get()), false.into(), move |chosen| filter.set(chosen))}
                {cursor.is_none().then(|| view! {
                    <button
                        aria-pressed=move || top.read().is_some().to_string()
                        on:click=move |_| top.set(top.get_untracked().xor(Some(first.get_untracked())))
                    >
                        {text::chart::pause()}
                    </button>
                })}
                <button on:click=move |_| scroll(-(ROWS as i64))>{text::chart::earlier()}</button>
                <button on:click=move |_| scroll(ROWS as i64)>{text::chart::later()}</button>
                <button on:click=copy>{t::copy()}</button>
                <span class="hint">{move || t::count(numbers.read().end - numbers.read().start)}</span>
            </div>
            <input
                type="range"
                aria-label=t::position()
                min=move || numbers.read().start
                max=last_page
                prop:value=move || numbers.with(|_| first.get().to_string())
                on:input=move |event| top.set(event_target_value(&event).parse().ok())
            />
            <div class="frames" tabindex="0" role="group" aria-label=motorbench::text::recording::traffic() on:wheel=on_wheel>
                <table>
                    <thead><tr>{[t::time(), t::port(), t::direction(), t::bytes(), t::meaning()].map(|title| view! { <th>{title}</th> })}</tr></thead>
                    <tbody>{move || shown.get().into_iter().map(row).collect::<Vec<_>>()}</tbody>
                </table>
            </div>
        </section>
    }
}
