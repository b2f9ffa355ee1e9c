use motorbench::form::Form;
use motorbench::number::{Range, with_unit};
use motorbench::stored::Answers;
use motorbench::text::sinus as t;
use motorbench_link::Reading::{self, *};
use motorbench_link::VoltageClass;
use motorbench_link::sinus::{Command, ServoOffset, Write as WriteRequest};
use motorbench_sim::Model;

use super::Panel;
use super::sinus::{self, Dashboard, IdleField, Sinus};
use crate::ui::lean::prelude::*;
use crate::ui::model::{Connection, Stored};
use crate::ui::widgets::{Confirm, NumberField, choice};

pub const PANEL: Panel = Panel {
    options: |form| view! { <VoltageChoice form /> <IdleField form /> },
    dashboard,
    demo: |form| {
        (form.profile.voltage_class, form.idle) = (Some(VoltageClass::V42), sinus::demo_idle());
        Model::Sls
    },
};

const MAIN: &[Reading] = &[Speed, Voltage, CurrentQ, Temperature];
const FURTHER: &[Reading] = &[
    Signal,
    CurrentD,
    CapacitorTemperature,
    HeatDerating,
    UndervoltageDerating,
    OvervoltageDerating,
    SpeedLimit,
    MotorCurrentLimit,
    RegenCurrentLimit,
    MaxSpeed,
    MaxCurrent,
];

fn dashboard(connection: Connection) -> AnyView {
    let form = connection.form;
    // Asked above the readings until it is known, and kept among the settings from then on.
    let known = Memo::new(move || form.read().profile.voltage_class.is_some());
    let remembered =
        untrack(|| Stored::<Answers>::open(false).with(|answers| answers.voltage_class));
    let offer = move |class: VoltageClass| {
        view! { <button on:click=move |_| form.write().profile.voltage_class = Some(class)>{t::voltage_remembered(class.nominal())}</button> }
    };
    let question = move || {
        (!known.get()).then(|| view! { <div class="note plain row question"><VoltageChoice form />{remembered.map(offer)}</div> })
    };
    let setting = move || known.get().then(|| view! { <VoltageChoice form /> });
    view! {
        <Dashboard connection main=MAIN further=FURTHER notes=question.into_any() doubts=t::sls_doubts()>
            {setting}
            <Offset sinus=Sinus::new(connection) />
        </Dashboard>
    }
}

#[component]
fn VoltageChoice(form: RwSignal<Form>) -> AnyView {
    choice(
        t::voltage_class(),
        VoltageClass::ALL.map(|class| (class, with_unit(&class.nominal().to_string(), "V"))).into(),
        move || form.read().profile.voltage_class,
        false.into(),
        move |class| form.write().profile.voltage_class = Some(class),
    )
}

#[component]
fn Offset(sinus: Sinus) -> AnyView {
    let offset = RwSignal::new(None::<ServoOffset>);
    let width = |width: Option<f64>| {
        width.map_or_else(|| "–".into(), |width| with_unit(&width.to_string(), "µs"))
    };
    let comparison = Memo::new(move || {
        let change = sinus.detail.get()?.offset_change?;
        Some(t::offset_effect(
            width(change.signal_before.map(f64::from)),
            width(sinus.connection.live(0, Signal)),
        ))
    });
    let store = move || {
        if let Some(offset) = offset.get_untracked() {
            sinus.command(Command::Write(WriteRequest::Offset(offset)));
        }
    };
    view! {
        <div class="row live">
            <NumberField
                label=t::offset()
                range=Range::whole(ServoOffset::MIN.get(), ServoOffset::MAX.get(), "µs")
                value=Memo::new(move || offset.get().map(|offset| f64::from(offset.get())))
                on_apply=move |value: f64| offset.set(ServoOffset::nearest(value).ok())
                on_clear=move || offset.set(None)
            />
            <Confirm
                label=t::offset_store()
                confirm=t::offset_confirm()
                consequence=Memo::new(move || offset.get().map(|offset| t::offset_consequence(offset.get())).unwrap_or_default())
                disabled=sinus.cannot_write
                on_confirm=store
            />
        </div>
        <p class="hint live">{move || comparison.get().unwrap_or_else(|| t::offset_hint().into())}</p>
    }
}
