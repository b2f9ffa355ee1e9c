use js_sys::{Array, Float64Array};
use leptos::html::Div;
use leptos::prelude::*;
use motorbench_link::Reading;
use motorbench_recording::{Recording, Source};
use motorbench_text::{describe, number, t};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::marks::{PlotMark, marks};
use crate::page::state::{ChartRange, Timeline};
use crate::page::widgets::Checkbox;

const USUAL: [Reading; 4] = [Reading::Speed, Reading::Step, Reading::Voltage, Reading::CurrentQ];
const USUAL_COUNT: usize = 6;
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
    time: &'static str,
    from: f64,
    to: f64,
}

#[derive(Serialize)]
struct Trace {
    label: String,
    unit: &'static str,
    decimals: usize,
}

fn label(recording: &Recording, source: Source, is_alone: bool) -> String {
    let reading = describe::reading(source.reading);
    if is_alone {
        reading.into()
    } else {
        format!("{}: {reading}", describe::place(recording, source.port, Some(source.address)))
    }
}

#[component]
pub fn Charts(timeline: Timeline) -> impl IntoView {
    let cursor = timeline.cursor;
    let available = Memo::new(move |_| timeline.watch(|recording| recording.whole.sources()));
    let is_alone = Memo::new(move |_| {
        available
            .read()
            .windows(2)
            .all(|pair| (pair[0].port, pair[0].address) == (pair[1].port, pair[1].address))
    });
    let picked = RwSignal::new(None::<Vec<Source>>);
    let sources = Memo::new(move |_| {
        let usual = || {
            available
                .get()
                .into_iter()
                .filter(|source| USUAL.contains(&source.reading))
                .take(USUAL_COUNT)
                .collect()
        };
        picked.get().unwrap_or_else(usual)
    });
    let visible = Memo::new(move |_| timeline.visible());
    let traces = Memo::new(move |_| timeline.points(visible.get(), &sources.get(), COLUMNS));

    let host = NodeRef::<Div>::new();
    let plot = StoredValue::new_local(None::<Plot>);
    on_cleanup(move || {
        plot.try_with_value(|plot| plot.as_ref().map(Plot::destroy));
    });
    Effect::new(move || {
        let (span, sources, cursor_at) =
            (visible.get(), sources.get(), cursor.map(|cursor| cursor.get()));
        let Some(host) = host.get().filter(|_| !document().hidden()) else { return };
        let description = timeline.peek(|recording| {
            let trace = |source: &Source| Trace {
                label: label(recording, *source, is_alone.get()),
                unit: number::unit(source.reading.into()),
                decimals: source.reading.decimals().max(1),
            };
            let (from, traces) = (
                recording.wall_ms(span.from) / 1000.0,
                sources.iter().map(trace).collect::<Vec<_>>(),
            );
            let to = from + span.length().as_secs_f64().max(1e-3);
            serde_json::to_string(&Picture {
                traces,
                marks: marks(recording, span, cursor_at),
                time: t!("chart-time"),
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

    let step = move |label: &'static str, from: f64, to: f64| {
        let reframe = move |_| timeline.reframe(from, to);
        view! { <button on:click=reframe>{label}</button> }
    };
    let is_paused = move || matches!(timeline.range.get(), ChartRange::Fixed(_));
    let pause = move |_| {
        let span = visible.get_untracked();
        timeline.range.set(if untrack(is_paused) {
            ChartRange::Following(span.length())
        } else {
            ChartRange::Fixed(span)
        });
    };
    let switch = move |source: Source| {
        let pick = move |on: bool| {
            let others = sources.get_untracked().into_iter().filter(|other| *other != source);
            picked.set(Some(others.chain(on.then_some(source)).collect()));
        };
        let label =
            timeline.peek(|recording| label(recording, source, is_alone.get())).unwrap_or_default();
        view! {
            <Checkbox
                label
                checked=Memo::new(move |_| sources.read().contains(&source))
                on_change=pick
            />
        }
    };
    view! {
        <section class="card charts" aria-label=t!("recording-charts")>
            <div class="plot" node_ref=host />
            <div class="toolbar">
                {cursor
                    .is_none()
                    .then(|| {
                        view! {
                            <button aria-pressed=move || is_paused().to_string() on:click=pause>
                                {t!("chart-pause")}
                            </button>
                        }
                    })} {step(t!("chart-zoom-in"), 0.25, 0.75)}
                {step(t!("chart-zoom-out"), -0.5, 1.5)} {step(t!("chart-earlier"), -0.5, 0.5)}
                {step(t!("chart-later"), 0.5, 1.5)}
                <button on:click=move |_| {
                    timeline.range.set(ChartRange::Whole)
                }>{t!("chart-whole")}</button> <p class="hint">{t!("chart-hint")}</p>
            </div>
            <details>
                <summary>{t!("chart-choose")}</summary>
                <div class="tiles wide">
                    {move || available.get().into_iter().map(switch).collect_view()}
                </div>
            </details>
        </section>
    }
}
