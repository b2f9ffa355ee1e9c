use leptos::html::Div;
use leptos::prelude::*;
use motorbench_link::Reading::{self, *};
use motorbench_link::slr::{FloatOrder, SensorKind, SensorSetting, Sensors};
use motorbench_sim::Model;
use motorbench_text::form::{Form, beta_range, r25_range};
use motorbench_text::{describe, t};

use super::descriptor::FamilyViews;
use super::sinus::{self, Dashboard, IdleField, Sinus};
use crate::page::state::{Connection, Stored};
use crate::page::widgets::{Choice, NumberField, reveal};

pub const VIEWS: FamilyViews = FamilyViews {
    options: |form| {
        view! {
            <SensorSettings form />
            <IdleField form />
        }
        .into_any()
    },
    dashboard: |connection| dashboard(connection).into_any(),
    demo: |form| {
        (form.profile.sensors, form.idle) = (Sensors::default(), sinus::demo_idle());
        form.sensors_confirmed = true;
        Model::Slr
    },
    gentle_speed: 1000.0,
};

const MAIN: &[Reading] = &[Speed, Voltage, CurrentQ, Temperature];
const FURTHER: &[Reading] =
    &[Signal, BatteryVoltage, BatteryCurrent, InputPower, CurrentD, ExternalTemperature];

fn dashboard(connection: Connection) -> impl IntoView {
    let (form, sinus) = (connection.setup.form, Sinus::new(connection));
    let remembered = Stored::<Sensors>::open(connection.port.is_real());
    Effect::new(move || {
        let sensors = form.read().profile.sensors;
        if untrack(|| remembered.with(|remembered| *remembered != sensors)) {
            remembered.change(|remembered| *remembered = sensors);
        }
    });
    let order_note = Memo::new(move |_| {
        match (form.read().profile.float_order, sinus.detail.get()?.float_order?) {
            (None, FloatOrder::LeastSignificantFirst) => {
                Some(("note plain", t!("slr-order-swapped")))
            }
            (Some(forced), detected) if forced != detected => {
                Some(("note danger", t!("slr-order-contradicted")))
            }
            _ => None,
        }
    });
    let settings = NodeRef::<Div>::new();
    let assumed = Memo::new(move |_| {
        Some(form.get()).filter(|form| !form.sensors_confirmed).map(|form| form.profile.sensors)
    });
    let question = move |sensors: Sensors| {
        let [power, external] = [sensors.power_module, sensors.external].map(describe::sensor);
        view! {
            <div class="note plain row question">
                <p>{t!("slr-sensors-assumed", power, external)}</p>
                <button on:click=move |_| {
                    form.write().sensors_confirmed = true;
                }>{t!("slr-sensors-right")}</button>
                <button on:click=move |_| {
                    settings.get_untracked().iter().for_each(|settings| reveal(settings))
                }>{t!("slr-sensors-change")}</button>
            </div>
        }
    };
    let notes = view! {
        {move || order_note.get().map(|(class, note)| view! { <p class=class>{note}</p> })}
        {move || assumed.get().map(question)}
    };
    let orders = vec![
        (None, t!("slr-detect").into()),
        (Some(FloatOrder::MostSignificantFirst), t!("slr-high-first").into()),
        (Some(FloatOrder::LeastSignificantFirst), t!("slr-low-first").into()),
    ];
    view! {
        <Dashboard
            connection
            main=MAIN
            further=FURTHER
            notes=notes.into_any()
            doubts=t!("slr-doubts")
        >
            <div class="stack" node_ref=settings>
                <SensorSettings form />
            </div>
            <Choice
                label=t!("slr-float-order")
                options=orders
                chosen=move || Some(form.read().profile.float_order)
                on_choose=move |order| form.write().profile.float_order = order
            />
        </Dashboard>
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
