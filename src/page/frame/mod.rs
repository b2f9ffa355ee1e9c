//! The instrument's frame, which puts the other parts together.
//!
//! Scripts expect a port's readings and controls inside that port's region. So in the document,
//! the key readings, the fault line and the tabs are inside the rail, with their device. The style
//! sheet `frame.css` lifts them out, into their places on the screen.

mod alarms;
mod bar;
mod chips;
mod demo;
mod device;
mod help;
mod hosting;
mod messages;
mod notes;
mod outcomes;
mod playback;
mod port;
mod tabs;
mod tools;
mod trouble;

use leptos::prelude::*;
use motorbench_text::t;

use crate::page::start::{ConnectForm, ConnectScope, FamilyCards, Welcome};
use crate::page::state::{self, Connections, Navigation, Preferences, Replays, Sheet};
use crate::page::support::live::{ShareSheet, WatchCard, WatchWaiting};
use crate::page::widgets::{Button, ScreenScope, SeparateScope, focus};

#[component]
pub fn Page() -> impl IntoView {
    state::start();
    help::follow_fragment();
    let Preferences { language, units, .. } = expect_context();
    let focused = StoredValue::new(None::<String>);
    // As a key, another language or unit builds the screen afresh.
    let wording = move || {
        focused.set_value(document().active_element().map(|element| element.id()));
        [(language.get(), units.get())]
    };
    let screen = move |_| {
        Effect::new(move || focus(&focused.get_value().unwrap_or_default()));
        view! {
            <ScreenScope>
                <Screen />
            </ScreenScope>
        }
    };
    view! { <For each=wording key=|wording| *wording children=screen /> }
}

#[component]
fn Screen() -> impl IntoView {
    let connections: Connections = expect_context();
    let navigation: Navigation = expect_context();
    let replays: Replays = expect_context();
    let watching = navigation.watching;
    let is_first_screen =
        Memo::new(move |_| connections.is_empty() && !replays.is_open() && watching.is_none());
    let watched = Memo::new(move |_| watching.is_some() && !replays.is_open());
    let is_waiting = Memo::new(move |_| watched.get() && navigation.ports.read().is_empty());
    let welcome = || {
        view! {
            <Welcome>
                <help::Help />
            </Welcome>
        }
    };
    view! {
        <bar::Bar is_first_screen />
        <main class:bench=move || !is_first_screen.get() class:replay=move || replays.is_open()>
            <Show when=move || !is_first_screen.get() fallback=welcome>
                <div class="rail">
                    <For each=move || replays.current.get() key=|replay| replay.cursor let:replay>
                        <playback::Playback replay />
                    </For>
                    {move || {
                        watching
                            .filter(|_| watched.get())
                            .map(|watching| view! { <WatchCard watching /> })
                    }}
                    <For
                        each=move || navigation.ports.get()
                        key=|connection| *connection
                        let:connection
                    >
                        <SeparateScope name=format!("port {}", connection.port.id.0)>
                            <port::Port connection />
                        </SeparateScope>
                    </For>
                </div>
                <Show when=move || navigation.sheet.get() == Some(Sheet::AddPort)>
                    <AddPort />
                </Show>
                {move || {
                    watching
                        .filter(|_| is_waiting.get())
                        .map(|watching| view! { <WatchWaiting watching /> })
                }}
                <ShareSheet />
                <help::Help />
            </Show>
            <messages::Messages />
            <footer>
                <strong>{t!("app-no-emergency-stop")}</strong>
                <hosting::Version />
            </footer>
        </main>
    }
}

#[component]
fn AddPort() -> impl IntoView {
    let navigation: Navigation = expect_context();
    view! {
        <section class="overlay" aria-label=t!("port-add")>
            <div class="heading">
                <h2>{t!("port-add")}</h2>
                <Button
                    label=t!("common-cancel")
                    ignores_fields=true
                    on_press=move || navigation.close_sheet()
                />
            </div>
            <div class="panel">
                <div class="adding">
                    <ConnectScope>
                        <ConnectForm />
                    </ConnectScope>
                    <FamilyCards />
                </div>
            </div>
        </section>
    }
}
