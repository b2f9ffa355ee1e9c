use leptos::prelude::*;
use motorbench_link::Reading;
use motorbench_text::number::{self, with_unit};
use motorbench_text::{describe, t};

use super::bar::link_health;
use crate::page::state::{Connection, Connections};

/// Whichever of these a device has.
const SUMMARY: [Reading; 4] =
    [Reading::Speed, Reading::Step, Reading::Voltage, Reading::Temperature];

/// Every port at a glance, when there are several.
#[component]
pub fn Overview() -> impl IntoView {
    let connections: Connections = expect_context();
    view! {
        <nav class="overview" aria-label=t!("port-overview")>
            <For
                each=move || connections.all.get()
                key=|connection| connection.port.id
                let:connection
            >
                <Summary connection />
            </For>
        </nav>
    }
}

#[component]
fn Summary(connection: Connection) -> impl IntoView {
    let health = Memo::new(move |_| link_health(connection));
    let state = move || describe::drive_state(connection.status.drive.get());
    let readings = Memo::new(move |_| {
        let controllers = connection.status.controllers.read();
        let [only] = &controllers[..] else {
            return t!("port-controllers", count = controllers.len());
        };
        let shown = |reading: &Reading| {
            Some(with_unit(
                &number::format(
                    connection.values.live(only.address, *reading)?,
                    reading.decimals(),
                ),
                (*reading).into(),
            ))
        };
        SUMMARY.iter().filter_map(shown).collect::<Vec<_>>().join(" · ")
    });
    let faults = Memo::new(move |_| {
        let controllers = connection.status.controllers.read();
        let gravest = controllers
            .iter()
            .flat_map(|state| &state.faults)
            .max_by_key(|fault| fault.severity)?;
        Some((
            t!(
                "event-fault-raised",
                title = describe::fault(gravest, "title"),
                code = &gravest.code
            ),
            describe::severity(gravest.severity).1,
        ))
    });
    view! {
        <a class="card" href=format!("#{}", connection.port.anchor())>
            <span class="heading">
                <span class="address">{connection.port.number.to_string()}</span>
                <strong class="name">{move || connection.setup.device_name()}</strong>
                {connection
                    .port
                    .demo()
                    .map(|_| view! { <span class="badge demo">{t!("demo-badge")}</span> })}
                <span class=move || {
                    format!("badge drive-state {}", state().1.class())
                }>{move || state().0}</span>
            </span>
            <span class="values">{readings}</span>
            <span class=move || {
                format!("health {}", health.read().1.class())
            }>{move || health.get().0}</span>
            {move || {
                faults
                    .get()
                    .map(|(fault, tone)| {
                        view! { <span class=format!("fault {}", tone.class())>{fault}</span> }
                    })
            }}
        </a>
    }
}
