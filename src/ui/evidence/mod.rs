//! What is made from a recording: charts, traffic, exports, and its replay.

mod charts;
mod export;
mod library;
mod traffic;
mod transport;

pub use export::dialect_choice;
pub use library::{Library, OpenRecording};
use motorbench::text::{self, recording as t};
pub use transport::Transport;

use super::model::{App, Pane};
use super::widgets::copy_to_clipboard;
use crate::ui::lean::prelude::*;

/// The row of tools above the dashboards, and the pane that one of them has opened.
#[component]
pub fn Tools() -> AnyView {
    let app = App::get();
    let is_replay = Memo::new(move || app.replay.read().is_some());
    let table = export::Table::new(app);
    let toggle = move |pane: Pane, label: &'static str| {
        let is_open = move || app.pane.get() == Some(pane);
        view! { <button aria-pressed=move || is_open().to_string() on:click=move |_| app.pane.set((!is_open()).then_some(pane))>{label}</button> }
    };
    let pane = move || {
        let recording = app.shown_recording();
        app.pane.get().map(|pane| match pane {
            Pane::Charts => view! { <charts::Charts recording /> },
            Pane::Traffic => view! { <traffic::Traffic recording /> },
            Pane::Export => view! { <export::Export recording table /> },
        })
    };
    let with_runs = Memo::new(move || {
        let connections = app.connections.read();
        connections
            .iter()
            .find(|connection| connection.family.read().is_some())
            .map(|connection| connection.runs_anchor())
    });
    let reset = move |_| {
        app.connections
            .get_untracked()
            .into_iter()
            .for_each(|connection| connection.reset_extremes())
    };
    view! {
        <div class="toolbar tools">
            {toggle(Pane::Charts, t::charts())}
            {toggle(Pane::Traffic, t::traffic())}
            {toggle(Pane::Export, t::export())}
            <button on:click=move |_| export::save_recording(app)>{t::save()}</button>
            <button disabled=move || table.progress.read().is_some() on:click=move |_| table.export(untrack(|| app.shown_recording()))>{text::export::csv()}</button>
            {move || table.progress.get().map(|done| view! { <progress aria-label=text::export::csv() value=done /> })}
            <OpenRecording />
            <Show when=move || !is_replay.get()>
                {move || with_runs.get().map(|anchor| view! { <a class="button" href=format!("#{anchor}")>{text::run::jump_to()}</a> })}
                <button on:click=reset>{t::reset_extremes()}</button>
                <CopyLink />
                <button aria-expanded=move || app.adding.get().to_string() on:click=move |_| app.adding.update(|adding| *adding = !*adding)>
                    {text::port::add()}
                </button>
                <span class="hint">{t::always_on()}</span>
            </Show>
        </div>
        {pane}
    }
}

/// The link to the first connection's form, or to the first screen's.
#[component]
pub fn CopyLink() -> AnyView {
    let app = App::get();
    let copied = RwSignal::new(None::<String>);
    let copy = move |_| {
        let first = app
            .connections
            .read_untracked()
            .first()
            .map(|connection| (connection.form.get_untracked(), connection.demo.is_some()));
        let form = first.map_or(app.form.get_untracked(), |(form, demo)| motorbench::form::Form {
            demo,
            ..form
        });
        let address = window().location().href().unwrap_or_default();
        let link =
            format!("{}?{}", address.split(['?', '#']).next().unwrap_or_default(), form.query());
        copy_to_clipboard(&link);
        copied.set(Some(link));
    };
    view! {
        <button on:click=copy>{t::copy_link()}</button>
        {move || copied.get().map(|link| view! { <output class="hint link">{t::link_copied()} " " <code>{link}</code></output> })}
    }
}
