//! The strip below the tabs. It takes its room from them, so it covers and moves nothing.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use motorbench_text::describe::Tone;
use motorbench_text::t;
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::tools::CopiedLink;
use super::{alarms, hosting, notes, outcomes, trouble};
use crate::page::devices;
use crate::page::state::{Connection, Connections, Edits, Navigation};
use crate::page::support::live::SharingNotes;
use crate::page::widgets::{Button, Entries, Entry, Note};

const REASON_SHOWN_MS: u32 = 6000;

/// The gravest come first, because the strip scrolls when it is full.
#[component]
pub fn Messages() -> impl IntoView {
    let connections: Connections = expect_context();
    let navigation: Navigation = expect_context();
    let live = move || connections.all.get();
    let family_notes = |connection: Connection| {
        move || {
            let views = devices::views(connection.setup.family.get()?);
            Some(untrack(|| views.notes(connection)))
        }
    };
    view! {
        <section class="messages" tabindex="0" aria-label=t!("app-messages")>
            <alarms::Alarms />
            <alarms::KeyboardWarning />
            <WhyDisabled />
            <EntriesOutOfSight />
            <div role="status" class="feedback">
                <For each=live key=|connection| *connection let:connection>
                    <outcomes::Feedback connection />
                </For>
            </div>
            <div role="alert">
                <outcomes::StopNotes />
                <For each=live key=|connection| *connection let:connection>
                    <trouble::PortTrouble connection />
                </For>
                <For
                    each=move || navigation.ports.get()
                    key=|connection| *connection
                    children=family_notes
                />
            </div>
            <SharingNotes />
            <notes::RecordingNotes />
            <LinkNote />
            <notes::StorageNotes />
            <hosting::FrameNote />
            <hosting::LanguageNote />
            <hosting::UpdateNote />
            <p class="hint idle">
                {move || (!connections.is_empty()).then(|| t!("recording-always-on"))} " "
                {t!("app-untried")}
            </p>
        </section>
    }
}

/// A touch screen has no tooltips, so pressing a disabled control shows its reason here. So does
/// pressing one that a field holds back.
#[component]
fn WhyDisabled() -> impl IntoView {
    let reason = expect_context::<Entries>().objection;
    let reason_at = |target: Element| {
        let control = target.closest(":disabled").ok()??;
        control.closest("[title]").ok()??.get_attribute("title")
    };
    let listener = window_event_listener_untyped("pointerdown", move |event| {
        if let Some(found) = event.target().and_then(|target| reason_at(target.dyn_into().ok()?)) {
            reason.set(Some(found));
        }
    });
    on_cleanup(move || listener.remove());
    // Each new reason drops the timer of the one before.
    Effect::new(move |_: Option<Option<Timeout>>| {
        let hide = move || _ = reason.try_set(None);
        reason.read().is_some().then(|| Timeout::new(REASON_SHOWN_MS, hide))
    });
    view! {
        <div role="status">
            {move || reason.get().map(|says| view! { <Note tone=Tone::Plain says /> })}
        </div>
    }
}

/// A field on another tab or in a closed fold cannot show what is wrong with it.
#[component]
fn EntriesOutOfSight() -> impl IntoView {
    let entries: Entries = expect_context();
    let navigation: Navigation = expect_context();
    let hidden = Memo::new(move |_| {
        let devices = navigation.devices();
        let mut hidden = entries.out_of_sight();
        hidden.retain(|entry| entry.device().is_none_or(|device| devices.contains(&device)));
        hidden
    });
    let note = move |entry: Entry| {
        let source = entry.device().and_then(|it| it.connection.setup.source([it.address]));
        view! {
            <Note tone=Tone::Warning says=entry.objection() source>
                <Button
                    label=t!("number-discard")
                    ignores_fields=true
                    on_press=move || entries.discard(&entry)
                />
            </Note>
        }
    };
    view! { <div role="status">{move || hidden.get().into_iter().map(note).collect_view()}</div> }
}

#[component]
fn LinkNote() -> impl IntoView {
    let CopiedLink(copied) = expect_context::<Edits>().common();
    let note = move |link: String| {
        view! {
            <div class="note plain">
                <output class="link">{t!("recording-link-copied")} " " <code>{link}</code></output>
                <Button label=t!("common-close") on_press=move || copied.set(None) />
            </div>
        }
    };
    move || copied.get().map(note)
}
