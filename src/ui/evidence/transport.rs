//! The controls of a replay, and what is missing from its file.

use gloo_timers::callback::Interval;
use motorbench::recording::{Gap, Tape};
use motorbench::text::recording as t;

use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Replay};
use crate::ui::monitor::{local_time, time_of_day};
use crate::ui::widgets::choice;

const TICK_MS: u32 = 100;
const SPEEDS: [f64; 4] = [0.25, 1.0, 10.0, 100.0];
const GAPS_NAMED: usize = 5;

fn missing(tape: &Tape, gap: &Gap) -> String {
    let time = |at| time_of_day(tape.wall_ms(at));
    match (gap.after, gap.before) {
        (Some(after), Some(before)) => t::damaged(gap.bytes, time(after), time(before)),
        (None, Some(before)) => t::damaged_start(gap.bytes, time(before)),
        (after, None) => t::cut_off(after.map(time).unwrap_or_default(), gap.bytes),
    }
}

#[component]
pub fn Transport(replay: Replay) -> AnyView {
    let (app, Replay { recording, cursor, .. }) = (App::get(), replay);
    let span = Memo::new(move || recording.watch(|tape| tape.span.unwrap_or_default()));
    let (playing, speed) = (RwSignal::new(false), RwSignal::new(1.0));
    let timer = StoredValue::new(None::<Interval>);
    Effect::new(move || {
        let mut last = js_sys::Date::now();
        let tick = move || {
            let elapsed = js_sys::Date::now() - std::mem::replace(&mut last, js_sys::Date::now());
            let (next, end) = (
                cursor.get_untracked().shifted(speed.get_untracked() * elapsed / 1000.0),
                span.get_untracked().to,
            );
            cursor.set(next.min(end));
            if next >= end {
                playing.set(false);
            }
        };
        timer.set_value(playing.get().then(|| Interval::new(TICK_MS, tick)));
    });
    let play = move |_| {
        let is_at_end = recording.peek(|tape| tape.last_reading_at <= Some(cursor.get_untracked()))
            == Some(true);
        if is_at_end && !playing.get_untracked() {
            cursor.set(span.get_untracked().from);
        }
        playing.update(|playing| *playing = !*playing);
    };
    let next_fault = Memo::new(move || replay.next_fault());
    let gaps = Memo::new(move || {
        recording.watch(|tape| {
            let named = tape.gaps.iter().take(GAPS_NAMED).map(|gap| missing(tape, gap));
            named
                .chain((tape.gaps.len() > GAPS_NAMED).then(|| t::more_gaps().into()))
                .collect::<Vec<_>>()
                .join(" ")
        })
    });
    let wall_ms = Memo::new(move || recording.watch(|tape| tape.wall_ms(cursor.get())));
    view! {
        <section class="card transport" aria-label=t::replay()>
            <div class="toolbar">
                <span class="badge demo">{t::replay()}</span>
                <strong class="name">{replay.name.get_value()}</strong>
                <button class="primary" on:click=play>{move || if playing.get() { t::halt() } else { t::play() }}</button>
                {choice(t::speed(), SPEEDS.map(|speed| (speed, motorbench::number::shortest(speed) + "×")).into(), move || Some(speed.get()), false.into(), move |chosen| speed.set(chosen))}
                <button disabled=move || next_fault.read().is_none() on:click=move |_| next_fault.get_untracked().into_iter().for_each(|at| cursor.set(at))>
                    {t::next_fault()}
                </button>
                <button on:click=move |_| app.close_replay()>{t::close()}</button>
            </div>
            <div class="toolbar">
                <input
                    type="range"
                    aria-label=t::position()
                    step="any"
                    max=move || span.get().length().as_secs_f64()
                    prop:value=move || cursor.get().since(span.get().from).as_secs_f64()
                    on:input=move |event| cursor.set(span.get_untracked().from.shifted(motorbench::number::read_plain(&event_target_value(&event)).unwrap_or(0.0)))
                />
                <time>{move || local_time(wall_ms.get())}</time>
            </div>
            {move || (!gaps.read().is_empty()).then(|| view! { <p class="note warning">{gaps.get()}</p> })}
        </section>
    }
}
