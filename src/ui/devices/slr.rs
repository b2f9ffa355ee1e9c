use motorbench::form::{Form, beta_range, r25_range};
use motorbench::text::slr as t;
use motorbench_link::Reading::{self, *};
use motorbench_link::slr::{FloatOrder, SensorKind, SensorSetting, Sensors};
use motorbench_sim::Model;

use super::Panel;
use super::sinus::{self, Dashboard, IdleField, Sinus};
use crate::ui::lean::prelude::*;
use crate::ui::model::{Connection, Stored};
use crate::ui::widgets::{NumberField, choice, reveal};

pub const PANEL: Panel = Panel {
    options: |form| view! { <SensorSettings form /> <IdleField form /> },
    dashboard,
    demo: |form| {
        (form.profile.sensors, form.idle) = (Sensors::default(), sinus::demo_idle());
        form.sensors_confirmed = true;
        Model::Slr
    },
};

const MAIN: &[Reading] = &[Speed, Voltage, CurrentQ, Temperature];
const FURTHER: &[Reading] =
    &[Signal, BatteryVoltage, BatteryCurrent, InputPower, CurrentD, ExternalTemperature];

fn dashboard(connection: Connection) -> AnyView {
    let (form, sinus) = (connection.form, Sinus::new(connection));
    let remembered = Stored::<Sensors>::open(connection.is_real());
    Effect::new(move || {
        let sensors = form.read().profile.sensors;
        if untrack(|| remembered.with(|remembered| *remembered != sensors)) {
            remembered.change(|remembered| *remembered = sensors);
        }
    });
    let order_note = Memo::new(move || {
        match (form.read().profile.float_order, sinus.detail.get()?.float_order?) {
            (None, FloatOrder::LeastSignificantFirst) => Some(("note plain", t::order_swapped())),
            (Some(forced), detected) if forced != detected => {
                Some(("note danger", t::order_contradicted()))
            }
            _ => None,
        }
    });
    let settings = NodeRef::default();
    let assumed = Memo::new(move || {
        Some(form.get()).filter(|form| !form.sensors_confirmed).map(|form| form.profile.sensors)
    });
    let question = move |sensors: Sensors| {
        view! {
            <div class="note plain row question">
                <p>{t::sensors_assumed(motorbench::describe::sensor(sensors.power_module), motorbench::describe::sensor(sensors.external))}</p>
                <button on:click=move |_| form.write().sensors_confirmed = true>{t::sensors_right()}</button>
                <button on:click=move |_| settings.get_untracked().iter().for_each(|settings| reveal(settings))>{t::sensors_change()}</button>
            </div>
        }
    };
    let notes = view! {
        {move || order_note.get().map(|(class, note)| view! { <p class=class>{note}</p> })}
        {move || assumed.get().map(question)}
    };
    let orders = vec![
        (None, t::detect().into()),
        (Some(FloatOrder::MostSignificantFirst), t::high_first().into()),
        (Some(FloatOrder::LeastSignificantFirst), t::low_first().into()),
    ];
    view! {
        <Dashboard connection main=MAIN further=FURTHER notes=notes.into_any() doubts=t::doubts()>
            <div class="stack" node_ref=settings><SensorSettings form /></div>
            {choice(
                t::float_order(),
                orders,
                move || Some(form.read().profile.float_order),
                false.into(),
                move |order| form.write().profile.float_order = order,
            )}
        </Dashboard>
    }
}

#[component]
fn SensorSettings(form: RwSignal<Form>) -> AnyView {
    view! {
        {sensor(form, [t::power_module(), t::beta(), t::r25()], |sensors| &mut sensors.power_module)}
        {sensor(form, [t::external(), t::external_beta(), t::external_r25()], |sensors| &mut sensors.external)}
        <p class="hint">{t::sensor_hint()}</p>
    }
}

fn sensor(
    form: RwSignal<Form>,
    [title, beta, r25]: [&'static str; 3],
    pick: fn(&mut Sensors) -> &mut SensorSetting,
) -> AnyView {
    let setting = Memo::new(move || *pick(&mut form.get().profile.sensors));
    let set = move |changed: SensorSetting| *pick(&mut form.write().profile.sensors) = changed;
    let set_beta = move |beta| set(SensorSetting { beta, ..setting.get_untracked() });
    let set_r25 = move |r25| set(SensorSetting { r25, ..setting.get_untracked() });
    let kinds = [
        (SensorKind::Kty1a, t::kty1a()),
        (SensorKind::Kty1b, t::kty1b()),
        (SensorKind::Ntc, t::ntc()),
    ];
    view! {
        {choice(
            title,
            kinds.map(|(kind, name)| (kind, name.into())).into(),
            move || Some(setting.get().kind),
            false.into(),
            move |kind| set(SensorSetting { kind, ..setting.get_untracked() }),
        )}
        <Show when=move || setting.get().kind == SensorKind::Ntc>
            <div class="pairs">
                <NumberField
                    label=beta
                    range=beta_range()
                    value=Memo::new(move || setting.get().beta.map(f64::from))
                    on_apply=move |beta: f64| set_beta(Some(beta as u16))
                />
                <NumberField
                    label=r25
                    range=r25_range()
                    value=Memo::new(move || setting.get().r25.map(f64::from))
                    on_apply=move |ohms: f64| set_r25(Some(ohms as u32))
                />
            </div>
        </Show>
    }
}
