//! The customer's consent, the link, and the notes that show while sharing.

use leptos::prelude::*;
use motorbench_live::RelayState;
use motorbench_text::describe::Tone;
use motorbench_text::t;

use super::explain;
use super::link::LinkToCopy;
use super::relay::{RelayField, without_relay};
use super::states;
use crate::page::state::{
    Connections, Connector, LiveRecording, Navigation, Relays, Share, Sharing, Sheet,
};
use crate::page::support::Reporting;
use crate::page::widgets::{Button, Note, NoteWhile};

/// It stays in the page while sharing, because scripts read the link.
#[component]
pub fn ShareSheet() -> impl IntoView {
    let connections: Connections = expect_context();
    let connector: Connector = expect_context();
    let navigation: Navigation = expect_context();
    let sharing: Sharing = expect_context();
    Effect::new(move || {
        let is_ready = !connections.is_empty() && !connector.is_connecting.get();
        if is_ready && sharing.take_question() {
            navigation.open_sheet(Sheet::Share);
        }
    });
    let is_open = Memo::new(move |_| navigation.sheet.get() == Some(Sheet::Share));
    let content = move || match sharing.current.get() {
        Some(share) => view! { <Shared share /> }.into_any(),
        None => view! { <Consent /> }.into_any(),
    };
    view! {
        <Show when=move || is_open.get() || sharing.current.read().is_some()>
            <section class="overlay" aria-label=t!("live-title") hidden=move || !is_open.get()>
                <div class="heading">
                    <h2>{t!("live-title")}</h2>
                    <Button label=t!("common-close") on_press=move || navigation.close_sheet() />
                </div>
                <div class="panel">{content}</div>
            </section>
        </Show>
    }
}

#[component]
fn Consent() -> impl IntoView {
    let live: LiveRecording = expect_context();
    let reporting = Reporting::of_page();
    let relays: Relays = expect_context();
    let sharing: Sharing = expect_context();
    let start = move || {
        untrack(|| relays.relay()).into_iter().for_each(|relay| sharing.start(relay, live.timeline))
    };
    let who = move || match sharing.invitation.read().is_some() {
        true => t!("live-who-invited"),
        false => t!("live-who"),
    };
    let way = move || match relays.relay() {
        Some(relay) => t!("live-way", host = relay.host()),
        None => t!("live-way-unknown").into(),
    };
    view! {
        <div class="card live">
            <p>{t!("live-lead")}</p>
            <ul>
                <li>{t!("live-what")}</li>
                <li>{who}</li>
                <li>{t!("live-cannot-drive")}</li>
                <li>{way}</li>
            </ul>
            <RelayField />
            <div class="toolbar">
                <Button
                    class="primary"
                    label=t!("live-start")
                    hindrance=without_relay(relays)
                    on_press=start
                />
                <Button
                    label=t!("live-report-instead")
                    on_press=move || reporting.save(live.timeline)
                />
            </div>
        </div>
    }
}

#[component]
fn Shared(share: Share) -> impl IntoView {
    let Sharing { qr_code, invitation, status, .. } = expect_context();
    let lead = move || match invitation.read().is_some() {
        true => t!("live-inviter-watches"),
        false => t!("live-pass-on"),
    };
    let host = share.relay.host().to_owned();
    let trouble = move |()| {
        let is_down = !matches!(status.read().relay, RelayState::Open | RelayState::Connecting);
        is_down.then(|| t!("live-link-not-yet", host = &host).into())
    };
    view! {
        <div class="card live shared">
            <div class="stack">
                <NoteWhile tone=Tone::Warning says=trouble />
                <p>{lead}</p>
                <LinkToCopy link=share.link is_live=true />
                <p class="hint">{t!("live-ends")}</p>
            </div>
            <svg
                class="qr"
                role="img"
                aria-label=t!("live-qr-code")
                viewBox=move || format!("0 0 {0} {0}", qr_code.read().size)
            >
                <path d=move || qr_code.read().path.clone() />
            </svg>
        </div>
    }
}

/// For the strip of messages.
#[component]
pub fn SharingNotes() -> impl IntoView {
    let connections: Connections = expect_context();
    let sharing: Sharing = expect_context();
    let state = move || {
        let (status, share) = (sharing.status.get(), sharing.current.get()?);
        let trouble = states::relay_state(status.relay, share.relay.host());
        Some(trouble.unwrap_or_else(|| t!("live-sharing", viewers = status.viewers)))
    };
    let is_invited = move || connections.is_empty() && sharing.invitation.read().is_some();
    let problem = move |problem| {
        view! {
            <Note
                tone=Tone::Warning
                says=explain(problem)
                on_close=move || sharing.problem.set(None)
            />
        }
    };
    view! {
        <div role="alert">{move || sharing.problem.get().map(problem)}</div>
        <div role="status">
            <NoteWhile
                tone=Tone::Plain
                says=move || is_invited().then(|| t!("live-invited").into())
            />
            <Show when=move || sharing.current.read().is_some()>
                <div class="note plain sharing">
                    <p>{state}</p>
                    <Button label=t!("live-stop") on_press=move || sharing.stop() />
                </div>
            </Show>
        </div>
    }
}
