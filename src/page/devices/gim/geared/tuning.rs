//! The gains, which can be changed while the motor runs.

use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_link::geared::{Action, Gain, Order};
use motorbench_text::describe::geared as describe;
use motorbench_text::number::Range;
use motorbench_text::t;

use super::service::OrderButton;
use crate::page::devices::gim::actuator::Actuator;
use crate::page::drive::unless_answering;
use crate::page::widgets::{Card, NumberField};

#[component]
pub fn Gains(actuator: Actuator) -> impl IntoView {
    let gains = Memo::new(move |_| {
        actuator.driver.read().as_ref().map(|driver| driver.gains.clone()).unwrap_or_default()
    });
    let field = move |gain: Gain| {
        let value = Memo::new(move |_| gains.read().iter().find(|(own, _)| *own == gain)?.1);
        view! {
            <div>
                <NumberField
                    label=describe::gain(gain)
                    range=Range::float(0.0, Gain::HIGHEST, Unit::None)
                    value
                    on_apply=move |value: f64| actuator.ask(Action::SetGain(gain, value))
                    hindrance=unless_answering(actuator.device)
                    acts=true
                    keeps_text=true
                />
                <p class="hint while-settled">
                    {move || value.read().is_none().then(|| t!("geared-gain-unknown"))}
                </p>
                <p class="hint while-pending">{t!("gim-gain-pending")}</p>
            </div>
        }
    };
    let names = move || Vec::from_iter(gains.read().iter().map(|(gain, _)| *gain));
    view! {
        <Card title=t!("gim-gains") class="gains">
            <Show
                when=move || !gains.read().is_empty()
                fallback=|| view! { <p class="hint">{t!("why-unknown-firmware")}</p> }
            >
                <div class="tiles">
                    <For each=names key=|gain| gain.name() children=field />
                </div>
                <div class="buttons">
                    <OrderButton actuator order=Order::SaveGains />
                    <span class="hint">{t!("geared-gains-hint")}</span>
                </div>
            </Show>
        </Card>
    }
}
