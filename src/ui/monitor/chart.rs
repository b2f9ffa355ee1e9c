use motorbench::trend::{HEIGHT, SPAN, WIDTH};
use motorbench::{describe, number, text};
use motorbench_link::{Address, Instant, Reading};

use crate::ui::lean::prelude::*;
use crate::ui::model::Connection;

/// The recent course of some readings, each in a lane with its own axis.
#[component]
pub fn Chart(
    connection: Connection,
    #[prop(optional)] address: Address,
    readings: &'static [Reading],
) -> AnyView {
    // The clock in steps of several columns, because drawing takes processor time from the ports.
    let now = Memo::new(move || {
        let step = if connection.is_hurried() { 5 } else { 2 } * SPAN / WIDTH;
        Instant::ORIGIN
            + step
                * connection.now.get().since(Instant::ORIGIN).div_duration_f64(step).ceil() as u32
    });
    let lane = move |&reading: &Reading| {
        let least_span = 20.0 / 10_f64.powi(reading.decimals() as i32);
        let drawing = Memo::new(move || {
            let now = now.get();
            (!document().hidden()).then(|| {
                connection.with_trend(address, reading, |trend| trend.draw(now, least_span))
            })?
        });
        let axis =
            Memo::new(move || drawing.read().as_ref().map(|drawing| [drawing.top, drawing.bottom]));
        let end = move |index: usize| {
            move || axis.get().map(|ends| number::format(ends[index], reading.decimals()))
        };
        view! {
            <div class="lane">
                <span class="name">{describe::reading(reading)} " " <span class="unit">{text::unit(reading.unit())}</span></span>
                <span class="axis"><span>{end(0)}</span><span>{end(1)}</span></span>
                <svg viewBox=format!("0 0 {WIDTH} {HEIGHT}") preserveAspectRatio="none">
                    <path d=move || drawing.get().map(|drawing| drawing.path) />
                </svg>
            </div>
        }
    };
    view! {
        <div class="chart" role="img" aria-label=text::chart::title(SPAN.as_secs())>
            {readings.iter().map(lane).collect::<Vec<_>>()}
            <p class="time"><span>{text::chart::ago(SPAN.as_secs())}</span><span>{text::chart::now()}</span></p>
        </div>
    }
}
