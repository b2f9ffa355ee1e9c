//! Makes a run of what the chart shows, so that a fault can be provoked again.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_recording::Recording;
use motorbench_runs::Stretch;
use motorbench_text::describe::{Tone, run_file};
use motorbench_text::t;

use crate::page::state::{Connections, Device, Navigation, Tab, work_through};
use crate::page::widgets::{Button, Hindrance, Icon, Note, local_time};

#[derive(Clone, Copy, Default)]
struct Making {
    progress: RwSignal<Option<f64>>,
    problem: RwSignal<Option<String>>,
}

#[component]
pub fn RunOfStretch(device: Device) -> impl IntoView {
    let (connections, navigation) =
        (expect_context::<Connections>(), expect_context::<Navigation>());
    let (connection, Making { progress, problem }) = (device.connection, device.edits());
    let make = move || {
        let (timeline, span) = (connection.timeline, untrack(|| connection.timeline.visible()));
        let begin = |recording: &Recording| {
            let name = t!("run-stretch-name", time = local_time(recording.wall_ms(span.from)));
            (name, Stretch::new(recording, span, connection.port.id, device.address))
        };
        let Some((name, mut stretch)) = timeline.peek(begin) else { return };
        problem.set(None);
        progress.set(Some(0.0));
        spawn_local(async move {
            work_through(progress, || timeline.peek(|recording| stretch.advance(recording))?).await;
            // Start run must not come under the pointer once something has been armed meanwhile.
            if !navigation.ports.read_untracked().contains(&connection)
                || untrack(|| connections.any_armed())
            {
                return;
            }
            match stretch.finish() {
                Ok(draft) => {
                    device.preparation().take_recorded(name, draft, connection.port.is_replay());
                    navigation.show(Tab::Test);
                }
                Err(error) => problem
                    .set(Some(t!("run-stretch-failed", cause = run_file::stretch_error(error)))),
            }
        });
    };
    view! {
        <Button
            class="quiet apart"
            icon=Icon::Repeat
            label=t!("run-stretch")
            hindrance=Hindrance::when(move || connections.any_armed(), t!("why-any-armed"))
                .or_when(move || progress.read().is_some(), t!("why-busy"))
            on_press=make
        />
    }
}

#[component]
pub fn StretchProblem(device: Device) -> impl IntoView {
    let Making { problem, .. } = device.edits();
    let note = move |says: String| view! { <Note tone=Tone::Warning says on_close=move || problem.set(None) /> };
    view! { <div role="alert">{move || problem.get().map(note)}</div> }
}
