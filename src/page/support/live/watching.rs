//! What a viewer sees beside the usual panels.

use leptos::prelude::*;
use motorbench_live::{Reception, RelayState};
use motorbench_recording::Gap;
use motorbench_text::describe::Tone;
use motorbench_text::t;

use super::explain;
use super::link::LinkToCopy;
use super::relay::relay_problem;
use super::states;
use crate::page::state::{Connector, Invitation, Relays, Watching, link_to};
use crate::page::support::Library;
use crate::page::widgets::{NoteWhile, short_time};

/// Why the values are not current, as far as this end can know.
fn hold_up(watching: Watching, relays: Relays) -> Option<String> {
    if let Some(problem) = watching.problem.get().map(explain).or_else(|| relay_problem(relays)) {
        return Some(problem.into());
    }
    let (status, relay) = (watching.status.get(), relays.relay()?);
    let is_over = status.reception == Reception::Ended;
    let state = if is_over { RelayState::Open } else { status.relay };
    states::relay_state(state, relay.host())
        .or_else(|| states::reception(status.reception))
        .or_else(|| (!watching.is_live.get()).then(|| t!("live-silent").into()))
}

/// It stands in the rail, where a replay has its controls.
#[component]
pub fn WatchCard(watching: Watching) -> impl IntoView {
    let relays: Relays = expect_context();
    let timeline = watching.panels.timeline;
    let latest = Memo::new(move |_| {
        timeline.watch(|recording| Some(short_time(recording.wall_ms(recording.span?.to))))
    });
    let state = move || match (watching.is_live.get(), latest.get()) {
        (true, Some(time)) => t!("live-now", time),
        (false, Some(time)) => t!("live-last", time),
        (_, None) => t!("live-nothing-yet").into(),
    };
    let gaps = move || {
        timeline.watch(|recording| {
            let Gap { after, before, .. } = recording.gaps.last()?;
            let [after, before] =
                [(*after)?, (*before)?].map(|at| short_time(recording.wall_ms(at)));
            Some(t!("live-gap", after, before, count = recording.gaps.len()).into())
        })
    };
    let rejected = move || {
        let count = watching.status.read().rejected;
        (count > 0).then(|| t!("live-rejected", count).into())
    };
    view! {
        <section class="card playback watching" aria-label=t!("live-title")>
            <p>
                <strong class="name">{state}</strong>
                {t!("live-only-watches")}
            </p>
            <div role="status" class="stack">
                <NoteWhile
                    tone=Tone::Warning
                    says=move || hold_up(watching, relays).map(Into::into)
                />
            </div>
            <NoteWhile tone=Tone::Plain says=gaps />
            <NoteWhile tone=Tone::Warning says=rejected />
        </section>
    }
}

/// It takes the place of the tabs until something arrives.
#[component]
pub fn WatchWaiting(watching: Watching) -> impl IntoView {
    let connector: Connector = expect_context();
    let relays: Relays = expect_context();
    let invitation = move || {
        let form = connector.form.read().query();
        let link = Invitation::Share.link(&form, &relays.relay()?, watching.secret?);
        Some(view! {
            <p>{t!("live-send-invitation")}</p>
            <LinkToCopy link />
        })
    };
    view! {
        <div class="panel waiting">
            <div class="card live">
                <h2>{t!("live-title")}</h2>
                {invitation}
                <p>
                    <a href=link_to("")>{t!("live-leave")}</a>
                </p>
            </div>
            <Library />
        </div>
    }
}
