use motorbench::number::{Range, with_unit};
use motorbench::text::sinus as t;
use motorbench_link::sinus::ThrottleLimit;

use super::Sinus;
use crate::ui::lean::prelude::*;
use crate::ui::widgets::NumberField;

/// `allowed` is the range of setpoints that results, where that is known.
#[component]
pub fn ThrottleLimitField(sinus: Sinus, allowed: Memo<Option<Range>>) -> AnyView {
    let connection = sinus.connection;
    // A limit below the present setpoint would stop the motor.
    let range = Memo::new(move || {
        let in_use = sinus.detail.get().and_then(|detail| detail.throttle_in_use);
        let lowest = in_use.map_or(ThrottleLimit::RANGE.min, ThrottleLimit::percent);
        Range::whole(lowest, ThrottleLimit::RANGE.max, "%")
    });
    let apply = move |percent: f64| {
        if let Ok(limit) = percent.try_into() {
            connection.set_throttle_limit(limit);
        }
    };
    let effect = move || {
        let range = allowed.get()?;
        Some(t::throttle_allows(
            range.format(range.min),
            with_unit(&range.format(range.max), range.unit),
        ))
    };
    view! {
        <div class="throttle-limit">
            <NumberField
                label=t::throttle_limit()
                range
                value=Memo::new(move || Some(sinus.throttle_limit.get().percent()))
                on_apply=apply
                acts=connection.is_armed
            />
            <p class="hint">{effect}</p>
        </div>
    }
}
