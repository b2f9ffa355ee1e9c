use js_sys::{Array, Float64Array};
use leptos::html::Div;
use leptos::prelude::*;
use motorbench_link::Reading;
use motorbench_recording::{Recording, Source};
use motorbench_text::units::Conversion;
use motorbench_text::{describe, number};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::marks::{PlotMark, marks};
use crate::page::state::{Device, Timeline};

const COLUMNS: usize = 500;

#[wasm_bindgen]
extern "C" {
    /// See `plot.js`.
    type Plot;
    #[wasm_bindgen(constructor)]
    fn new(host: &web_sys::Element, on_window: JsValue, on_pick: JsValue) -> Plot;
    #[wasm_bindgen(method)]
    fn draw(this: &Plot, description: &str, points: Array);
    #[wasm_bindgen(method)]
    fn destroy(this: &Plot);
}

#[derive(Serialize)]
struct Picture {
    traces: Vec<Trace>,
    marks: Vec<PlotMark>,
    from: f64,
    to: f64,
}

#[derive(Serialize)]
struct Trace {
    label: String,
    unit: &'static str,
    decimals: usize,
    /// Its lane spans at least this, so that noise on a steady value looks small.
    least_span: f64,
}

pub(super) fn sources_of(device: Device, readings: &[Reading]) -> Vec<Source> {
    let (port, address) = (device.connection.port.id, device.address);
    readings.iter().map(|&reading| Source { port, address, reading }).collect()
}

/// It names the device too, if `among` has readings of another.
fn label(recording: &Recording, source: Source, among: &[Source]) -> String {
    let reading = describe::reading(source.reading);
    if among.iter().all(|other| (other.port, other.address) == (source.port, source.address)) {
        reading.into()
    } else {
        format!("{}: {reading}", describe::place(recording, source.port, Some(source.address)))
    }
}

/// Some readings of one device, without buttons.
#[component]
pub fn DeviceChart(device: Device, readings: &'static [Reading]) -> impl IntoView {
    let sources = Memo::new(move |_| sources_of(device, readings));
    view! { <Chart timeline=device.connection.timeline sources /> }
}

/// Readings over time, in a lane for each unit.
#[component]
pub fn Chart(timeline: Timeline, sources: Memo<Vec<Source>>) -> impl IntoView {
    let cursor = timeline.cursor;
    let visible = Memo::new(move |_| timeline.visible());
    let traces = Memo::new(move |_| {
        let sources = sources.get();
        let mut traces = timeline.points(visible.get(), &sources, COLUMNS);
        for (points, source) in traces.iter_mut().zip(sources) {
            let conversion = Conversion::of(source.reading.unit());
            points.iter_mut().for_each(|point| *point = conversion.to_screen(*point));
        }
        traces
    });

    let host = NodeRef::<Div>::new();
    let plot = StoredValue::new_local(None::<Plot>);
    on_cleanup(move || {
        plot.try_with_value(|plot| plot.as_ref().map(Plot::destroy));
    });
    Effect::new(move || {
        let (span, sources, cursor_at) = (
            visible.get(),
            sources.get(),
            cursor.map(|cursor| cursor.get()).or(timeline.pointer.get()),
        );
        let Some(host) = host.get().filter(|_| !document().hidden()) else { return };
        let description = timeline.peek(|recording| {
            let trace = |source: &Source| {
                let conversion = Conversion::of(source.reading.unit());
                let decimals = conversion.decimals(source.reading.decimals());
                Trace {
                    label: label(recording, *source, &sources),
                    unit: number::unit(conversion.unit),
                    decimals: decimals.max(1),
                    least_span: 20.0 / 10_f64.powi(decimals as i32),
                }
            };
            let (from, traces) = (
                recording.wall_ms(span.from) / 1000.0,
                sources.iter().map(trace).collect::<Vec<_>>(),
            );
            let to = from + span.length().as_secs_f64().max(1e-3);
            serde_json::to_string(&Picture {
                traces,
                marks: marks(recording, span, &sources, cursor_at),
                from,
                to,
            })
            .ok()
        });
        let points = traces.read().iter().map(|points| Float64Array::from(&points[..])).collect();
        let create = || {
            let on_window =
                Closure::<dyn Fn(f64, f64)>::new(move |from, to| timeline.reframe(from, to));
            let on_pick = Closure::<dyn Fn(f64)>::new(move |share: f64| {
                let span = visible.get_untracked();
                cursor.iter().for_each(|cursor| {
                    cursor.set(span.from.shifted(share * span.length().as_secs_f64()))
                });
            });
            Plot::new(&host, on_window.into_js_value(), on_pick.into_js_value())
        };
        plot.write_value()
            .get_or_insert_with(create)
            .draw(&description.flatten().unwrap_or_default(), points);
    });

    view! { <div class="plot" node_ref=host /> }
}
