use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_link::gim::{Action, Limit, Limits};
use motorbench_text::number::Range;
use motorbench_text::t;

use super::actuator::Actuator;
use crate::page::widgets::{Checkbox, NumberField};

#[component]
pub fn LimitFields(actuator: Actuator) -> impl IntoView {
    let ratings = actuator.watch(|state| state.ratings);
    let limits = actuator.watch(|state| state.ratings.and(Some(state.limits)));
    let unrated = Memo::new(move |_| ratings.read().is_none());
    let set = move |limit| actuator.act(Action::SetLimit(limit));
    let armed = Memo::new(move |_| {
        actuator.state.read().as_ref().is_some_and(|state| state.activity.is_some())
    });
    let angle = actuator.bus.angle;
    view! {
        <h3>{t!("gim-limits")}</h3>
        <div class="pairs">
            <NumberField
                label=t!("gim-speed-limit")
                range=Memo::new(move |_| Range::continuous(
                    Limits::LEAST_SPEED,
                    ratings.get().map_or(0.0, |rated| rated.speed),
                    0.1,
                    Unit::Rpm,
                ))
                value=Memo::new(move |_| limits.get().map(|limits| limits.speed))
                on_apply=move |rpm: f64| set(Limit::Speed(rpm))
                disabled=unrated
                acts=armed
            />
            <NumberField
                label=t!("gim-torque-limit")
                range=Memo::new(move |_| Range::continuous(
                    0.0,
                    ratings.get().and_then(|rated| rated.torque).unwrap_or(0.0),
                    0.01,
                    Unit::NewtonMetre,
                ))
                value=Memo::new(move |_| limits.get().map(|limits| limits.torque))
                on_apply=move |torque: f64| set(Limit::Torque(torque))
                disabled=unrated
                acts=armed
            />
            <NumberField
                label=t!("gim-travel-limit")
                range=Memo::new(move |_| angle.get().range([0.0, Limits::MOST_TRAVEL]))
                value=Memo::new(move |_| {
                    limits.get().map(|limits| limits.travel * angle.get().per_radian())
                })
                on_apply=move |travel: f64| set(
                    Limit::Travel(travel / angle.get_untracked().per_radian()),
                )
                disabled=unrated
                acts=armed
            />
        </div>
        <p class="hint">{t!("gim-limits-hint")}</p>
        <Checkbox
            label=t!("gim-guard-all")
            checked=Memo::new(move |_| limits.get().is_some_and(|limits| limits.guard_all))
            on_change=move |guard: bool| set(Limit::GuardAll(guard))
        />
    }
}
