use leptos::prelude::*;
use motorbench_sim::Mishap;
use motorbench_text::{label, t};

use crate::page::state::{Connection, Navigation};
use crate::page::widgets::{Checkbox, Fold};

#[derive(Clone, Copy, Default)]
struct Provoked(RwSignal<Vec<Mishap>>);

#[derive(Clone, Copy)]
struct IsOpen(RwSignal<bool>);

/// Shown only for a simulated device.
#[component]
pub fn DemoSwitches(connection: Connection) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let Provoked(provoked) = connection.edits.common();
    let is_alone = navigation.has_one_device;
    let IsOpen(open) = connection.edits.common_or(|| IsOpen(RwSignal::new(is_alone.get())));
    // Another device's card needs the room more.
    Effect::watch(
        move || is_alone.get(),
        move |is_alone, _, _| open.update(|open| *open &= is_alone),
        false,
    );
    let switch = move |&mishap: &Mishap| {
        let provoke = move |on: bool| {
            provoked.update(|all| {
                all.retain(|other| *other != mishap);
                all.extend(on.then_some(mishap));
            });
            connection.port.provoke(mishap, on);
        };
        let checked = Memo::new(move |_| provoked.read().contains(&mishap));
        view! { <Checkbox label=label("mishap", mishap.name()) checked on_change=provoke /> }
    };
    connection.port.demo().map(|model| {
        view! {
            <div class="demo-switches">
                <Fold title=t!("demo-title") open>
                    <div class="pairs">{model.mishaps().iter().map(switch).collect_view()}</div>
                    <p class="hint">{t!("demo-lead")}</p>
                </Fold>
            </div>
        }
    })
}
