use leptos::prelude::*;
use motorbench_link::Reading::{self, *};
use motorbench_link::sinus::{Command, ServoOffset, Write as WriteRequest};
use motorbench_link::{Unit, VoltageClass};
use motorbench_sim::Model;
use motorbench_text::form::Form;
use motorbench_text::number::{Range, with_unit};
use motorbench_text::t;

use super::descriptor::FamilyViews;
use super::sinus::{self, Dashboard, IdleField, Sinus};
use crate::page::model::documents::Answers;
use crate::page::state::{Connection, Stored};
use crate::page::widgets::{Choice, Confirm, NumberField};

pub const VIEWS: FamilyViews = FamilyViews {
    options: |form| {
        view! {
            <VoltageChoice form />
            <IdleField form />
        }
        .into_any()
    },
    dashboard: |connection| dashboard(connection).into_any(),
    demo: |form| {
        (form.profile.voltage_class, form.idle) = (Some(VoltageClass::V42), sinus::demo_idle());
        Model::Sls
    },
    gentle_speed: 1000.0,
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

fn dashboard(connection: Connection) -> impl IntoView {
    let form = connection.setup.form;
    // Asked above the readings until it is known, and kept among the settings from then on.
    let known = Memo::new(move |_| form.read().profile.voltage_class.is_some());
    let remembered =
        untrack(|| Stored::<Answers>::open(false).with(|answers| answers.voltage_class));
    let offer = move |class: VoltageClass| {
        view! {
            <button on:click=move |_| {
                form.write().profile.voltage_class = Some(class);
            }>{t!("sinus-voltage-remembered", volts = class.nominal())}</button>
        }
    };
    let question = move || {
        (!known.get()).then(|| {
            view! {
                <div class="note plain row question">
                    <VoltageChoice form />
                    {remembered.map(offer)}
                </div>
            }
        })
    };
    let setting = move || known.get().then(|| view! { <VoltageChoice form /> });
    view! {
        <Dashboard
            connection
            main=MAIN
            further=FURTHER
            notes=question.into_any()
            doubts=t!("sinus-sls-doubts")
        >
            {setting}
            <Offset sinus=Sinus::new(connection) />
        </Dashboard>
    }
}

#[component]
fn VoltageChoice(form: RwSignal<Form>) -> impl IntoView {
    view! {
        <Choice
            label=t!("sinus-voltage-class")
            options=VoltageClass::ALL
                .map(|class| (class, with_unit(&class.nominal().to_string(), Unit::Volt)))
                .into()
            chosen=move || form.read().profile.voltage_class
            on_choose=move |class| form.write().profile.voltage_class = Some(class)
        />
    }
}

#[component]
fn Offset(sinus: Sinus) -> impl IntoView {
    let offset = RwSignal::new(None::<ServoOffset>);
    let width = |width: Option<f64>| {
        width.map_or_else(|| "–".into(), |width| with_unit(&width.to_string(), Unit::Microsecond))
    };
    let comparison = Memo::new(move |_| {
        let change = sinus.detail.get()?.offset_change?;
        Some(t!(
            "sinus-offset-effect",
            before = width(change.signal_before.map(f64::from)),
            now = width(sinus.connection.values.live(0, Signal))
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
                label=t!("sinus-offset")
                range=Range::whole(
                    ServoOffset::MIN.get(),
                    ServoOffset::MAX.get(),
                    Unit::Microsecond,
                )
                value=Memo::new(move |_| offset.get().map(|offset| f64::from(offset.get())))
                on_apply=move |value: f64| offset.set(ServoOffset::nearest(value).ok())
                on_clear=move || offset.set(None)
            />
            <Confirm
                label=t!("sinus-offset-store")
                confirm=t!("sinus-offset-confirm")
                consequence=Memo::new(move |_| {
                    offset
                        .get()
                        .map(|offset| t!("sinus-offset-consequence", offset = offset.get()))
                        .unwrap_or_default()
                })
                disabled=sinus.cannot_write
                on_confirm=store
            />
        </div>
        <p class="hint live">
            {move || comparison.get().unwrap_or_else(|| t!("sinus-offset-hint").into())}
        </p>
    }
}
