use std::time::Duration;

use leptos::prelude::*;
use motorbench_link::{Address, Instant, Reading};
use motorbench_recording::{Source, Span};
use motorbench_text::{describe, number, t};

use crate::page::state::Connection;
use crate::page::widgets::Lane;

const SHOWN: Duration = Duration::from_secs(30);
const COLUMNS: u32 = 300;

/// The recent course of some readings, each in a lane with its own axis.
#[component]
pub fn Lanes(
    connection: Connection,
    #[prop(optional)] address: Address,
    readings: &'static [Reading],
) -> impl IntoView {
    let Connection { port, setup, values, timeline, .. } = connection;
    // It moves in steps of several columns, because drawing takes processor time from the ports.
    let span = Memo::new(move |_| {
        let step = if setup.is_hurried() { 5 } else { 2 } * SHOWN / COLUMNS;
        let steps = values.now.get().since(Instant::ORIGIN).div_duration_f64(step).ceil() as u32;
        let to = Instant::ORIGIN + step * steps;
        Span { from: to.shifted(-SHOWN.as_secs_f64()), to }
    });
    // The clock may have started less than that long ago.
    let filled = Memo::new(move |_| span.get().length().div_duration_f64(SHOWN));
    let sources: Vec<_> =
        readings.iter().map(|&reading| Source { port: port.id, address, reading }).collect();
    let traces = Memo::new(move |_| {
        let (span, columns) = (span.get(), (filled.get() * f64::from(COLUMNS)).round() as usize);
        if document().hidden() {
            Vec::new()
        } else {
            timeline.points(span, &sources, columns.max(1))
        }
    });
    let lane = move |(index, &reading): (usize, &Reading)| {
        view! {
            <Lane
                name=describe::reading(reading)
                unit=number::unit(reading.into())
                points=Signal::derive(move || traces.read().get(index).cloned().unwrap_or_default())
                filled
                least_span=20.0 / 10_f64.powi(reading.decimals() as i32)
            />
        }
    };
    view! {
        <div class="chart" role="img" aria-label=t!("chart-title", seconds = SHOWN.as_secs())>
            {readings.iter().enumerate().map(lane).collect_view()}
            <p class="time">
                <span>{t!("chart-ago", seconds = SHOWN.as_secs())}</span>
                <span>{t!("chart-now")}</span>
            </p>
        </div>
    }
}
