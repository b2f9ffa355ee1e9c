use leptos::prelude::*;
use motorbench_link::Reading;
use motorbench_link::slr::{FloatOrder, SensorKind, SensorSetting, Sensors};
use motorbench_options::{Form, beta_range, r25_range};
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

use super::descriptor::{Cabling, Portrait};
use super::sinus::{Sinus, SinusViews};
use crate::page::model::documents::SlrSensors;
use crate::page::state::{Connection, Navigation, Stored, Tab};
use crate::page::widgets::{Button, Card, Choice, NoteWhile, NumberField};

pub const SLR: SinusViews = SinusViews {
    portrait: || Portrait {
        kind: t!("slr-kind"),
        recognise: t!("slr-recognise"),
        adapter: t!("sinus-adapter"),
        wiring: t!("slr-wiring"),
        cabling: Cabling::Rs232,
    },
    options: |form| view! { <SensorSettings form /> }.into_any(),
    further: &[
        Reading::Signal,
        Reading::BatteryVoltage,
        Reading::BatteryCurrent,
        Reading::InputPower,
        Reading::CurrentD,
        Reading::ExternalTemperature,
    ],
    doubts: || t!("slr-doubts"),
    has_question: |form| !form.sensors_confirmed,
    question: |sinus| view! { <SensorQuestion form=sinus.connection.setup.form /> }.into_any(),
    notes: Some(|sinus| view! { <Notes sinus /> }.into_any()),
    settings: |sinus| view! { <Settings form=sinus.connection.setup.form /> }.into_any(),
};

fn remember_sensors(connection: Connection) {
    let remembered = Stored::<SlrSensors>::open(connection.port.is_real());
    Effect::new(move || {
        let sensors = connection.setup.form.read().profile.sensors;
        if untrack(|| remembered.with(|remembered| remembered.0 != sensors)) {
            remembered.change(|remembered| remembered.0 = sensors);
        }
    });
}

/// It is there for as long as the port is shown.
#[component]
fn Notes(sinus: Sinus) -> impl IntoView {
    let connection = sinus.connection;
    remember_sensors(connection);
    let orders = move || {
        Some((connection.setup.form.read().profile.float_order, sinus.detail.get()?.float_order?))
    };
    let swapped = move || {
        let is_swapped = orders()? == (None, FloatOrder::LeastSignificantFirst);
        is_swapped.then(|| t!("slr-order-swapped").into())
    };
    let contradicted = move || {
        let (forced, detected) = orders()?;
        (forced? != detected).then(|| t!("slr-order-contradicted").into())
    };
    let source = Signal::derive(move || connection.setup.source([]));
    view! {
        <NoteWhile tone=Tone::Plain source says=swapped />
        <NoteWhile tone=Tone::Warning source says=contradicted />
    }
}

#[component]
fn SensorQuestion(form: RwSignal<Form>) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let assumed = move || {
        let sensors = form.read().profile.sensors;
        let [power, external] = [sensors.power_module, sensors.external].map(describe::sensor);
        t!("slr-sensors-assumed", power, external)
    };
    view! {
        <div class="question">
            <p>
                <strong>{t!("slr-sensors-question")}</strong>
                " "
                {assumed}
                " "
                {t!("slr-sensor-hint")}
            </p>
            <Button
                label=t!("slr-sensors-right")
                on_press=move || form.write().sensors_confirmed = true
            />
            <Button
                label=t!("slr-sensors-change")
                ignores_fields=true
                on_press=move || navigation.show(Tab::Settings)
            />
        </div>
    }
}

#[component]
fn Settings(form: RwSignal<Form>) -> impl IntoView {
    let orders = vec![
        (None, t!("slr-detect").into()),
        (Some(FloatOrder::MostSignificantFirst), t!("slr-high-first").into()),
        (Some(FloatOrder::LeastSignificantFirst), t!("slr-low-first").into()),
    ];
    view! {
        <Card title=t!("sinus-controller")>
            <SensorSettings form />
            <Choice
                label=t!("slr-float-order")
                options=orders
                chosen=move || Some(form.read().profile.float_order)
                on_choose=move |order| form.write().profile.float_order = order
            />
        </Card>
    }
}

#[component]
fn SensorSettings(form: RwSignal<Form>) -> impl IntoView {
    view! {
        {sensor(
            form,
            [t!("slr-power-module"), t!("slr-beta"), t!("slr-r25")],
            |sensors| &mut sensors.power_module,
        )}
        {sensor(
            form,
            [t!("slr-external"), t!("slr-external-beta"), t!("slr-external-r25")],
            |sensors| &mut sensors.external,
        )}
        <p class="hint">{t!("slr-sensor-hint")}</p>
    }
}

fn sensor(
    form: RwSignal<Form>,
    [title, beta, r25]: [&'static str; 3],
    pick: fn(&mut Sensors) -> &mut SensorSetting,
) -> impl IntoView {
    let setting = Memo::new(move |_| *pick(&mut form.get().profile.sensors));
    let set = move |changed: SensorSetting| *pick(&mut form.write().profile.sensors) = changed;
    let set_beta = move |beta| set(SensorSetting { beta, ..setting.get_untracked() });
    let set_r25 = move |r25| set(SensorSetting { r25, ..setting.get_untracked() });
    let kinds = [
        (SensorKind::Kty1a, t!("slr-kty1a")),
        (SensorKind::Kty1b, t!("slr-kty1b")),
        (SensorKind::Ntc, t!("slr-ntc")),
    ];
    view! {
        <Choice
            label=title
            options=kinds.map(|(kind, name)| (kind, name.into())).into()
            chosen=move || Some(setting.get().kind)
            on_choose=move |kind| set(SensorSetting {
                kind,
                ..setting.get_untracked()
            })
        />
        <Show when=move || setting.get().kind == SensorKind::Ntc>
            <div class="pairs">
                <NumberField
                    label=beta
                    range=beta_range()
                    value=Memo::new(move |_| setting.get().beta.map(f64::from))
                    on_apply=move |beta: f64| set_beta(Some(beta as u16))
                />
                <NumberField
                    label=r25
                    range=r25_range()
                    value=Memo::new(move |_| setting.get().r25.map(f64::from))
                    on_apply=move |ohms: f64| set_r25(Some(ohms as u32))
                />
            </div>
        </Show>
    }
}
