//! The row of tools above the dashboards, and the pane that one of them has opened.

use leptos::prelude::*;
use motorbench_text::t;

use crate::page::monitor::Charts;
use crate::page::start::CopyLink;
use crate::page::state::{
    Connections, Connector, LiveRecording, Pane, Panes, Preferences, Replays, Timeline,
};
use crate::page::support::{CsvExport, CsvOptions, OpenRecording, Report, SaveRecording, Traffic};

#[component]
pub fn Tools() -> impl IntoView {
    let connections: Connections = expect_context();
    let live: LiveRecording = expect_context();
    let panes: Panes = expect_context();
    let replays: Replays = expect_context();
    let Connector { is_adding, .. } = expect_context();
    let csv = CsvExport::new(expect_context::<Preferences>().dialect);
    let timeline = Signal::derive(move || {
        replays.current.get().map_or(live.timeline, |replay| replay.timeline)
    });
    let toggle = move |pane: Pane, label: &'static str| {
        let is_open = move || panes.open.get() == Some(pane);
        view! {
            <button aria-pressed=move || is_open().to_string() on:click=move |_| panes.toggle(pane)>
                {label}
            </button>
        }
    };
    let shown = move || panes.open.get().map(|pane| (pane, timeline.get()));
    let pane = move |(pane, timeline): (Pane, Timeline)| match pane {
        Pane::Charts => view! { <Charts timeline /> }.into_any(),
        Pane::Traffic => view! { <Traffic timeline /> }.into_any(),
        Pane::Export => view! {
            <div class="dashboard">
                <Report timeline />
                <CsvOptions timeline csv />
            </div>
        }
        .into_any(),
    };
    let with_runs = Memo::new(move |_| {
        let all = connections.all.read();
        let first = all.iter().find(|connection| connection.setup.family.read().is_some())?;
        Some(format!("#{}", first.port.runs_anchor()))
    });
    view! {
        <div class="toolbar tools">
            {toggle(Pane::Charts, t!("recording-charts"))}
            {toggle(Pane::Traffic, t!("recording-traffic"))}
            {toggle(Pane::Export, t!("recording-export"))} <SaveRecording timeline />
            <button
                disabled=move || csv.progress.read().is_some()
                on:click=move |_| csv.export(timeline.get_untracked())
            >
                {t!("export-csv")}
            </button>
            {move || {
                csv.progress
                    .get()
                    .map(|done| view! { <progress aria-label=t!("export-csv") value=done /> })
            }} <OpenRecording />
            <Show when=move || {
                !replays.is_open()
            }>
                {move || {
                    with_runs
                        .get()
                        .map(|href| {
                            view! {
                                <a class="button" href=href>
                                    {t!("run-jump-to")}
                                </a>
                            }
                        })
                }}
                <button on:click=move |_| {
                    connections.reset_extremes()
                }>{t!("recording-reset-extremes")}</button> <CopyLink />
                <button
                    aria-expanded=move || is_adding.get().to_string()
                    on:click=move |_| is_adding.update(|is_adding| *is_adding = !*is_adding)
                >
                    {t!("port-add")}
                </button> <span class="hint">{t!("recording-always-on")}</span>
            </Show>
        </div>
        <For each=shown key=|(pane, timeline)| (*pane, timeline.cursor) children=pane />
    }
}
