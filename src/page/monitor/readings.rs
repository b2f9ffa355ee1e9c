use leptos::prelude::*;
use motorbench_link::{Reading, Unit};
use motorbench_text::units::Conversion;
use motorbench_text::{describe, number, t};

use crate::page::state::{Device, LatestValue};
use crate::page::widgets::DeviceTitle;

/// Where a family's readings go.
#[derive(Clone, Copy)]
pub struct ReadingSet {
    /// Always in view. The first also stands on the drive card.
    pub key: &'static [Reading],
    pub further: &'static [Reading],
    /// The chart opens with these.
    pub charted: &'static [Reading],
    /// For a small motor: speeds, currents and powers get one more decimal.
    pub fine: bool,
}

fn decimals(reading: Reading, fine: bool) -> usize {
    reading.decimals()
        + usize::from(fine && matches!(reading.unit(), Unit::Rpm | Unit::Ampere | Unit::Watt))
}

impl ReadingSet {
    /// This or else the first key reading, with its unit, unless it is stale.
    pub fn glance(self, device: Device, reading: Option<Reading>) -> Option<String> {
        let reading = reading.or(self.key.first().copied())?;
        let value = device.connection.values.live(device.address, reading)?;
        Some(Conversion::of(reading.unit()).amount(value, decimals(reading, self.fine)))
    }
}

/// A grid of live values. `class` sets their size: `large` or `small`.
#[component]
pub fn Readings(
    device: Device,
    readings: &'static [Reading],
    fine: bool,
    class: &'static str,
    /// It stands before the first label, to say whose readings these are.
    #[prop(optional)]
    owner: Option<Signal<Option<String>>>,
) -> impl IntoView {
    let tile = move |(index, &reading): (usize, &Reading)| {
        let owner = owner.filter(|_| index == 0);
        view! { <Tile device reading decimals=decimals(reading, fine) owner /> }
    };
    view! {
        <dl class=format!(
            "readings {class}",
        )>{readings.iter().enumerate().map(tile).collect_view()}</dl>
    }
}

#[component]
fn Tile(
    device: Device,
    reading: Reading,
    decimals: usize,
    owner: Option<Signal<Option<String>>>,
) -> impl IntoView {
    let owner = owner.map(|owner| {
        move || {
            owner.get().map(|owner| {
                view! {
                    <DeviceTitle title=format!("{owner}:") />
                    " "
                }
            })
        }
    });
    let (values, conversion) = (device.connection.values, Conversion::of(reading.unit()));
    let shown = Memo::new(move |_| values.latest(device.address, reading));
    let number = move || shown.get()?.value.ok();
    let stale = Memo::new(move |_| shown.get().is_some_and(|shown| shown.stale));
    let digits = Memo::new(move |_| number().map(|number| conversion.digits(number, decimals)));
    let extremes = Memo::new(move |_| {
        let [min, max] = shown.get()?.extremes?.map(|end| conversion.digits(end, decimals));
        (min != max).then(|| t!("recording-extremes", min, max))
    });
    let remark = Memo::new(move |_| match shown.get()? {
        LatestValue { value: Err(absence), .. } => Some(describe::absence(absence)),
        LatestValue { stale, .. } => stale.then(|| t!("absence-stale").into()),
    });
    view! {
        <div class="tile">
            <dt>{owner} <span>{describe::reading(reading)}</span></dt>
            <dd
                data-reading=reading.name()
                data-value=move || number().map(|number| number.to_string())
                data-stale=move || stale.get().then_some("")
            >
                <span class="digits">{move || digits.get().unwrap_or_else(|| "–".into())}</span>
                <span class="unit" class:raised=conversion.unit == Unit::Degree>
                    {move || digits.read().is_some().then(|| number::unit(conversion.unit))}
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
