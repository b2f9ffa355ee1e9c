use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_link::sinus::ThrottleLimit;
use motorbench_text::number::{self, Range, with_unit};
use motorbench_text::t;
use motorbench_text::units::Conversion;

use super::Sinus;
use crate::page::widgets::NumberField;

/// `allowed` is the range of setpoints that results, where that is known.
#[component]
pub fn ThrottleLimitField(sinus: Sinus, allowed: Memo<Option<Range>>) -> impl IntoView {
    let connection = sinus.connection;
    // A limit below the present setpoint would stop the motor.
    let range = Memo::new(move |_| {
        let in_use = sinus.detail.get().and_then(|detail| detail.throttle_in_use);
        let lowest = in_use.map_or(ThrottleLimit::RANGE.min, ThrottleLimit::percent);
        Range::whole(lowest, ThrottleLimit::RANGE.max, Unit::Percent)
    });
    let apply = move |percent: f64| {
        if let Ok(limit) = percent.try_into() {
            connection.protection.set_throttle_limit(limit);
        }
    };
    let effect = move || {
        let range = allowed.get().map(|range| Conversion::for_field(range).range(range))?;
        Some(t!(
            "sinus-throttle-allows",
            min = number::in_range(&range, range.min),
            max = with_unit(&number::in_range(&range, range.max), range.unit)
        ))
    };
    view! {
        <div class="throttle-limit">
            <NumberField
                label=t!("sinus-throttle-limit")
                range
                value=Memo::new(move |_| Some(sinus.throttle_limit.get().percent()))
                on_apply=apply
                acts=connection.status.is_armed
            />
            <p class="hint">{effect}</p>
        </div>
    }
}
