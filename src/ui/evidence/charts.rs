use js_sys::{Array, Float64Array};
use motorbench::describe::{self, Tone};
use motorbench::recording::{History, Mark, Note, Source, Span, Tape};
use motorbench::text::chart as t;
use motorbench_link::short;
use motorbench_link::{Instant, Notice, Reading};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Recording, Window};
use crate::ui::widgets::Checkbox;

const USUAL: [Reading; 4] = [Reading::Speed, Reading::Step, Reading::Voltage, Reading::CurrentQ];
const USUAL_COUNT: usize = 6;
const COLUMNS: usize = 500;
/// Up to this many bytes are decoded afresh for a closer look. Beyond, the overview is fine enough.
const DETAIL_BYTES: usize = 3 << 20;
const MARKS_SHOWN: usize = 200;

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

#[derive(Serialize)]
struct PlotMark {
    share: f64,
    label: String,
    tone: &'static str,
}

fn label(tape: &Tape, source: Source, is_alone: bool) -> String {
    let reading = describe::reading(source.reading);
    if is_alone {
        reading.into()
    } else {
        format!("{}: {reading}", describe::place(tape, source.port, Some(source.address)))
    }
}

/// Its label and colour, if it belongs on a chart.
fn marking(mark: &Mark) -> Option<(String, &'static str)> {
    Some(match &mark.note {
        Note::Setpoint { .. } => (describe::note(&mark.note).0, "muted"),
        Note::Event { notice: Notice::FaultRaised(fault), .. } => (
            fault.code.clone(),
            if describe::severity(fault.severity).1 == Tone::Danger { "danger" } else { "warning" },
        ),
        Note::Event { notice: Notice::GuardTripped(trip), .. } => (
            motorbench::text::guard::mark().into(),
            if trip.guard.stops { "danger" } else { "warning" },
        ),
        Note::Event { notice: Notice::RunStarted, .. } => {
            (motorbench::text::run::title().into(), "accent")
        }
        Note::Event { notice: Notice::Armed, .. } => (t::armed().into(), "warning"),
        Note::Event { notice: Notice::Stopping(_), .. } => (t::stop().into(), "text"),
        Note::Event { notice: Notice::FellSilent | Notice::PortLost, .. } => {
            (t::lost().into(), "danger")
        }
        _ => return None,
    })
}

fn marks(tape: &Tape, span: Span, cursor: Option<Instant>) -> Vec<PlotMark> {
    let share =
        |at: Instant| at.since(span.from).as_secs_f64() / span.length().as_secs_f64().max(1e-3);
    // When there are too many, setpoints give way first, and faults last.
    let rank = |mark: &Mark| {
        u8::from(mark.raised_fault().is_none())
            + u8::from(matches!(mark.note, Note::Setpoint { .. }))
    };
    let mut shown = Vec::new();
    for turn in 0..3 {
        let visible =
            tape.marks.iter().rev().filter(|mark| span.contains(mark.at) && rank(mark) == turn);
        let room = MARKS_SHOWN - shown.len();
        shown.extend(visible.filter_map(|mark| Some((mark.at, marking(mark)?))).take(room));
    }
    shown.extend(
        cursor
            .filter(|cursor| span.contains(*cursor))
            .map(|cursor| (cursor, (String::new(), "accent"))),
    );
    short::sort_by_key(&mut shown, |(at, _)| *at);
    shown
        .into_iter()
        .map(|(at, (label, tone))| PlotMark { share: share(at), label, tone })
        .collect()
}

fn points(tape: &Tape, span: Span, sources: &[Source]) -> Vec<Vec<f64>> {
    let is_recent = tape.span.is_some_and(|all| all.to.since(span.from) < History::RECENT);
    let recent = tape.recent.as_ref().filter(|_| is_recent);
    let is_kept = tape.kept_span().is_some_and(|kept| kept.from <= span.from);
    let is_close_up = recent.is_none()
        && tape.span != Some(span)
        && is_kept
        && tape.size_of(span) <= DETAIL_BYTES;
    let detail = is_close_up.then(|| tape.detail(span));
    let history = recent.or(detail.as_ref()).unwrap_or(&tape.whole);
    sources.iter().map(|source| history.points(*source, span, COLUMNS)).collect()
}

#[component]
pub fn Charts(recording: Recording) -> AnyView {
    let cursor = App::get().replay.get_untracked().map(|replay| replay.cursor);
    let available = Memo::new(move || recording.watch(|tape| tape.whole.sources()));
    let is_alone = Memo::new(move || {
        available
            .read()
            .windows(2)
            .all(|pair| (pair[0].port, pair[0].address) == (pair[1].port, pair[1].address))
    });
    let picked = RwSignal::new(None::<Vec<Source>>);
    let sources = Memo::new(move || {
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
    let visible = Memo::new(move || recording.visible());
    // A paused live chart need not follow the tape, but a replay's may be corrected.
    let traces = Memo::new(move || {
        let (span, sources) = (visible.get(), sources.get());
        let thin = |tape: &Tape| points(tape, span, &sources);
        if cursor.is_some() {
            recording.watch(thin)
        } else {
            recording.peek(thin).unwrap_or_default()
        }
    });

    let host = NodeRef::default();
    let plot = StoredValue::new(None::<Plot>);
    on_cleanup(move || {
        plot.try_read_value().into_iter().for_each(|plot| plot.iter().for_each(Plot::destroy))
    });
    Effect::new(move || {
        let (span, sources, cursor_at) =
            (visible.get(), sources.get(), cursor.map(|cursor| cursor.get()));
        let Some(host) = host.get().filter(|_| !document().hidden()) else { return };
        let description = recording.peek(|tape| {
            let trace = |source: &Source| Trace {
                label: label(tape, *source, is_alone.get()),
                unit: motorbench::text::unit(source.reading.unit()),
                decimals: source.reading.decimals().max(1),
            };
            let (from, traces) =
                (tape.wall_ms(span.from) / 1000.0, sources.iter().map(trace).collect::<Vec<_>>());
            let to = from + span.length().as_secs_f64().max(1e-3);
            serde_json::to_string(&Picture {
                traces,
                marks: marks(tape, span, cursor_at),
                time: t::time(),
                from,
                to,
            })
            .ok()
        });
        let points = traces.read().iter().map(|points| Float64Array::from(&points[..])).collect();
        let create = || {
            let on_window =
                Closure::<dyn Fn(f64, f64)>::new(move |from, to| recording.reframe(from, to));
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

    let step = move |label: &'static str, from: f64, to: f64| view! { <button on:click=move |_| recording.reframe(from, to)>{label}</button> };
    let is_paused = move || matches!(recording.window.get(), Window::Fixed(_));
    let pause = move |_| {
        let span = visible.get_untracked();
        recording.window.set(if untrack(is_paused) {
            Window::Following(span.length())
        } else {
            Window::Fixed(span)
        });
    };
    let switch = move |source: Source| {
        let pick = move |on: bool| {
            let others = sources.get_untracked().into_iter().filter(|other| *other != source);
            picked.set(Some(others.chain(on.then_some(source)).collect()));
        };
        let label = recording.peek(|tape| label(tape, source, is_alone.get())).unwrap_or_default();
        view! { <Checkbox label checked=Memo::new(move || sources.read().contains(&source)) on_change=pick /> }
    };
    view! {
        <section class="card charts" aria-label=motorbench::text::recording::charts()>
            <div class="plot" node_ref=host />
            <div class="toolbar">
                {cursor.is_none().then(|| view! { <button aria-pressed=move || is_paused().to_string() on:click=pause>{t::pause()}</button> })}
                {step(t::zoom_in(), 0.25, 0.75)}
                {step(t::zoom_out(), -0.5, 1.5)}
                {step(t::earlier(), -0.5, 0.5)}
                {step(t::later(), 0.5, 1.5)}
                <button on:click=move |_| recording.window.set(Window::Whole)>{t::whole()}</button>
                <p class="hint">{t::hint()}</p>
            </div>
            <details>
                <summary>{t::choose()}</summary>
                <div class="tiles wide">{move || available.get().into_iter().map(switch).collect::<Vec<_>>()}</div>
            </details>
        </section>
    }
}
