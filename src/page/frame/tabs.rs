//! The four tabs of the chosen device.

use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_text::t;
use strum::VariantArray;
use web_sys::KeyboardEvent;

use crate::page::devices;
use crate::page::monitor::{Events, Monitor};
use crate::page::settings::Settings;
use crate::page::start::FamilyCards;
use crate::page::state::{Connection, Device, Navigation, Tab, Timeline};
use crate::page::support::Support;
use crate::page::test_tab::{RecordedRun, Test};
use crate::page::widgets::{Hideaway, SeparateScope, focus};

fn title(tab: Tab) -> &'static str {
    match tab {
        Tab::Monitor => t!("tab-monitor"),
        Tab::Test => t!("tab-test"),
        Tab::Settings => t!("tab-settings"),
        Tab::Support => t!("tab-support"),
    }
}

fn id(tab: Tab) -> String {
    format!("tab-{}", tab as usize)
}

fn after_key(tab: Tab, key: &str) -> Option<Tab> {
    let (at, count) = (tab as usize, Tab::VARIANTS.len());
    let next = match key {
        "ArrowLeft" => at + count - 1,
        "ArrowRight" => at + 1,
        "Home" => 0,
        "End" => count - 1,
        _ => return None,
    };
    Some(Tab::VARIANTS[next % count])
}

#[component]
fn TabList(timeline: Timeline) -> impl IntoView {
    let findings = Memo::new(move |_| timeline.watch(|recording| recording.findings.list().len()));
    let navigation: Navigation = expect_context();
    let button = move |&tab: &Tab| {
        let is_selected = move || navigation.tab.get() == tab;
        let step = move |event: KeyboardEvent| {
            let Some(next) = after_key(tab, &event.key()) else { return };
            event.prevent_default();
            navigation.show(next);
            focus(&id(next));
        };
        view! {
            <button
                role="tab"
                id=id(tab)
                aria-selected=move || is_selected().to_string()
                tabindex=move || if is_selected() { "0" } else { "-1" }
                on:click=move |_| navigation.show(tab)
                on:keydown=step
                data-count=move || {
                    Some(findings.get()).filter(|count| tab == Tab::Support && *count > 0)
                }
            >
                {title(tab)}
            </button>
        }
    };
    view! { <div role="tablist">{Tab::VARIANTS.iter().map(button).collect_view()}</div> }
}

/// Of a tab other than Monitor, which is always in the page.
fn content(tab: Tab, connection: Connection, device: Option<(Device, Family)>) -> AnyView {
    let views = device.map(|(device, family)| (device, devices::views(family)));
    match (tab, device) {
        (Tab::Monitor, _) => ().into_any(),
        (Tab::Test, None) => {
            view! { <p class="placeholder">{t!("run-needs-device")}</p> }.into_any()
        }
        (Tab::Test, Some((device, _))) if connection.port.is_replay() => {
            view! { <RecordedRun device /> }.into_any()
        }
        (Tab::Test, Some((device, family))) => view! { <Test device family /> }.into_any(),
        (Tab::Settings, _) => view! { <Settings connection>{views.map(|(device, views)| views.settings(device))}</Settings> }
        .into_any(),
        (Tab::Support, _) => view! {
            <SeparateScope name="support">
                <Support connection doubts=views.map(|(_, views)| views.doubts()) />
            </SeparateScope>
        }
        .into_any(),
    }
}

/// `device` is `None` while nothing is known to be on the port.
#[component]
pub fn Tabs(connection: Connection, device: Option<(Device, Family)>) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let has_sheet = Memo::new(move |_| navigation.sheet.read().is_some());
    let shows_monitor =
        Memo::new(move |_| navigation.tab.get() == Tab::Monitor && !has_sheet.get());
    let monitor = match device {
        Some((device, family)) => {
            let (views, is_live) = (devices::views(family), !connection.port.is_replay());
            view! {
                {views.question(device)}
                <SeparateScope name="monitor">
                    <Monitor
                        device
                        set=views.readings()
                        is_shown=shows_monitor
                        about=is_live.then(|| views.about(device)).flatten()
                    >
                        {is_live.then(|| views.clear_faults(device))}
                    </Monitor>
                </SeparateScope>
            }
            .into_any()
        }
        // What is most needed here is how to wire the device.
        None => {
            let is_gim = connection.setup.form.read_untracked().profile.identifies;
            view! {
                <FamilyCards only=is_gim.then_some(Family::Gim) />
                <Events connection />
            }
            .into_any()
        }
    };
    let other = move |tab: Tab| {
        if tab == Tab::Monitor {
            return None;
        }
        let is_closed = move || {
            navigation.tab.get() != tab
                || navigation.chosen_port.get() != Some(connection)
                || device.is_some_and(|(device, _)| !navigation.is_chosen(device))
        };
        Some(view! {
            <div
                class="panel"
                role="tabpanel"
                tabindex="0"
                aria-labelledby=id(tab)
                hidden=has_sheet
            >
                <Hideaway title=title(tab) is_closed>
                    {content(tab, connection, device)}
                </Hideaway>
            </div>
        })
    };
    view! {
        <div class="stage">
            <TabList timeline=connection.timeline />
            <div
                class="panel fitted"
                role="tabpanel"
                tabindex="0"
                aria-labelledby=id(Tab::Monitor)
                hidden=move || !shows_monitor.get()
            >
                {monitor}
            </div>
            <For each=move || [navigation.tab.get()] key=|tab| *tab as usize children=other />
        </div>
    }
}
