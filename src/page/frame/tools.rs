//! The top bar's buttons for files, help and the language.

use leptos::prelude::*;
use motorbench_options::Form;
use motorbench_text::{Language, t};
use strum::VariantArray;

use super::help;
use crate::page::start::ConnectScope;
use crate::page::state::{
    Connections, Connector, Edits, LiveRecording, Navigation, Preferences, Replays, Sharing, Sheet,
    link_to,
};
use crate::page::support::{CsvExport, OpenRecording, Reporting, Saving, save_recording};
use crate::page::widgets::{Button, DeviceScope, Icon, copy_to_clipboard};

/// The link that was copied last, until its message is closed.
#[derive(Clone, Copy, Default)]
pub struct CopiedLink(pub RwSignal<Option<String>>);

/// To the first connection's form, or to the first screen's.
fn link(connections: Connections, connector: Connector) -> String {
    let form = match connections.all.read_untracked().first() {
        Some(first) => {
            let mut form = first.setup.form.get_untracked();
            let ratios = first.setup.gear_ratios.get_untracked();
            let ratio = ratios.into_iter().find(|(id, _)| *id == form.profile.id.unwrap_or(*id));
            form.profile.gear_ratio = ratio.map(|(_, ratio)| ratio);
            Form { demo: first.port.demo().is_some(), ..form }
        }
        None => connector.form.get_untracked(),
    };
    link_to(&form.query())
}

#[component]
pub fn Tools(is_first_screen: Memo<bool>) -> impl IntoView {
    let live: LiveRecording = expect_context();
    let navigation: Navigation = expect_context();
    let replays: Replays = expect_context();
    let (csv, reporting, saving) = (CsvExport::of_page(), Reporting::of_page(), Saving::of_page());
    let sharing: Sharing = expect_context();
    let usual = navigation.watching.map_or(live.timeline, |watching| watching.panels.timeline);
    let shown = move || replays.current.get().map_or(usual, |replay| replay.timeline);
    let timeline = move || untrack(shown);
    let hindrance = saving.hindrance(shown);
    let has_own_ports = move || !replays.is_open() && navigation.watching.is_none();
    let toggle = move |sheet: Sheet| match navigation.sheet.get_untracked() == Some(sheet) {
        true => navigation.close_sheet(),
        false => navigation.open_sheet(sheet),
    };
    let viewers = move || sharing.current.read().as_ref().map(|_| sharing.status.read().viewers);
    view! {
        <div class="tools">
            <Show when=move || !is_first_screen.get()>
                <Show when=has_own_ports>
                    <Button
                        class="tool"
                        icon=Icon::Add
                        label=t!("port-add")
                        on_press=move || toggle(Sheet::AddPort)
                    />
                    <Button
                        class="tool"
                        icon=Icon::Share
                        label=t!("live-share")
                        on_press=move || toggle(Sheet::Share)
                        attr:data-viewers=viewers
                    />
                </Show>
                <Button
                    class="tool"
                    icon=Icon::Save
                    label=t!("recording-save")
                    hindrance
                    on_press=move || save_recording(timeline(), saving)
                />
                <Button
                    class="tool"
                    icon=Icon::Table
                    label=t!("export-csv")
                    hindrance
                    on_press=move || csv.export(timeline())
                />
                <Button
                    class="tool"
                    icon=Icon::Report
                    label=t!("report-save")
                    hindrance
                    on_press=move || reporting.save(timeline())
                />
            </Show>
            <OpenRecording />
            <Show when=has_own_ports>
                <CopyLink />
            </Show>
            <Button
                class="tool"
                icon=Icon::Help
                label=t!("app-help")
                on_press=move || help::toggle(navigation)
            />
            <LanguageButton />
        </div>
    }
}

/// It is in the scope of the fields whose values the link holds.
#[component]
fn CopyLink() -> impl IntoView {
    let connections: Connections = expect_context();
    let connector: Connector = expect_context();
    let CopiedLink(copied) = expect_context::<Edits>().common();
    let copy = move || {
        let link = link(connections, connector);
        copy_to_clipboard(&link);
        copied.set(Some(link));
    };
    let button = move || {
        view! { <Button class="tool" icon=Icon::Link label=t!("recording-copy-link") on_press=copy /> }
    };
    let device = Memo::new(move |_| connections.all.read().first()?.chosen_device());
    move || match device.get() {
        Some(device) => view! { <DeviceScope device>{button()}</DeviceScope> }.into_any(),
        None => view! { <ConnectScope>{button()}</ConnectScope> }.into_any(),
    }
}

#[component]
fn LanguageButton() -> impl IntoView {
    let preferences: Preferences = expect_context();
    let next = Language::VARIANTS[(Language::current() as usize + 1) % Language::VARIANTS.len()];
    view! {
        <Button
            class="tool"
            icon=Icon::Language
            label=next.own_name()
            on_press=move || preferences.speak(next)
            attr:id="language"
            attr:lang=next.tag()
        />
    }
}
