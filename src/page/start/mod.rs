//! The form from which a port is connected.

mod link;
mod problem;

use leptos::prelude::*;
pub use link::CopyLink;
use motorbench_link::Family;
use motorbench_link::gim::DEFAULT_ID;
use motorbench_text::diagnosis::Problem;
use motorbench_text::{describe, t};
pub use problem::explain;
use problem::serial_obstacle;

use crate::page::devices;
use crate::page::model::adapter::Adapter;
use crate::page::settings::{AddressField, RateSetting};
use crate::page::state::{Adapters, Connections, Connector, PortChoice};
use crate::page::support::Library;
use crate::page::widgets::{Checkbox, Choice, ProblemNote};

#[component]
pub fn Start(is_first_screen: Memo<bool>) -> impl IntoView {
    let connector: Connector = expect_context();
    let connections: Connections = expect_context();
    let form = connector.form;
    let obstacle = serial_obstacle();
    let is_blocked = obstacle.is_some();
    let device = Memo::new(move |_| form.read().device());
    let families =
        Family::ALL.iter().map(|family| (Some(*family), describe::device(*family).into()));
    let devices = [(None, t!("start-detect").into())].into_iter().chain(families).collect();
    let demo = Signal::derive(move || form.read().demo);
    // A bus needs its address before connecting, so its options are not hidden.
    let filled = window().location().search().is_ok_and(|query| !query.is_empty());
    let has_options = Memo::new(move |_| filled || form.read().profile.addresses().is_some());
    // What a link says holds for whatever is detected, so it has to be seen.
    let has_answers =
        form.with_untracked(|form| form.idle.is_some() || form.profile.voltage_class.is_some());
    let options = move || match device.get() {
        Some(family) => (devices::views(family).options)(form),
        None => view! {
            <AddressField form label=t!("start-gim-id") default=DEFAULT_ID />
            <p class="hint">{t!("start-detect-hint")}</p>
            {has_answers.then(|| (devices::views(Family::Sls).options)(form))}
        }
        .into_any(),
    };
    let try_demo = move || {
        let family = form.read_untracked().profile.family;
        connector.connect(PortChoice::Demo(devices::views(family).demo));
    };
    let note = |problem: Problem| view! { <ProblemNote problem tone="warning" /> };
    view! {
        <section class="start" class:compact=move || !is_first_screen.get()>
            <Show when=move || is_first_screen.get()>
                <h2>{t!("start-headline")}</h2>
                <p class="lead">{t!("start-lead")}</p>
            </Show>
            {obstacle.map(note)}
            <div class="card">
                <Choice
                    label=t!("start-device")
                    options=devices
                    chosen=move || Some(device.get())
                    on_choose=move |device| form.write().choose_device(device)
                    disabled=connector.is_connecting
                />
                <div class="buttons">
                    <button
                        class="primary"
                        disabled=move || {
                            connector.is_connecting.get() || (is_blocked && !demo.get())
                        }
                        on:click=move |_| {
                            if demo.get_untracked() {
                                try_demo()
                            } else {
                                connector.connect(PortChoice::Chooser)
                            }
                        }
                    >
                        {t!("start-connect")}
                    </button>
                    <button disabled=connector.is_connecting on:click=move |_| try_demo()>
                        {t!("start-demo")}
                    </button>
                </div>
                <div role="alert">
                    {move || {
                        connector.problems.get().into_iter().map(explain).map(note).collect_view()
                    }}
                </div>
                <p class="hint">
                    {t!("start-only-reads")} " "
                    {move || connections.any_armed().then(|| t!("start-chooser-warning"))}
                </p>
                <GrantedAdapters />
                <details open=move || has_options.get()>
                    <summary>{t!("start-options")}</summary>
                    <div class="stack">
                        {options} <RateSetting form />
                        <Checkbox
                            label=t!("start-simulate")
                            checked=demo
                            on_change=move |demo: bool| form.write().demo = demo
                        /> <div class="toolbar">
                            <CopyLink />
                        </div>
                    </div>
                </details>
            </div>
            <Show when=move || is_first_screen.get()>
                <Library />
            </Show>
        </section>
    }
}

#[component]
fn GrantedAdapters() -> impl IntoView {
    let adapters: Adapters = expect_context();
    let connector: Connector = expect_context();
    let free = Memo::new(move |_| adapters.free());
    let row = move |adapter: Adapter| {
        view! {
            <li class="buttons">
                <span>{adapter.name()}</span>
                <button
                    disabled=connector.is_connecting
                    on:click=move |_| connector.connect(PortChoice::Granted(adapter))
                >
                    {t!("start-use-adapter")}
                </button>
                <button disabled=connector.is_connecting on:click=move |_| adapters.forget(adapter)>
                    {t!("start-forget-adapter")}
                </button>
            </li>
        }
    };
    view! {
        <Show when=move || !free.read().is_empty()>
            <div class="stack">
                <h3>{t!("start-granted")}</h3>
                <ul class="listing">
                    <For each=move || free.get() key=|adapter| *adapter children=row />
                </ul>
            </div>
        </Show>
    }
}
