//! One port's part of the rail.

use leptos::prelude::*;
use motorbench_link::{Phase, Presence, SearchState};
use motorbench_text::describe::Tone;
use motorbench_text::{number, t};

use super::demo::DemoSwitches;
use super::device::DeviceRegion;
use super::tabs::Tabs;
use super::trouble::NoDevice;
use crate::page::devices;
use crate::page::model::documents::Answers;
use crate::page::state::{Connection, Connections, Navigation, Stored};
use crate::page::test_tab::RunInput;
use crate::page::widgets::{Button, Checkbox, DeviceScope, SeparateScope};

pub fn link_health(connection: Connection) -> (String, Tone) {
    let any = |presence| {
        connection.status.controllers.read().iter().any(|state| state.presence == presence)
    };
    match (connection.status.phase.get(), connection.status.health.read().polls_per_second) {
        (Phase::Lost, _) => (t!("bar-unplugged").into(), Tone::Danger),
        (Phase::Closing | Phase::Closed, _) => (t!("bar-closing").into(), Tone::Plain),
        _ if matches!(connection.status.search.get(), Some(SearchState::Running(_))) => {
            (t!("bar-searching").into(), Tone::Plain)
        }
        _ if !connection.status.has_device.get() && connection.status.search.read().is_some() => {
            (t!("bar-silent").into(), Tone::Danger)
        }
        (_, Some(rate)) if any(Presence::Answering) => {
            (t!("bar-rate", rate = number::format(rate, 0)), Tone::Plain)
        }
        _ if any(Presence::Answering) => (t!("bar-answering").into(), Tone::Plain),
        _ if any(Presence::Silent) => (t!("bar-silent").into(), Tone::Danger),
        _ => (t!("bar-waiting").into(), Tone::Plain),
    }
}

#[component]
pub fn Port(connection: Connection) -> impl IntoView {
    let connections: Connections = expect_context();
    let navigation: Navigation = expect_context();
    let (family, is_live) = (connection.setup.family, !connection.port.is_replay());
    let devices = Memo::new(move |_| {
        let with_family = |device| Some((device, family.get()?));
        Vec::from_iter(connection.devices().into_iter().filter_map(with_family))
    });
    let is_chosen_and_empty =
        move || devices.read().is_empty() && navigation.chosen_port.get() == Some(connection);
    let foot = move || {
        remember_answers(connection);
        view! {
            <Checkbox
                label=t!("drive-keep-driving")
                checked=connections.keep_driving
                on_change=move |keep: bool| connections.set_keep_driving(keep)
            />
            <DemoSwitches connection />
            {move || family.get().map(|family| view! { <RunInput connection family /> })}
        }
    };
    view! {
        <section class="port" aria-label=move || connection.setup.port_name().title()>
            <SeparateScope name=format!("head of port {}", connection.port.id.0)>
                <Head connection />
            </SeparateScope>
            <For
                each=move || devices.get()
                key=|(device, family)| (*device, family.name())
                let((device, family))
            >
                <DeviceScope device>
                    <DeviceRegion device family />
                </DeviceScope>
            </For>
            <Show when=is_chosen_and_empty>
                <NoDevice connection />
                <Tabs connection device=None />
            </Show>
            {is_live.then(foot)}
        </section>
    }
}

#[component]
fn Head(connection: Connection) -> impl IntoView {
    let connections: Connections = expect_context();
    let was_demo = connection.timeline.peek(|recording| {
        let log = recording.ports.get(&connection.port.id.0);
        connection.port.is_replay() && log.is_some_and(|log| log.note.demo)
    });
    let is_demo = connection.port.demo().is_some() || was_demo == Some(true);
    let controls = move || {
        let health = Memo::new(move |_| link_health(connection));
        let scan = move || {
            let views = devices::views(connection.setup.family.get()?);
            untrack(|| views.scan(connection))
        };
        let disconnect = move || {
            let views = connection.setup.family.get().map(devices::views);
            untrack(|| views?.disconnect(connection)).unwrap_or_else(|| {
                let on_press = move || connections.disconnect(connection);
                view! { <Button label=t!("bar-disconnect") on_press /> }.into_any()
            })
        };
        view! {
            <span class=move || {
                format!("health {}", health.read().1.class())
            }>{move || health.get().0}</span>
            {disconnect}
            <div class="scan toolbar">{scan}</div>
        }
    };
    view! {
        <div class="port-head">
            <h2>{move || connection.setup.port_name().title()}</h2>
            {is_demo.then(|| view! { <span class="badge demo">{t!("demo-badge")}</span> })}
            {(!connection.port.is_replay()).then(controls)}
        </div>
    }
}

fn remember_answers(connection: Connection) {
    let answers = Stored::<Answers>::open(connection.port.demo().is_none());
    let answering = Memo::new(move |_| {
        let controllers = connection.status.controllers.read();
        controllers
            .iter()
            .find(|state| state.presence == Presence::Answering)
            .map(|state| state.address)
    });
    Effect::new(move || {
        if let Some(address) = answering.get() {
            let form = connection.setup.form.get();
            untrack(|| answers.change(|answers| answers.learn(&form, address)));
        }
    });
}
