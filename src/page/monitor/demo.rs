use leptos::prelude::*;
use motorbench_sim::Mishap;
use motorbench_text::{label, t};

use crate::page::state::Port;
use crate::page::widgets::{Card, Checkbox};

/// Shown only for a simulated device.
#[component]
pub fn DemoCard(port: Port) -> impl IntoView {
    let switch = move |&mishap: &Mishap| {
        let active = RwSignal::new(false);
        let provoke = move |on: bool| {
            active.set(on);
            port.provoke(mishap, on);
        };
        view! { <Checkbox label=label("mishap", mishap.name()) checked=active on_change=provoke /> }
    };
    port.demo().map(|model| {
        view! {
            <Card title=t!("demo-title") class="demo">
                <p class="hint">{t!("demo-lead")}</p>
                <div class="pairs">{model.mishaps().iter().map(switch).collect_view()}</div>
            </Card>
        }
    })
}
