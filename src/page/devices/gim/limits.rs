use leptos::prelude::*;
use motorbench_link::actuator::{Limits, Mode, Ratings};
use motorbench_link::{Family, Limit, Unit};
use motorbench_text::number::Range;
use motorbench_text::t;
use motorbench_text::units::Conversion;

use super::actuator::Actuator;
use crate::page::widgets::{Checkbox, Hindrance, NumberField};

fn limit_field(
    actuator: Actuator,
    label: &'static str,
    range: fn(Option<Ratings>) -> Range,
    pick: fn(Limits) -> f64,
    make: fn(f64) -> Limit,
) -> impl IntoView {
    let ratings = actuator.watch_joint(|joint| joint.ratings);
    view! {
        <NumberField
            label
            range=Memo::new(move |_| range(ratings.get()))
            value=actuator.watch_joint(move |joint| joint.ratings.and(Some(pick(joint.limits))))
            on_apply=move |value: f64| actuator.set_limit(make(value))
            hindrance=Hindrance::when(move || actuator.lacks_gear_ratio(), t!("why-no-gear-ratio"))
                .or_when(move || ratings.read().is_none(), t!("why-unread"))
            acts=Signal::derive(move || actuator.device.is_armed())
        />
    }
}

#[component]
pub fn SpeedLimit(actuator: Actuator) -> impl IntoView {
    let speeds = |ratings: Option<Ratings>| {
        Conversion::field_range(
            Limits::LEAST_SPEED,
            ratings.map_or(0.0, |rated| rated.speed),
            0.1,
            Unit::Rpm,
        )
    };
    limit_field(actuator, t!("gim-speed-limit"), speeds, |limits| limits.speed, Limit::Speed)
}

#[component]
pub fn OtherLimits(actuator: Actuator) -> impl IntoView {
    let torques = |ratings: Option<Ratings>| {
        let most = ratings.and_then(|rated| rated.torque).unwrap_or(0.0);
        Range::continuous(0.0, most, 0.01, Unit::NewtonMetre)
    };
    let travels = |_| Conversion::field_range(0.0, Limits::MOST_TRAVEL, 0.001, Unit::Radian);
    let guards_all = actuator.watch_joint(|joint| Some(joint.limits.guard_all));
    let mode = actuator.mode();
    // A limit that is off can still be set, ahead of the change that puts it in force.
    let with_effect = move |own_mode: Mode, field: AnyView| {
        let effect = Memo::new(move |_| match (mode.get() == own_mode, guards_all.get()) {
            _ if actuator.is_calibrating() => None,
            (_, Some(true)) => Some(t!("gim-limit-stops")),
            (true, _) => Some(t!("gim-limit-bounds")),
            (false, _) => None,
        });
        view! {
            <div class="limit" class:off=move || effect.read().is_none()>
                {field}
                <p class="hint">{move || effect.get().unwrap_or(t!("gim-limit-off"))}</p>
            </div>
        }
    };
    let currents = |ratings: Option<Ratings>| {
        let most = ratings.and_then(|rated| rated.current).unwrap_or(0.0);
        Range::continuous(Limits::LEAST_CURRENT, most, 0.1, Unit::Ampere)
    };
    let has_torque = actuator.family.channels().contains(&Mode::Torque.channel());
    let force = if has_torque {
        let label = t!("gim-torque-limit");
        let field = limit_field(actuator, label, torques, |it| it.torque, Limit::Torque);
        with_effect(Mode::Torque, field.into_any()).into_any()
    } else {
        let label = t!("odrive-current-limit");
        view! {
            <div class="limit">
                {limit_field(actuator, label, currents, |it| it.current, Limit::Current)}
                <p class="hint">{t!("odrive-current-limit-hint")}</p>
            </div>
        }
        .into_any()
    };
    let what_stays = match actuator.family {
        Family::Odrive => Some(t!("odrive-limits-stay")),
        Family::Gdz
            if actuator.device.connection.setup.form.read_untracked().profile.is_on_can() =>
        {
            Some(t!("gdz-ramps-stay"))
        }
        _ => None,
    };
    let travel =
        limit_field(actuator, t!("gim-travel-limit"), travels, |it| it.travel, Limit::Travel);
    view! {
        <div class="pairs">{force} {with_effect(Mode::Position, travel.into_any())}</div>
        <Checkbox
            label=if has_torque { t!("gim-guard-all") } else { t!("odrive-guard-travel") }
            checked=Signal::derive(move || guards_all.get() == Some(true))
            on_change=move |guard: bool| actuator.set_limit(Limit::GuardAll(guard))
        />
        <p class="hint">{t!("gim-limits-hint")} " " {what_stays}</p>
    }
}
