use motorbench::number::Range;
use motorbench::text::gim as t;
use motorbench_link::gim::{Action, Limit, Limits};

use super::unit::Unit;
use crate::ui::lean::prelude::*;
use crate::ui::widgets::{Checkbox, NumberField};

#[component]
pub fn LimitFields(unit: Unit) -> AnyView {
    let ratings = unit.watch(|state| state.ratings);
    let limits = unit.watch(|state| state.ratings.and(Some(state.limits)));
    let unrated = Memo::new(move || ratings.read().is_none());
    let set = move |limit| unit.act(Action::SetLimit(limit));
    let armed =
        Memo::new(move || unit.state.read().as_ref().is_some_and(|state| state.activity.is_some()));
    let angle = unit.bus.angle;
    view! {
        <h3>{t::limits()}</h3>
        <div class="pairs">
            <NumberField
                label=t::speed_limit()
                range=Memo::new(move || Range::continuous(Limits::LEAST_SPEED, ratings.get().map_or(0.0, |rated| rated.speed), 0.1, "rpm"))
                value=Memo::new(move || limits.get().map(|limits| limits.speed))
                on_apply=move |rpm: f64| set(Limit::Speed(rpm))
                disabled=unrated
                acts=armed
            />
            <NumberField
                label=t::torque_limit()
                range=Memo::new(move || Range::continuous(0.0, ratings.get().and_then(|rated| rated.torque).unwrap_or(0.0), 0.01, "N·m"))
                value=Memo::new(move || limits.get().map(|limits| limits.torque))
                on_apply=move |torque: f64| set(Limit::Torque(torque))
                disabled=unrated
                acts=armed
            />
            <NumberField
                label=t::travel_limit()
                range=Memo::new(move || angle.get().range([0.0, Limits::MOST_TRAVEL]))
                value=Memo::new(move || limits.get().map(|limits| limits.travel * angle.get().per_radian()))
                on_apply=move |travel: f64| set(Limit::Travel(travel / angle.get_untracked().per_radian()))
                disabled=unrated
                acts=armed
            />
        </div>
        <p class="hint">{t::limits_hint()}</p>
        <Checkbox
            label=t::guard_all()
            checked=Memo::new(move || limits.get().is_some_and(|limits| limits.guard_all))
            on_change=move |guard: bool| set(Limit::GuardAll(guard))
        />
    }
}
