use leptos::prelude::*;
use motorbench_link::Reading::{self, *};
use motorbench_link::sinus::{Command, ServoOffset, Write as WriteRequest};
use motorbench_link::{Unit, VoltageClass};
use motorbench_options::Form;
use motorbench_text::number::{Range, with_unit};
use motorbench_text::t;

use super::descriptor::{Cabling, Portrait};
use super::sinus::{Sinus, SinusViews};
use crate::page::drive::unless_idle;
use crate::page::model::documents::Answers;
use crate::page::state::Stored;
use crate::page::widgets::{Button, Card, Choice, Confirm, NumberField};

pub const SLS: SinusViews = SinusViews {
    portrait: || Portrait {
        kind: t!("sls-kind"),
        recognise: t!("sls-recognise"),
        adapter: t!("sinus-adapter"),
        wiring: t!("sls-wiring"),
        cabling: Cabling::Rs232,
    },
    options: |form| view! { <VoltageChoice form /> }.into_any(),
    further: FURTHER,
    doubts: || t!("sinus-sls-doubts"),
    has_question: |form| form.profile.voltage_class.is_none(),
    question: |sinus| view! { <VoltageQuestion form=sinus.connection.setup.form /> }.into_any(),
    notes: None,
    settings: |sinus| view! { <Settings sinus /> }.into_any(),
};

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

#[component]
fn VoltageQuestion(form: RwSignal<Form>) -> impl IntoView {
    let remembered = Stored::<Answers>::open(false).with(|answers| answers.voltage_class);
    let offer = move |class: VoltageClass| {
        let label = t!("sinus-voltage-remembered", volts = class.nominal());
        view! { <Button label on_press=move || form.write().profile.voltage_class = Some(class) /> }
    };
    view! {
        <div class="question">
            <p>
                <strong>{t!("sinus-voltage-question")}</strong>
                " "
                {t!("sinus-voltage-hint")}
            </p>
            <VoltageChoice form />
            {remembered.map(offer)}
        </div>
    }
}

#[component]
fn Settings(sinus: Sinus) -> impl IntoView {
    view! {
        <Card title=t!("sinus-controller")>
            <VoltageChoice form=sinus.connection.setup.form />
            <p class="hint">{t!("sinus-voltage-hint")}</p>
            <Show when=move || !sinus.connection.port.is_replay()>
                <Offset sinus />
            </Show>
        </Card>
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
    let offset: RwSignal<Option<ServoOffset>> = sinus.device.edits();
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
        <div class="row">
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
                hindrance=unless_idle(sinus.device)
                    .or_when(move || offset.read().is_none(), t!("why-no-value"))
                on_confirm=store
            />
        </div>
        <p class="hint">
            {move || comparison.get().unwrap_or_else(|| t!("sinus-offset-hint").into())}
        </p>
    }
}
