//! The last few results, side by side, for tuning.

use leptos::prelude::*;
use motorbench_link::run::Channel;
use motorbench_text::describe::results;
use motorbench_text::t;

use super::progress::PlainEnding;
use super::results::{ANCHOR, KeepingNote};
use crate::page::state::{Connection, Connections, Device, Results};
use crate::page::widgets::{Button, Hindrance, TextTable, element};

const SHOWN: usize = 4;

#[derive(Clone, Copy)]
pub struct Recent {
    /// Of runs in this mode on a device of this name, the newest first.
    pub numbers: Memo<Vec<u32>>,
}

impl Recent {
    pub fn new(device: Device, channel: Memo<Channel>) -> Self {
        let (all, connections) = (expect_context::<Results>(), expect_context::<Connections>());
        let numbers: Memo<Vec<_>> = Memo::new(move |_| {
            // Another port's device may have the same name.
            let others =
                connections.all.get().into_iter().filter(|other| *other != device.connection);
            let foreign: Vec<_> = others.flat_map(|other| other.runner.numbers.get()).collect();
            let kind = (&device.title(), device.connection.port.demo().is_some(), channel.get());
            let list = all.list.read();
            let labels = list.iter().rev().map(|listed| &listed.label);
            let mut alike: Vec<_> = labels
                .filter(|label| (&label.device, label.is_demo, label.channel) == kind)
                .collect();
            // One that was opened from a file has a new number, and an old date.
            alike.sort_by(|first, second| second.started.total_cmp(&first.started));
            alike
                .into_iter()
                .map(|label| label.number)
                .filter(|number| !foreign.contains(number))
                .take(SHOWN)
                .collect()
        });
        Effect::new(move || numbers.read().iter().for_each(|number| all.load(*number)));
        Self { numbers }
    }
}

#[component]
pub fn RecentCard(connection: Connection, recent: Recent) -> impl IntoView {
    let all: Results = expect_context();
    let table = Memo::new(move |_| {
        all.with_runs(&recent.numbers.read(), |runs| {
            let (label, outcome) = runs.first()?;
            Some(match outcome.has_jump() {
                true => (t!("results-recent").into(), results::first_steps(runs)),
                false => {
                    (t!("results-levels", name = results::name(label)), results::levels(outcome))
                }
            })
        })
    });
    let label = Signal::derive(move || {
        table.read().as_ref().map(|(label, _)| label.clone()).unwrap_or_default()
    });
    let cells = Memo::new(move |_| table.get().map(|(_, cells)| cells).unwrap_or_default());
    let show_all = || element(ANCHOR).iter().for_each(|card| card.scroll_into_view());
    view! {
        <section class="card recent">
            <div class="heading">
                <h2>{t!("results-recent")}</h2>
                <PlainEnding connection />
                <Button
                    label=t!("results-show")
                    ignores_fields=true
                    class="quiet"
                    hindrance=Hindrance::when(
                        move || all.list.read().is_empty(),
                        t!("results-none-yet"),
                    )
                    on_press=show_all
                />
            </div>
            <KeepingNote />
            <Show
                when=move || table.read().is_some()
                fallback=|| view! { <p class="hint">{t!("results-none-yet")}</p> }
            >
                <TextTable label cells />
            </Show>
        </section>
    }
}
