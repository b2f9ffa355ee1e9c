//! The support report: one HTML file that also holds the recording.

mod chart;
mod embedding;
mod faults;
mod html;

use chart::chart;
use embedding::RECORDING_LIMIT;
pub use embedding::recording_in;
use faults::first_occurrences;
use html::{element, escape, table};
use motorbench_link::{PortId, Unit};
use motorbench_recording::{Mark, Note, PortLog, Recording};
use motorbench_text::describe::{self, gim};
use motorbench_text::units::unconverted;
use motorbench_text::{Language, number, t};

use crate::utc;

const EVENTS_SHOWN: usize = 300;
/// The page shows the same, so the preview looks like the file.
const STYLE: &str = include_str!("report.css");

/// Everything but the user's note and the recording.
pub fn findings(recording: &Recording, version: &str, browser: &str) -> String {
    unconverted(|| write_findings(recording, version, browser))
}

fn write_findings(recording: &Recording, version: &str, browser: &str) -> String {
    let span = recording.span.unwrap_or_default();
    let size: usize = recording.tail(RECORDING_LIMIT).iter().map(|part| part.len()).sum();
    let is_whole = size >= recording.file().len() && !recording.is_trimmed;
    let kib = size.div_ceil(1024);
    let general = [
        vec![t!("report-app").into(), version.into()],
        vec![t!("report-browser").into(), browser.into()],
        vec![
            t!("report-period").into(),
            t!(
                "report-from-to",
                from = utc(recording.wall_ms(span.from)),
                to = utc(recording.wall_ms(span.to))
            ),
        ],
        vec![
            t!("report-recording").into(),
            if is_whole {
                t!("report-holds-all", size = kib)
            } else {
                t!("report-holds-end", size = kib)
            },
        ],
    ];
    let ports: String = recording
        .ports
        .iter()
        .map(|(port, log)| port_section(recording, PortId(*port), log))
        .collect();
    [table(general), ports, timeline(recording), first_occurrences(recording)].concat()
}

fn port_section(recording: &Recording, port: PortId, log: &PortLog) -> String {
    let (note, health) = (&log.note, log.note.health);
    let figure =
        |figure: Option<f64>| figure.map_or_else(|| "–".into(), |figure| number::format(figure, 1));
    let adapter = describe::adapter(note.adapter, log.number);
    let rate = note.rate.get().map_or_else(|| t!("line-rate-max").into(), |rate| rate.to_string());
    let mut rows = vec![
        (t!("report-adapter"), if note.demo { t!("demo-lead").into() } else { adapter }),
        (t!("line-rate"), rate),
    ];
    rows.extend(describe::port_settings(note));
    rows.extend([
        (t!("line-polls"), figure(health.polls_per_second)),
        (
            t!("line-round-trip"),
            number::with_unit(&figure(health.round_trip_ms), Unit::Millisecond),
        ),
        (t!("line-timeouts"), health.timeouts.to_string()),
        (t!("line-damaged"), health.damaged.to_string()),
        (t!("line-nacks"), health.nacks.to_string()),
    ]);
    let registers = log.registers.iter().map(|((id, register), value)| {
        vec![
            format!("{}: {}", t!("gim-driver", id), gim::register(*register)),
            gim::register_value(*register, *value),
        ]
    });
    let rows = rows.into_iter().map(|(name, value)| vec![name.into(), value]).chain(registers);
    let charts = note.controllers.iter().map(|state| {
        chart(
            recording,
            &recording.whole,
            (port, state.address),
            recording.span.unwrap_or_default(),
        )
    });
    [element("h2", &describe::place(recording, port, None)), table(rows), charts.collect()].concat()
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
    format!("{}<p class=\"said\">{}</p>", element("h1", t!("report-title")), escape(note))
}

/// `content` is the [`introduction`] and the [`findings`].
pub fn file(recording: &Recording, content: &str) -> String {
    let embedded = embedding::embed(recording);
    format!(
        "<!doctype html>\n<html lang=\"{}\"><head><meta charset=\"utf-8\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\
         {}<style>{STYLE}</style></head>\n<body class=\"report\">{content}{}\n{embedded}</body></html>\n",
        Language::current().tag(),
        element("title", t!("report-title")),
        element("p", t!("report-how-to-open")),
    )
}
