//! The form from which a port is connected.

use motorbench::adapter::Adapter;
use motorbench::diagnosis::{Problem, Topic};
use motorbench::text::{self, start as t};
use motorbench::web;
use motorbench_link::Family;
use motorbench_link::gim::DEFAULT_ID;

use crate::ui::devices;
use crate::ui::evidence::{CopyLink, Library};
use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Source};
use crate::ui::monitor::{AddressField, RateSetting};
use crate::ui::widgets::{Checkbox, ProblemNote, choice};

/// Why this page cannot reach serial ports, if so.
fn serial_obstacle() -> Option<Problem> {
    let text = match web::serial() {
        Some(_) => web::is_serial_forbidden().then(text::connect::embedded)?,
        None if window().is_secure_context() => text::connect::no_serial(),
        None => text::connect::insecure(),
    };
    Some(Topic::NoWebSerial.problem(text))
}

#[component]
pub fn Start(is_first_screen: Memo<bool>) -> AnyView {
    let app = App::get();
    let form = app.form;
    let obstacle = serial_obstacle();
    let is_blocked = obstacle.is_some();
    let device = Memo::new(move || form.read().device());
    let families = Family::ALL
        .iter()
        .map(|family| (Some(*family), text::label("device", family.name()).into()));
    let demo = Signal::derive(move || form.read().demo);
    // A bus needs its address before connecting, so its options are not hidden.
    let filled = window().location().search().is_ok_and(|query| !query.is_empty());
    let has_options = Memo::new(move || filled || form.read().profile.addresses().is_some());
    // What a link says holds for whatever is detected, so it has to be seen.
    let has_answers =
        form.with_untracked(|form| form.idle.is_some() || form.profile.voltage_class.is_some());
    let options = move || match device.get() {
        Some(family) => (devices::panel(family).options)(form),
        None => view! {
            <AddressField form label=t::gim_id() default=DEFAULT_ID />
            <p class="hint">{t::detect_hint()}</p>
            {has_answers.then(|| (devices::panel(Family::Sls).options)(form))}
        },
    };
    let note = |problem: Problem| view! { <ProblemNote problem tone="warning" /> };
    view! {
        <section class="start" class:compact=move || !is_first_screen.get()>
            <Show when=move || is_first_screen.get()>
                <h2>{t::headline()}</h2>
                <p class="lead">{t::lead()}</p>
            </Show>
            {obstacle.map(note)}
            <div class="card">
                {choice(
                    t::device(),
                    [(None, t::detect().into())].into_iter().chain(families).collect(),
                    move || Some(device.get()),
                    app.connecting.into(),
                    move |device| form.write().choose_device(device),
                )}
                <div class="buttons">
                    <button
                        class="primary"
                        disabled=move || app.connecting.get() || (is_blocked && !demo.get())
                        on:click=move |_| app.connect(if demo.get_untracked() { Source::Demo } else { Source::Chooser })
                    >
                        {t::connect()}
                    </button>
                    <button disabled=app.connecting on:click=move |_| app.connect(Source::Demo)>{t::demo()}</button>
                </div>
                <div role="alert">{move || app.problems.get().into_iter().map(note).collect::<Vec<_>>()}</div>
                <p class="hint">{t::only_reads()} " " {move || app.any_armed().then(t::chooser_warning)}</p>
                <GrantedAdapters />
                <details open=move || has_options.get()>
                    <summary>{t::options()}</summary>
                    <div class="stack">
                        {options}
                        <RateSetting form />
                        <Checkbox label=t::simulate() checked=demo on_change=move |demo: bool| form.write().demo = demo />
                        <div class="toolbar"><CopyLink /></div>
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
fn GrantedAdapters() -> AnyView {
    let app = App::get();
    let free = Memo::new(move || app.free_adapters());
    let row = move |adapter: Adapter| {
        view! {
            <li class="buttons">
                <span>{adapter.name()}</span>
                <button disabled=app.connecting on:click=move |_| app.connect(Source::Granted(adapter))>{t::use_adapter()}</button>
                <button disabled=app.connecting on:click=move |_| app.forget_adapter(adapter)>{t::forget_adapter()}</button>
            </li>
        }
    };
    view! {
        <Show when=move || !free.read().is_empty()>
            <div class="stack">
                <h3>{t::granted()}</h3>
                <ul class="listing"><For each=move || free.get() key=|adapter| *adapter children=row /></ul>
            </div>
        </Show>
    }
}
