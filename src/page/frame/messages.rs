//! The strip below the tabs. It takes its room from them, so it covers and moves nothing.

use std::time::Duration;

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
use crate::page::widgets::{Button, Note};

const REASON_SHOWN: Duration = Duration::from_secs(6);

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
            <div role="status" class="feedback">
                <For each=live key=|connection| *connection let:connection>
                    <outcomes::Feedback connection />
                </For>
            </div>
            <div role="alert">
                <For each=live key=|connection| *connection let:connection>
                    <outcomes::Trips connection />
                    <outcomes::StopNotes connection />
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

/// A touch screen has no tooltips, so pressing a disabled control shows its reason here.
#[component]
fn WhyDisabled() -> impl IntoView {
    let (reason, presses) = (RwSignal::new(None::<String>), StoredValue::new(0_u32));
    let reason_at = |target: Element| {
        let control = target.closest(":disabled").ok()??;
        control.closest("[title]").ok()??.get_attribute("title")
    };
    let listener = window_event_listener_untyped("pointerdown", move |event| {
        let Some(found) = event.target().and_then(|target| reason_at(target.dyn_into().ok()?))
        else {
            return;
        };
        reason.set(Some(found));
        *presses.write_value() += 1;
        let press = presses.get_value();
        let hide = move || {
            if presses.try_get_value() == Some(press) {
                reason.set(None);
            }
        };
        set_timeout(hide, REASON_SHOWN);
    });
    on_cleanup(move || listener.remove());
    view! {
        <div role="status">
            {move || reason.get().map(|says| view! { <Note tone=Tone::Plain says /> })}
        </div>
    }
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
