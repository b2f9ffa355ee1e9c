use motorbench::describe;
use motorbench::number::{self, with_unit};
use motorbench::text::{self, port as t};
use motorbench_link::Reading;

use super::bar::link_health;
use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection};

/// Whichever of these a device has.
const SUMMARY: [Reading; 4] =
    [Reading::Speed, Reading::Step, Reading::Voltage, Reading::Temperature];

/// Every port at a glance, when there are several.
#[component]
pub fn Overview() -> AnyView {
    let app = App::get();
    view! {
        <nav class="overview" aria-label=t::overview()>
            <For each=move || app.connections.get() key=|connection| connection.port let:connection>
                <Summary connection />
            </For>
        </nav>
    }
}

#[component]
fn Summary(connection: Connection) -> AnyView {
    let health = Memo::new(move || link_health(connection));
    let state = move || describe::drive_state(connection.drive.get());
    let readings = Memo::new(move || {
        let controllers = connection.controllers.read();
        let [only] = &controllers[..] else { return t::controllers(controllers.len()) };
        let shown = |reading: &Reading| {
            Some(with_unit(
                &number::format(connection.live(only.address, *reading)?, reading.decimals()),
                reading.unit(),
            ))
        };
        SUMMARY.iter().filter_map(shown).collect::<Vec<_>>().join(" · ")
    });
    let faults = Memo::new(move || {
        let controllers = connection.controllers.read();
        let gravest = controllers
            .iter()
            .flat_map(|state| &state.faults)
            .max_by_key(|fault| fault.severity)?;
        Some((
            text::event::fault_raised(describe::fault(gravest, "title"), &gravest.code),
            describe::severity(gravest.severity).1,
        ))
    });
    view! {
        <a class="card" href=format!("#{}", connection.anchor())>
            <span class="heading">
                <span class="address">{connection.number.to_string()}</span>
                <strong class="name">{move || connection.device_name()}</strong>
                {connection.demo.map(|_| view! { <span class="badge demo">{text::demo::badge()}</span> })}
                <span class=move || format!("badge drive-state {}", state().1.class())>{move || state().0}</span>
            </span>
            <span class="values">{readings}</span>
            <span class=move || format!("health {}", health.read().1.class())>{move || health.get().0}</span>
            {move || faults.get().map(|(fault, tone)| view! { <span class=format!("fault {}", tone.class())>{fault}</span> })}
        </a>
    }
}
