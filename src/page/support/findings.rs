//! What the recording shows, the most important first.

use leptos::prelude::*;
use motorbench_link::Address;
use motorbench_recording::Source;
use motorbench_recording::findings::Finding;
use motorbench_text::describe::finding::{Summary, Wording};
use motorbench_text::{describe, t};

use crate::page::state::{Navigation, Tab, Timeline};
use crate::page::widgets::{Button, Card, short_time};

fn show_in_chart(navigation: Navigation, timeline: Timeline, finding: &Finding) {
    let is_meant = |address: Address| finding.address.is_none_or(|meant| meant == address);
    let mut devices = untrack(|| navigation.devices()).into_iter();
    let device = devices.find(|it| it.connection.port.id == finding.port && is_meant(it.address));
    device.into_iter().for_each(|device| navigation.choose(device));
    let source = |reading| Some(Source { port: finding.port, address: finding.address?, reading });
    timeline.point_at(finding.at, finding.readings().into_iter().filter_map(source).collect());
    navigation.show(Tab::Monitor);
}

#[component]
pub fn Findings(timeline: Timeline) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let summary = Memo::new(move |_| {
        timeline.watch(|recording| Summary::of(recording, &|at| short_time(recording.wall_ms(at))))
    });
    // An entry keeps its elements while its figures change, so that its button can be pressed.
    let entry = move |index: usize| {
        let wording = Memo::new(move |_| summary.read().findings.get(index).cloned());
        let part = move |pick: fn(&Wording) -> String| {
            Signal::derive(move || wording.read().as_ref().map(pick).unwrap_or_default())
        };
        let row = move |label: &'static str, pick: fn(&Wording) -> String| {
            view! {
                <dt>{label}</dt>
                <dd>{part(pick)}</dd>
            }
        };
        let show = move || {
            if let Some(wording) = wording.get_untracked() {
                show_in_chart(navigation, timeline, &wording.finding);
            }
        };
        view! {
            <li
                class=part(|it| describe::severity(it.finding.severity()).1.class().into())
                data-finding=part(|it| it.finding.cause.name().into())
            >
                <div class="heading">
                    <h3>{part(|it| it.title.clone())}</h3>
                    <span class="hint">{part(|it| it.place.clone())}</span>
                    <Button class="apart" label=t!("finding-show") on_press=show />
                </div>
                <dl>
                    {row(t!("finding-measured"), |it| it.evidence.clone())}
                    {row(t!("finding-meaning"), |it| it.meaning.clone())}
                    {row(t!("finding-next"), |it| it.next_step.clone())}
                </dl>
            </li>
        }
    };
    let checked = move || {
        let line = |(place, checked): &(String, String)| format!("{place}: {checked}");
        Vec::from_iter(summary.read().checked.iter().map(line)).join("\n")
    };
    view! {
        <Card title=t!("finding-title") class="findings">
            <ol>
                <For
                    each=move || 0..summary.read().findings.len()
                    key=|index| *index
                    children=entry
                />
            </ol>
            <p>{move || summary.read().verdict.unwrap_or(t!("finding-caveat"))}</p>
            <p class="hint">{move || summary.read().coverage.clone()}</p>
            <p class="hint checked">{checked}</p>
        </Card>
    }
}
