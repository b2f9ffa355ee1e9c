//! The controls of a replay, and what is missing from its file.

use gloo_timers::callback::Interval;
use leptos::prelude::*;
use motorbench_recording::{Gap, Recording};
use motorbench_text::describe::{self, Tone};
use motorbench_text::{number, t};

use crate::page::state::{Replay, Replays};
use crate::page::widgets::{Button, Choice, Hindrance, NoteWhile, local_time, time_of_day};

const TICK_MS: u32 = 100;
const SPEEDS: [f64; 4] = [0.25, 1.0, 10.0, 100.0];
const GAPS_NAMED: usize = 5;

fn missing(recording: &Recording, gap: &Gap) -> String {
    describe::gap(gap, &|at| time_of_day(recording.wall_ms(at)))
}

#[component]
pub fn Playback(replay: Replay) -> impl IntoView {
    let replays: Replays = expect_context();
    let Replay { timeline, cursor, is_playing: playing, speed, .. } = replay;
    let span = Memo::new(move |_| timeline.watch(|recording| recording.span.unwrap_or_default()));
    let timer = StoredValue::new_local(None::<Interval>);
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
    let play = move || {
        let is_at_end = timeline
            .peek(|recording| recording.last_reading_at <= Some(cursor.get_untracked()))
            == Some(true);
        if is_at_end && !playing.get_untracked() {
            cursor.set(span.get_untracked().from);
        }
        playing.update(|playing| *playing = !*playing);
    };
    let next_fault = Memo::new(move |_| replay.next_fault());
    let gaps = Memo::new(move |_| {
        timeline.watch(|recording| {
            let named = recording.gaps.iter().take(GAPS_NAMED).map(|gap| missing(recording, gap));
            named
                .chain(
                    (recording.gaps.len() > GAPS_NAMED).then(|| t!("recording-more-gaps").into()),
                )
                .collect::<Vec<_>>()
                .join(" ")
        })
    });
    let wall_ms = Memo::new(move |_| timeline.watch(|recording| recording.wall_ms(cursor.get())));
    let options = SPEEDS.map(|speed| (speed, number::shortest(speed) + "×")).into();
    let seek = move |event| {
        let seconds = event_target_value(&event).parse().unwrap_or(0.0);
        cursor.set(span.get_untracked().from.shifted(seconds));
    };
    let play_label = Signal::derive(move || {
        String::from(if playing.get() { t!("chart-pause") } else { t!("recording-play") })
    });
    view! {
        <section class="card playback" aria-label=t!("recording-replay")>
            <p>
                <strong class="name">{replay.name.get_value()}</strong>
                {t!("recording-not-live")}
            </p>
            <p class="said" tabindex="0" hidden=move || timeline.note().is_empty()>
                {move || timeline.note()}
            </p>
            <div class="buttons even">
                <Button class="primary" label=play_label repeats=true on_press=play />
                <Button
                    label=t!("recording-next-fault")
                    repeats=true
                    hindrance=Hindrance::when(
                        move || next_fault.read().is_none(),
                        t!("report-no-faults"),
                    )
                    on_press=move || {
                        next_fault.get_untracked().into_iter().for_each(|at| cursor.set(at))
                    }
                />
                <Button label=t!("recording-close") on_press=move || replays.close() />
            </div>
            <input
                type="range"
                aria-label=t!("recording-position")
                step="any"
                max=move || span.get().length().as_secs_f64()
                prop:value=move || cursor.get().since(span.get().from).as_secs_f64()
                on:input=seek
            />
            <time>{move || local_time(wall_ms.get())}</time>
            <Choice
                label=t!("recording-speed")
                options
                chosen=move || Some(speed.get())
                on_choose=move |chosen| speed.set(chosen)
            />
            <NoteWhile
                tone=Tone::Warning
                says=move || Some(gaps.get()).filter(|gaps| !gaps.is_empty()).map(Into::into)
            />
        </section>
    }
}
