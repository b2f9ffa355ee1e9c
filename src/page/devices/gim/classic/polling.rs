//! Which indicators are read in every cycle.

use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_link::gim::{Action, Feedback, Indicator, reading_of};
use motorbench_text::units::Conversion;
use motorbench_text::{describe, t};

use crate::page::devices::gim::actuator::Actuator;
use crate::page::widgets::Checkbox;

#[component]
pub fn Polling(actuator: Actuator) -> impl IntoView {
    let switch = move |&indicator: &Indicator| {
        let is_fast = actuator.watch(move |state| Some(state.fast.contains(&indicator)));
        view! {
            <Checkbox
                label=describe::reading(reading_of(indicator))
                checked=Signal::derive(move || is_fast.get() == Some(true))
                on_change=move |fast: bool| actuator.act(Action::PollFast(indicator, fast))
            />
        }
    };
    let feedback = actuator.watch(|state| state.feedback);
    let last_reply = move || {
        let amount = |pick: fn(Feedback) -> Option<f64>, unit: Unit, decimals| {
            let value = feedback.get().and_then(pick);
            value.map_or_else(|| "–".into(), |value| Conversion::of(unit).amount(value, decimals))
        };
        t!(
            "gim-feedback",
            speed = amount(|reply| Some(reply.speed), Unit::Rpm, 1),
            position = amount(|reply| Some(reply.position), Unit::Radian, 3),
            torque = amount(|reply| reply.torque, Unit::NewtonMetre, 2),
            temperature = amount(|reply| Some(reply.temperature), Unit::Celsius, 0)
        )
    };
    view! {
        <h3>{t!("gim-fast")}</h3>
        <p class="hint">{t!("gim-fast-hint")}</p>
        <div class="tiles">{Indicator::ALL.iter().map(switch).collect_view()}</div>
        <p class="hint">{last_reply}</p>
    }
}
