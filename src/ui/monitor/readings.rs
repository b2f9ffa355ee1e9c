use motorbench::{describe, number, text};
use motorbench_link::{Address, Reading};

use crate::ui::lean::prelude::*;
use crate::ui::model::{Connection, Shown};

/// A grid of live values. `class` sets their size: `large`, `small` or `compact`.
#[component]
pub fn Readings(
    connection: Connection,
    #[prop(optional)] address: Address,
    readings: &'static [Reading],
    class: &'static str,
    /// For a small motor: speeds, currents and powers get one more decimal.
    #[prop(optional)]
    fine: bool,
) -> AnyView {
    let tile = move |&reading: &Reading| {
        let decimals =
            reading.decimals() + usize::from(fine && matches!(reading.unit(), "rpm" | "A" | "W"));
        view! { <Tile connection address reading decimals /> }
    };
    view! { <dl class=format!("readings {class}")>{readings.iter().map(tile).collect::<Vec<_>>()}</dl> }
}

#[component]
fn Tile(connection: Connection, address: Address, reading: Reading, decimals: usize) -> AnyView {
    let shown = Memo::new(move || connection.reading(address, reading));
    let number = move || shown.get()?.value.ok();
    let stale = Memo::new(move || shown.get().is_some_and(|shown| shown.stale));
    let digits = Memo::new(move || number().map(|number| number::format(number, decimals)));
    let extremes = Memo::new(move || {
        let [min, max] = shown.get()?.extremes?.map(|end| number::format(end, decimals));
        (min != max).then(|| text::recording::extremes(min, max))
    });
    let remark = Memo::new(move || match shown.get()? {
        Shown { value: Err(absence), .. } => Some(describe::absence(absence)),
        Shown { stale, .. } => stale.then(|| text::absence::stale().into()),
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
                <span class="unit">{move || digits.read().is_some().then(|| text::unit(reading.unit()))}</span>
                <span class="remark">{remark}</span>
            </dd>
            {(!connection.is_replay).then(|| view! { <dd class="extremes" title=text::recording::extremes_meaning()>{extremes}</dd> })}
        </div>
    }
}
