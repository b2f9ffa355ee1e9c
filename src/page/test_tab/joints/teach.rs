//! Makes a run of joints that are moved by hand.

use leptos::prelude::*;
use motorbench_link::{Reading, Unit};
use motorbench_runs::Lesson;
use motorbench_text::describe::Tone;
use motorbench_text::number::{self, Range};
use motorbench_text::t;

use crate::page::model::unfinished::TaughtRun;
use crate::page::state::{Connections, Device, JointRun, Machine, Teaching};
use crate::page::widgets::{Button, Hindrance, LeftOver, NoteWhile, NumberField, Offer};

fn actuators(connections: Connections) -> Vec<Device> {
    let mut devices = connections.devices();
    devices.retain(|device| device.is_answering() && device.joint_state().is_some());
    devices
}

#[component]
pub fn TeachButton() -> impl IntoView {
    let (connections, teaching) = (expect_context::<Connections>(), expect_context::<Teaching>());
    let machine = expect_context::<Machine>();
    let lacks_position = Hindrance::new(move || {
        let has_none =
            |it: &Device| it.connection.values.live(it.address, Reading::Position).is_none();
        let device = actuators(connections).into_iter().find(has_none)?;
        Some(format!("{}: {}", device.joint_name(), t!("why-no-position")))
    });
    let hindrance = Hindrance::when(move || connections.any_armed(), t!("why-any-armed"))
        .or_when(move || actuators(connections).is_empty(), t!("why-no-answer"))
        .or(lacks_position);
    view! {
        <Button
            label=t!("teach")
            hindrance
            on_press=move || teaching.begin(untrack(|| actuators(connections)), machine)
        />
    }
}

#[component]
pub fn TaughtBefore() -> impl IntoView {
    let run = expect_context::<JointRun>();
    let offer = |taught: &TaughtRun| {
        Some(Offer::saying(t!("teach-set-aside", joints = taught.names().join(", "))))
    };
    view! {
        <LeftOver
            shelf=run.shelf
            offer
            hindrance=Hindrance::when(move || run.is_running(), t!("why-running"))
            on_take=move |taught| run.bring_back(&taught)
        />
    }
}

#[component]
pub fn TeachingCard() -> impl IntoView {
    let (connections, teaching) = (expect_context::<Connections>(), expect_context::<Teaching>());
    let machine = expect_context::<Machine>();
    let (run, has_missed) = (expect_context::<JointRun>(), RwSignal::new(false));
    let finish = move || {
        let has_moved = teaching.end().is_some_and(|(frames, lesson)| run.learn(frames, lesson));
        if !has_moved {
            has_missed.set(true);
            teaching.begin(untrack(|| actuators(connections)), machine);
        }
    };
    let time = move || {
        let elapsed = number::format(teaching.seconds.get()?.min(Lesson::LONGEST_SECONDS), 0);
        Some(t!("run-elapsed", elapsed, length = Lesson::LONGEST_SECONDS))
    };
    let warning = move || match teaching.cut_short_by.get() {
        Some(device) => Some(t!("teach-cut-short", joint = device.joint_name())),
        None => has_missed.get().then(|| t!("teach-nothing").into()),
    };
    let positions = move || {
        let position = |device: Device| {
            let position = device.connection.values.live(device.address, Reading::Position);
            let value = position.map_or("–".into(), motorbench_text::describe::joint::angle);
            view! {
                <div>
                    <dt>{device.joint_name()}</dt>
                    <dd>{value}</dd>
                </div>
            }
        };
        actuators(connections).into_iter().map(position).collect_view()
    };
    view! {
        <section class="card teaching" aria-label=t!("teach")>
            <div class="toolbar start-row">
                <h2 class="title">{t!("teach-title")}</h2>
                <Button class="primary" label=t!("teach-finish") on_press=finish />
                <Button
                    label=t!("common-cancel")
                    ignores_fields=true
                    on_press=move || _ = teaching.end()
                />
                <p class="hint">{time}</p>
            </div>
            <p>{t!("teach-hint")}</p>
            <dl class="figures tiles">{positions}</dl>
            <div role="alert">
                <NoteWhile tone=Tone::Warning says=move || warning().map(Into::into) />
            </div>
        </section>
    }
}

/// How a taught run follows the hand.
#[component]
pub fn Shaping(run: JointRun) -> impl IntoView {
    let field = move |label: &'static str, range: Range, signal: RwSignal<f64>| {
        view! {
            <NumberField
                label
                range
                value=Memo::new(move |_| Some(signal.get()))
                on_apply=move |value: f64| {
                    signal.set(value);
                    run.reshape();
                }
                hindrance=Hindrance::when(move || run.is_running(), t!("why-running"))
            />
        }
    };
    let widths = Range::continuous(0.0, Lesson::WIDEST_SMOOTHING, 0.01, Unit::Second);
    let factors = Range::continuous(1.0, Lesson::MOST_SLOWING, 0.1, Unit::None);
    view! {
        <Show when=move || run.lesson.read().is_some()>
            <div class="row">
                {field(t!("teach-slowing"), factors, run.slowing)}
                {field(t!("teach-smoothing"), widths, run.smoothing)}
            </div>
        </Show>
    }
}
