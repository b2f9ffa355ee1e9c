use leptos::prelude::*;
use motorbench_link::gim::DEFAULT_ID;
use motorbench_link::{Family, Profile};
use motorbench_options::Form;
use motorbench_text::describe::{self, Tone};
use motorbench_text::diagnosis::Problem;
use motorbench_text::t;

use super::problem::{explain, serial_obstacle};
use crate::page::devices;
use crate::page::model::adapter::Adapter;
use crate::page::settings::{AddressField, RateSetting};
use crate::page::state::{Adapters, Connections, Connector, Edits, PortChoice};
use crate::page::widgets::{Button, Checkbox, Choice, Fold, Hindrance, Note, SeparateScope};

#[derive(Clone, Copy)]
struct ShowsOptions(RwSignal<bool>);

pub(super) fn while_connecting(connector: Connector) -> Hindrance {
    Hindrance::when(move || connector.is_connecting.get(), t!("why-connecting"))
}

pub(super) fn try_demo(connector: Connector, family: Family) {
    let form = connector.form.get_untracked();
    // The form may name one kind of driver.
    let family = form.device().filter(|it| it.sold_as() == family).unwrap_or(family);
    // What the form says about a real device does not hold for the simulator.
    let Profile { via, rate, .. } = form.profile;
    let profile = Profile { via, rate, ..Profile::new(family) };
    connector.connect(PortChoice::Demo(Form { profile, idle: None, ..form }.answered_for_demo()));
}

/// For the form's fields, and all that uses their values.
#[component]
pub fn ConnectScope(children: Children) -> impl IntoView {
    view! { <SeparateScope name="connect">{children()}</SeparateScope> }
}

#[component]
pub fn ConnectForm() -> impl IntoView {
    let connector: Connector = expect_context();
    let connections: Connections = expect_context();
    let (form, obstacle, busy) = (connector.form, serial_obstacle(), while_connecting(connector));
    let is_blocked = obstacle.is_some();
    let demo = move || try_demo(connector, form.read_untracked().profile.family);
    let connect = move || match form.get_untracked().demo {
        true => demo(),
        false => connector.connect(PortChoice::Chooser),
    };
    let note = |says: Problem| view! { <Note says tone=Tone::Warning /> };
    let families = Family::products().map(|family| (Some(family), describe::device(family).into()));
    let devices = [(None, t!("start-detect").into())].into_iter().chain(families).collect();
    view! {
        <div class="card start">
            <div class="buttons main">
                <Button
                    class="primary"
                    label=t!("start-connect")
                    hindrance=busy
                        .or_when(move || is_blocked && !form.read().demo, t!("why-no-serial"))
                    on_press=connect
                />
                <Button label=t!("start-demo") hindrance=busy on_press=demo />
            </div>
            {obstacle.map(note)}
            <div role="alert">
                {move || connector.problems.get().into_iter().map(explain).map(note).collect_view()}
            </div>
            <p class="hint">{t!("start-only-reads")}</p>
            <Show when=move || {
                connections.any_armed()
            }>{note(t!("start-chooser-warning").into())}</Show>
            <Choice
                label=t!("start-device")
                options=devices
                chosen=move || Some(form.read().device().map(Family::sold_as))
                on_choose=move |device| form.write().choose_device(device)
                hindrance=busy
            />
            <GrantedAdapters />
            <Options />
        </div>
    }
}

#[component]
fn Options() -> impl IntoView {
    let Connector { form, .. } = expect_context();
    let query = window().location().search().unwrap_or_default();
    let is_filled =
        query.split(['?', '&']).any(|part| !part.is_empty() && !part.starts_with("lang="));
    let ShowsOptions(open) =
        expect_context::<Edits>().common_or(|| ShowsOptions(RwSignal::new(is_filled)));
    // A bus needs its address before connecting, so its options are not hidden.
    let is_bus = Memo::new(move |_| {
        form.read().device().is_some() && form.read().profile.addresses().is_some()
    });
    Effect::new(move || open.update(|open| *open |= is_bus.get()));
    // What a link says holds for whatever is detected, so it has to be seen.
    let has_answers =
        form.with_untracked(|form| form.idle.is_some() || form.profile.voltage_class.is_some());
    let device = Memo::new(move |_| form.read().device().map(Family::sold_as));
    let options = move || match device.get() {
        Some(family) => devices::views(family).options(form),
        None => view! {
            <AddressField form label=t!("start-gim-id") default=DEFAULT_ID />
            <p class="hint">{t!("start-detect-hint")}</p>
            {has_answers.then(|| devices::views(Family::Sls).options(form))}
        }
        .into_any(),
    };
    view! {
        <Fold title=t!("start-options") open>
            {options}
            <RateSetting form />
            <Checkbox
                label=t!("start-simulate")
                checked=Signal::derive(move || form.read().demo)
                on_change=move |demo: bool| form.write().demo = demo
            />
        </Fold>
    }
}

#[component]
fn GrantedAdapters() -> impl IntoView {
    let adapters: Adapters = expect_context();
    let connector: Connector = expect_context();
    let free = Memo::new(move |_| adapters.free());
    let hindrance = while_connecting(connector);
    let row = move |adapter: Adapter| {
        view! {
            <li class="buttons">
                <span>{adapter.name()}</span>
                <Button
                    label=t!("start-use-adapter")
                    hindrance
                    on_press=move || connector.connect(PortChoice::Granted(adapter))
                />
                <Button
                    label=t!("start-forget-adapter")
                    hindrance
                    on_press=move || adapters.forget(adapter)
                />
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
