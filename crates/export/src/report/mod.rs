//! The support report: one HTML file that also holds the recording.

mod chart;
mod embedding;
mod excerpt;
mod faults;
mod findings;
mod html;

use chart::chart;
pub use embedding::{LARGEST_FILE, is_report, recording_in};
pub use excerpt::Excerpt;
use faults::first_occurrences;
use html::{element, escape, table};
use motorbench_link::{PortId, Unit};
use motorbench_recording::{FileError, Mark, Note, PortLog, Recording, Span};
use motorbench_text::describe::{self, gim};
use motorbench_text::units::unconverted;
use motorbench_text::{Language, number, t};

use crate::utc;

const EVENTS_SHOWN: usize = 300;
const NOTE_OPENING: &str = "<p class=\"said\">";
/// The page shows the same, so the preview looks like the file.
const STYLE: &str = include_str!("report.css");

/// Everything but the user's note and the recording, the most important first. `held` is the
/// recording's [`Excerpt`], and `browser` is empty where there is none.
pub fn findings(recording: &Recording, held: &Recording, version: &str, browser: &str) -> String {
    let each_port = |part: fn(&Recording, PortId, &PortLog) -> String| {
        recording.ports.iter().map(|(port, log)| part(recording, PortId(*port), log)).collect()
    };
    unconverted(|| {
        [
            findings::section(recording),
            element("h2", t!("report-devices")),
            each_port(settings),
            element("h2", t!("report-charts")),
            each_port(overview),
            first_occurrences(recording, held),
            timeline(recording),
            element("h2", t!("report-details")),
            provenance(recording, version, browser),
            each_port(line),
        ]
        .concat()
    })
}

fn settings(recording: &Recording, port: PortId, log: &PortLog) -> String {
    let note = &log.note;
    let adapter = describe::adapter(note.adapter, log.number);
    let mut rows =
        vec![(t!("report-adapter"), if note.demo { t!("demo-lead").into() } else { adapter })];
    rows.extend(describe::port_settings(note));
    let registers = log.registers.iter().map(|((id, register), value)| {
        vec![
            format!("{}: {}", t!("gim-driver", id), gim::register(*register)),
            gim::register_value(*register, *value),
        ]
    });
    let rows = rows.into_iter().map(|(name, value)| vec![name.into(), value]).chain(registers);
    element("h3", &describe::place(recording, port, None)) + &table(rows)
}

fn overview(recording: &Recording, port: PortId, log: &PortLog) -> String {
    let (span, controllers) = (recording.span.unwrap_or_default(), log.note.controllers.iter());
    controllers
        .map(|state| chart(recording, &recording.whole, (port, state.address), span))
        .collect()
}

fn provenance(recording: &Recording, version: &str, browser: &str) -> String {
    let span = recording.span.unwrap_or_default();
    let [from, to] = [span.from, span.to].map(|at| utc(recording.wall_ms(at)));
    let mut rows = vec![
        vec![t!("report-period").into(), t!("report-from-to", from, to)],
        vec![t!("report-app").into(), version.into()],
    ];
    rows.extend((!browser.is_empty()).then(|| vec![t!("report-browser").into(), browser.into()]));
    table(rows)
}

fn line(recording: &Recording, port: PortId, log: &PortLog) -> String {
    let (rate, health) = (log.note.rate.get(), log.note.health);
    let figure =
        |figure: Option<f64>| figure.map_or_else(|| "–".into(), |figure| number::format(figure, 1));
    let round_trip = number::with_unit(&figure(health.round_trip_ms), Unit::Millisecond);
    let rows = [
        (t!("line-rate"), rate.map_or_else(|| t!("line-rate-max").into(), |rate| rate.to_string())),
        (t!("line-polls"), figure(health.polls_per_second)),
        (t!("line-round-trip"), round_trip),
        (t!("line-timeouts"), health.timeouts.to_string()),
        (t!("line-damaged"), health.damaged.to_string()),
        (t!("line-nacks"), health.nacks.to_string()),
    ];
    element("h3", &describe::place(recording, port, None))
        + &table(rows.map(|(name, value)| vec![name.into(), value]))
}

fn timeline(recording: &Recording) -> String {
    let events: Vec<_> =
        recording.marks.iter().filter(|mark| matches!(mark.note, Note::Event { .. })).collect();
    let left_out = events.len().saturating_sub(EVENTS_SHOWN);
    let row = |mark: &&Mark| {
        vec![
            utc(recording.wall_ms(mark.at)),
            describe::place(recording, mark.port, mark.note.address()),
            describe::note(&mark.note).0,
        ]
    };
    let remark = if left_out > 0 {
        element("p", &t!("report-left-out", count = left_out))
    } else {
        String::new()
    };
    [element("h2", t!("report-timeline")), remark, table(events[left_out..].iter().map(row))]
        .concat()
}

pub fn introduction(note: &str) -> String {
    format!("{}{NOTE_OPENING}{}</p>", element("h1", t!("report-title")), escape(note))
}

/// Says how much of the recording the file holds.
fn holdings(held: &Recording) -> String {
    let size = held.file().len().div_ceil(1024);
    let stretch = |span: Span| {
        let [from, to] = [span.from, span.to].map(|at| utc(held.wall_ms(at)));
        element("li", &t!("report-from-to", from, to))
    };
    let what = if held.gaps.is_empty() {
        element("p", &t!("report-holds-all", size))
    } else {
        let stretches: String = held.covered().into_iter().map(stretch).collect();
        format!("{}<ul>{stretches}</ul>", element("p", &t!("report-holds-part", size)))
    };
    [element("h2", t!("report-recording")), what, element("p", t!("report-how-to-open"))].concat()
}

/// The whole file, in parts. `held` is the recording's [`Excerpt`].
pub fn file<'a>(held: &'a Recording, findings: &str) -> impl Iterator<Item = String> + use<'a> {
    let text = format!(
        "<!doctype html>\n<html lang=\"{}\"><head><meta charset=\"utf-8\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\
         {}<style>{STYLE}</style></head>\n<body class=\"report\">{}{findings}{}\n",
        Language::current().tag(),
        element("title", t!("report-title")),
        introduction(&held.remarks.note),
        holdings(held),
    );
    [text].into_iter().chain(embedding::embed(held.file())).chain(["</body></html>\n".into()])
}

/// The whole file, of a recording that is all in memory.
pub fn of(recording: &Recording, version: &str) -> Result<String, FileError> {
    let mut excerpt = Excerpt::new(recording);
    recording.pieces().for_each(|piece| excerpt.take(piece));
    let mut held = Recording::open(excerpt.finish())?;
    while held.advance() {}
    Ok(file(&held, &findings(recording, &held, version, "")).collect())
}
