use leptos::prelude::*;
use motorbench_text::{describe, t};

use super::chips::Chips;
use super::tools::Tools;
use crate::page::state::{Connections, Navigation, Replays};

#[component]
pub fn Bar(is_first_screen: Memo<bool>) -> impl IntoView {
    let connections: Connections = expect_context();
    let replays: Replays = expect_context();
    let gravest = Memo::new(move |_| connections.gravest_drive());
    let is_viewer = expect_context::<Navigation>().watching.is_some();
    view! {
        <header
            class="bar"
            class:armed=move || connections.any_armed()
            class:replay=move || replays.is_open() || is_viewer
        >
            <h1>{t!("app-name")}</h1>
            <Show when=move || replays.is_open() || is_viewer>
                <span class="badge replaying">
                    {move || {
                        if replays.is_open() { t!("recording-replay") } else { t!("live-title") }
                    }}
                </span>
            </Show>
            <Show when=move || !is_first_screen.get()>
                <Chips />
            </Show>
            <Show when=move || !connections.is_empty()>
                <span role="status" class="state unseen">
                    {move || describe::drive_state(gravest.get()).0}
                </span>
            </Show>
            <Tools is_first_screen />
            {(!is_viewer).then(StopAll)}
        </header>
    }
}

#[component]
fn StopAll() -> impl IntoView {
    let connections: Connections = expect_context();
    // Pressing stops at once, even if the pointer slips off. A click without a pointer is a key.
    view! {
        <button
            class="stop-all"
            aria-keyshortcuts="Escape"
            on:pointerdown=move |_| connections.stop_all()
            on:click=move |event| {
                if event.detail() == 0 {
                    connections.stop_all()
                }
            }
        >
            {t!("bar-stop-all")}
            <kbd aria-hidden="true">{t!("bar-escape")}</kbd>
        </button>
    }
}
