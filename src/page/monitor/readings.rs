use leptos::prelude::*;
use motorbench_link::{Address, Reading, Unit};
use motorbench_text::{describe, number, t};

use crate::page::state::{LatestValue, LiveValues};

/// A grid of live values. `class` sets their size: `large`, `small` or `compact`.
#[component]
pub fn Readings(
    values: LiveValues,
    #[prop(optional)] address: Address,
    readings: &'static [Reading],
    class: &'static str,
    /// For a small motor: speeds, currents and powers get one more decimal.
    #[prop(optional)]
    fine: bool,
) -> impl IntoView {
    let tile = move |&reading: &Reading| {
        let decimals = reading.decimals()
            + usize::from(fine && matches!(reading.into(), Unit::Rpm | Unit::Ampere | Unit::Watt));
        view! { <Tile values address reading decimals /> }
    };
    view! { <dl class=format!("readings {class}")>{readings.iter().map(tile).collect_view()}</dl> }
}

#[component]
fn Tile(values: LiveValues, address: Address, reading: Reading, decimals: usize) -> impl IntoView {
    let shown = Memo::new(move |_| values.latest(address, reading));
    let number = move || shown.get()?.value.ok();
    let stale = Memo::new(move |_| shown.get().is_some_and(|shown| shown.stale));
    let digits = Memo::new(move |_| number().map(|number| number::format(number, decimals)));
    let extremes = Memo::new(move |_| {
        let [min, max] = shown.get()?.extremes?.map(|end| number::format(end, decimals));
        (min != max).then(|| t!("recording-extremes", min, max))
    });
    let remark = Memo::new(move |_| match shown.get()? {
        LatestValue { value: Err(absence), .. } => Some(describe::absence(absence)),
        LatestValue { stale, .. } => stale.then(|| t!("absence-stale").into()),
    });
    view! {
        <div class="tile">
            <dt>{describe::reading(reading)}</dt>
            <dd
                data-reading=reading.name()
                data-value=move || number().map(|number| number.to_string())
                data-stale=move || stale.get().then_some("")
            >
                <span class="digits">{move || digits.get().unwrap_or_else(|| "–".into())}</span>
                <span class="unit">
                    {move || digits.read().is_some().then(|| number::unit(reading.into()))}
                </span>
                <span class="remark">{remark}</span>
            </dd>
            {values
                .has_extremes
                .then(|| {
                    view! {
                        <dd class="extremes" title=t!("recording-extremes-meaning")>
                            {extremes}
                        </dd>
                    }
                })}
        </div>
    }
}
