//! Starting the run that is shown, and what to know before.

use leptos::prelude::*;
use motorbench_link::Preview;
use motorbench_link::run::{Channel, Flaw};
use motorbench_runs::{Briefing, Draft, FlawedRow};
use motorbench_text::describe::{Tone, run as describe};
use motorbench_text::{number, t};

use super::file::Opening;
use super::progress::Progress;
use crate::page::state::{Connection, Device, Preparation, start_run};
use crate::page::widgets::{Button, Confirm, Gate, Hindrance, Note, NoteWhile};

/// What holds for a plan in this channel, without what would come and go. `earlier` is its last result.
pub fn settled_preview(device: Device, channel: Channel, earlier: Option<&Preview>) -> Preview {
    let mut preview = device.preview(channel);
    let detail = device.connection.status.detail.read();
    let followed = detail.as_ref().and_then(|detail| detail.channel(device.address));
    // A position's range moves with the shaft until it is armed in that mode.
    let is_open = device.is_armed() || channel == Channel::Position;
    preview.reach.take_if(|_| is_open && followed != Some(channel));
    // A position's rest moves with the run.
    if device.is_in_run() {
        preview.rest = earlier.and_then(|earlier| earlier.rest);
    }
    preview
}

/// An error says in words why the draft is no plan.
pub fn brief(draft: &Draft, preview: &Preview) -> Result<Briefing, String> {
    Briefing::new(draft, preview).map_err(|FlawedRow { row, flaw }| match flaw {
        Flaw::OutOfRange(range) if range.min == 0.0 && draft.is_backwards() => {
            t!("run-needs-reverse").into()
        }
        _ => describe::flaw(row, flaw, draft.channel.unit()),
    })
}

/// What to confirm before the start, if anything.
pub fn question(briefing: &Briefing) -> Option<String> {
    describe::question(briefing).or(briefing.is_turned_round.then(|| t!("run-reversed").into()))
}

/// Whether a controller's prepared run can start, and what is unusual about it.
#[derive(Clone, Copy)]
pub struct Readiness {
    device: Device,
    /// The briefing, or in words why the draft is no plan.
    briefing: Memo<Option<Result<Briefing, String>>>,
    hindrance: Hindrance,
}

impl Readiness {
    pub fn new(device: Device) -> Self {
        let Connection { status, runner, .. } = device.connection;
        let run = device.preparation();
        let channel = Memo::new(move |_| Some(run.draft.read().as_ref()?.channel));
        let is_armed = move || device.is_armed();
        let followed = move || status.detail.read().as_ref()?.channel(device.address);
        let preview = Memo::new(move |earlier: Option<&Option<Preview>>| {
            Some(settled_preview(device, channel.get()?, earlier.and_then(Option::as_ref)))
        });
        let briefing =
            Memo::new(move |_| Some(brief(run.draft.read().as_ref()?, preview.read().as_ref()?)));
        let hindrance = Hindrance::when(move || runner.is_running(), t!("why-running"))
            .or(Opening::of(device).hindrance())
            .or_when(move || briefing.read().is_none(), t!("run-none"))
            .or_when(move || run.is_outdated.get(), t!("run-outdated-short"))
            .or_when(move || matches!(*briefing.read(), Some(Err(_))), t!("run-flawed"))
            .or_when(move || !is_armed(), t!("run-arm-first"))
            .or_when(move || followed() != channel.get(), t!("run-other-mode"));
        Self { device, briefing, hindrance }
    }

    fn with_briefing<T>(self, look: impl FnOnce(&Briefing) -> Option<T>) -> Option<T> {
        look(self.briefing.read().as_ref()?.as_ref().ok()?)
    }

    fn start(self) {
        if let Some(Ok(briefing)) = self.briefing.get() {
            start_run(vec![(self.device, self.device.preparation().title(), briefing.plan)]);
        }
    }
}

#[component]
pub fn StartAndEnd(readiness: Readiness) -> impl IntoView {
    let Readiness { device, hindrance, .. } = readiness;
    let connection @ Connection { runner, .. } = device.connection;
    let hindrance = Gate::here().hindrance().or(hindrance);
    let is_running = Memo::new(move |_| runner.is_running());
    let question = Memo::new(move |_| readiness.with_briefing(self::question));
    let hint = move || {
        let ready = if question.read().is_some() { t!("run-asks-first") } else { t!("run-ready") };
        hindrance.reason().unwrap_or_else(|| ready.into())
    };
    view! {
        <div class="toolbar start-row">
            <Confirm
                class="primary"
                label=t!("run-start")
                confirm=t!("run-start-anyway")
                consequence=Signal::derive(move || question.get().unwrap_or_default())
                is_at_stake=Callback::new(move |()| question.read().is_some())
                hindrance
                on_confirm=move || untrack(|| readiness.start())
            />
            <Button
                label=t!("run-end")
                ignores_fields=true
                hindrance=Hindrance::when(move || !is_running.get(), t!("why-not-running"))
                on_press=move || runner.cancel()
            />
            <div class="run-state">
                <Show
                    when=move || is_running.get()
                    fallback=move || view! { <p class="hint">{hint}</p> }
                >
                    <Progress connection />
                </Show>
            </div>
        </div>
    }
}

/// What is wrong with the plan, or unusual about it.
#[component]
pub fn RunNotes(readiness: Readiness) -> impl IntoView {
    let Readiness { device, briefing, .. } = readiness;
    let Preparation { draft, is_outdated, .. } = device.preparation();
    let flaw = move || Some(briefing.read().as_ref()?.as_ref().err()?.clone().into());
    let remarks = Memo::new(move |_| {
        readiness
            .with_briefing(|it| Some(describe::remarks(it).join(" ")).filter(|it| !it.is_empty()))
    });
    let remarks = move || remarks.get().map(Into::into);
    let wait = Memo::new(move |_| readiness.with_briefing(|briefing| briefing.wait));
    let wait_note = move |seconds: f64| {
        view! {
            <Note tone=Tone::Plain says=t!("run-waits", seconds = number::shortest(seconds))>
                <Button
                    label=t!("run-skip-wait")
                    hindrance=Hindrance::when(move || device.is_in_run(), t!("why-running"))
                    on_press=move || draft.write().iter_mut().for_each(Draft::start_at_first_row)
                />
            </Note>
        }
    };
    view! {
        <div role="alert">
            <NoteWhile tone=Tone::Warning says=flaw />
        </div>
        <div role="status">{move || wait.get().map(wait_note)}</div>
        <div role="status">
            <Show when=move || is_outdated.get()>
                <Note tone=Tone::Warning says=t!("run-outdated")>
                    <Button label=t!("run-keep-previous") on_press=move || is_outdated.set(false) />
                </Note>
            </Show>
        </div>
        <div role="status" class="remarks">
            <NoteWhile tone=Tone::Warning says=remarks />
        </div>
    }
}
