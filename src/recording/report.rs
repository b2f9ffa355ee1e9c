//! The support report: one HTML file that also holds the recording.

use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use motorbench_link::short;
use motorbench_link::{Address, Family, Heard, Instant, PortId, Reading};

use super::csv::utc;
use super::{History, Mark, Moment, PortLog, Row, Said, Source, Span, Tape, traffic};
use crate::adapter::Adapter;
use crate::describe::{self, gim};
use crate::text::{self, line, report as t};
use crate::{encoding, number};

/// Mail takes little more. A longer recording loses its beginning.
pub const RECORDING_LIMIT: usize = 16 << 20;
const EVENTS_SHOWN: usize = 300;
const FAULTS_SHOWN: usize = 20;
const OPENING: &str = "<script type=\"application/x-motorbench-recording\">";
const CHARTED: [Reading; 5] =
    [Reading::Speed, Reading::Step, Reading::Voltage, Reading::CurrentQ, Reading::Temperature];
const COLUMNS: usize = 300;
/// The page shows the same, so the preview looks like the file.
const STYLE: &str = include_str!("../../style/report.css");

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn element(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", escape(text))
}

/// Each row's first cell is its heading.
fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let cell =
        |(index, text): (usize, &String)| element(if index == 0 { "th" } else { "td" }, text);
    let row = |cells: Vec<String>| {
        format!("<tr>{}</tr>", cells.iter().enumerate().map(cell).collect::<String>())
    };
    format!("<table>{}</table>", rows.into_iter().map(row).collect::<String>())
}

/// Everything but the user's note and the recording.
pub fn findings(tape: &Tape, browser: &str) -> String {
    let span = tape.span.unwrap_or_default();
    let size: usize = tape.tail(RECORDING_LIMIT).iter().map(|part| part.len()).sum();
    let is_whole = size >= tape.file().len() && !tape.is_trimmed;
    let kib = size.div_ceil(1024);
    let general = [
        vec![t::app().into(), crate::bridge::version()],
        vec![t::browser().into(), browser.into()],
        vec![
            t::period().into(),
            t::from_to(utc(tape.wall_ms(span.from)), utc(tape.wall_ms(span.to))),
        ],
        vec![t::recording().into(), if is_whole { t::holds_all(kib) } else { t::holds_end(kib) }],
    ];
    let ports: String =
        tape.ports.iter().map(|(port, log)| port_section(tape, PortId(*port), log)).collect();
    [table(general), ports, timeline(tape), first_occurrences(tape)].concat()
}

fn port_section(tape: &Tape, port: PortId, log: &PortLog) -> String {
    let (note, health) = (&log.note, log.note.health);
    let figure =
        |figure: Option<f64>| figure.map_or_else(|| "–".into(), |figure| number::format(figure, 1));
    let adapter = Adapter { key: 0, usb: note.adapter, ordinal: log.number }.name();
    let rate = note.rate.get().map_or_else(|| line::rate_max().into(), |rate| rate.to_string());
    let mut rows = vec![
        (t::adapter(), if note.demo { text::demo::lead().into() } else { adapter }),
        (line::rate(), rate),
    ];
    match note.device {
        Some(Family::Sls) => rows.push((
            text::sinus::voltage_class(),
            note.voltage_class.map_or_else(
                || "–".into(),
                |class| number::with_unit(&class.nominal().to_string(), "V"),
            ),
        )),
        Some(Family::Slr) => rows.extend([
            (text::slr::power_module(), describe::sensor(note.sensors.power_module)),
            (text::slr::external(), describe::sensor(note.sensors.external)),
        ]),
        Some(Family::Gim) => rows.push((text::gim::via(), gim::via(note.via).into())),
        _ => {}
    }
    rows.extend([
        (line::polls(), figure(health.polls_per_second)),
        (line::round_trip(), number::with_unit(&figure(health.round_trip_ms), "ms")),
        (line::timeouts(), health.timeouts.to_string()),
        (line::damaged(), health.damaged.to_string()),
        (line::nacks(), health.nacks.to_string()),
    ]);
    let registers = log.registers.iter().map(|((id, register), value)| {
        vec![
            format!("{}: {}", text::gim::driver(id), traffic::register(*register)),
            traffic::register_value(*register, *value),
        ]
    });
    let rows = rows.into_iter().map(|(name, value)| vec![name.into(), value]).chain(registers);
    let charts = note.controllers.iter().map(|state| {
        chart(tape, &tape.whole, (port, state.address), tape.span.unwrap_or_default())
    });
    [element("h2", &describe::place(tape, port, None)), table(rows), charts.collect()].concat()
}

/// The main readings of one controller, with a line at each of its faults.
fn chart(tape: &Tape, history: &History, (port, address): (PortId, Address), span: Span) -> String {
    let x = |at: Instant| {
        at.since(span.from).div_duration_f64(span.length().max(Duration::from_millis(1)))
            * COLUMNS as f64
    };
    let faults = tape.marks.iter().filter(|mark| {
        mark.raised_fault().is_some()
            && (mark.port, mark.note.address()) == (port, Some(address))
            && span.contains(mark.at)
    });
    let faults: String =
        faults.take(EVENTS_SHOWN).map(|mark| format!("M{:.1} 0V100", x(mark.at))).collect();
    let lane = |reading: Reading| {
        let points = history.points(Source { port, address, reading }, span, COLUMNS);
        let values = || points.iter().copied().filter(|point| point.is_finite());
        let (min, max) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
        let (mut path, mut pen) = (String::new(), 'M');
        for (index, point) in points.iter().enumerate().filter(|(_, point)| !point.is_infinite()) {
            if point.is_finite() {
                let y = if max > min { 95.0 - 90.0 * (point - min) / (max - min) } else { 50.0 };
                path += &format!("{pen}{} {y:.0}", index / 3);
            }
            pen = if point.is_nan() { 'M' } else { 'L' };
        }
        let [min, max] = [min, max].map(|end| traffic::value(reading, Ok(end)));
        Some(format!(
            "<figure>{}<svg viewBox=\"0 0 {COLUMNS} 100\" preserveAspectRatio=\"none\"><path class=\"fault\" d=\"{faults}\"/><path d=\"{path}\"/></svg></figure>",
            element("figcaption", &t::lane(describe::reading(reading), min, max))
        ))
    };
    let title = t::chart(
        describe::place(tape, port, Some(address)),
        number::format(span.length().as_secs_f64(), 1),
    );
    element("p", &title) + &CHARTED.into_iter().filter_map(lane).collect::<String>()
}

fn timeline(tape: &Tape) -> String {
    let events: Vec<_> =
        tape.marks.iter().filter(|mark| matches!(mark.note, super::Note::Event { .. })).collect();
    let left_out = events.len().saturating_sub(EVENTS_SHOWN);
    let row = |mark: &&Mark| {
        vec![
            utc(tape.wall_ms(mark.at)),
            describe::place(tape, mark.port, mark.note.address()),
            describe::note(&mark.note).0,
        ]
    };
    let remark = if left_out > 0 { element("p", &t::left_out(left_out)) } else { String::new() };
    [element("h2", t::timeline()), remark, table(events[left_out..].iter().map(row))].concat()
}

fn first_occurrences(tape: &Tape) -> String {
    let mut firsts = Vec::<&Mark>::new();
    for mark in tape.marks.iter().filter(|mark| mark.raised_fault().is_some()) {
        if firsts.len() < FAULTS_SHOWN
            && !firsts.iter().any(|first| (first.port, &first.note) == (mark.port, &mark.note))
        {
            firsts.push(mark);
        }
    }
    if firsts.is_empty() {
        return element("p", t::no_faults());
    }
    firsts.into_iter().filter_map(|mark| around(tape, mark)).collect()
}

fn around(tape: &Tape, mark: &Mark) -> Option<String> {
    const OFFSETS: [f64; 5] = [-2.0, -0.5, 0.0, 0.5, 2.0];
    let (fault, address) = (mark.raised_fault()?, mark.note.address()?);
    let span = Span { from: mark.at.shifted(-5.0), to: mark.at.shifted(3.0) };
    let mut cells = short::Map::<Reading, [String; OFFSETS.len()]>::default();
    tape.replay(span, &mut |moment| {
        let Moment::Row(
            Row {
                at,
                port,
                said: Said::Reply(Some(Heard::Readings { address: from, values, .. })),
                ..
            },
            expires,
        ) = moment
        else {
            return;
        };
        for (column, offset) in OFFSETS.into_iter().enumerate() {
            let is_current = Span { from: at, to: expires }.contains(mark.at.shifted(offset));
            for (reading, value) in
                values.iter().filter(|_| is_current && (port, from) == (mark.port, address))
            {
                cells.get_or_insert_with(*reading, Default::default)[column] =
                    traffic::value(*reading, *value);
            }
        }
    });
    let heading = [String::new()]
        .into_iter()
        .chain(OFFSETS.map(|offset| number::localise(format!("{offset:+} s"))))
        .collect();
    let rows = cells.iter().map(|(reading, cells)| {
        [describe::reading(*reading).into()].into_iter().chain(cells.clone()).collect()
    });
    let advice =
        format!("{} {}", describe::fault(fault, "cause"), describe::fault(fault, "remedy"));
    let title = t::first(describe::fault(fault, "title"), &fault.code, utc(tape.wall_ms(mark.at)));
    let chart = chart(tape, &tape.detail(span), (mark.port, address), span);
    Some(
        [
            element("h2", &title),
            element("p", &advice),
            chart,
            table([heading].into_iter().chain(rows)),
        ]
        .concat(),
    )
}

pub fn introduction(note: &str) -> String {
    format!("{}<p class=\"said\">{}</p>", element("h1", t::title()), escape(note))
}

/// `content` is the [`introduction`] and the [`findings`].
pub fn file(tape: &Tape, content: &str) -> String {
    let recording = BASE64.encode(tape.tail(RECORDING_LIMIT).concat());
    format!(
        "<!doctype html>\n<html lang=\"{}\"><head><meta charset=\"utf-8\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\
         {}<style>{STYLE}</style></head>\n<body class=\"report\">{content}{}\n{OPENING}{recording}</script></body></html>\n",
        text::Language::current().tag(),
        element("title", t::title()),
        element("p", t::how_to_open()),
    )
}

/// The recording inside a report, as far as it can be read. `None` if this is no report.
pub fn recording_in(file: &[u8]) -> Option<Vec<u8>> {
    // In UTF-16 it has twice the size.
    let html = encoding::decode(file.get(..file.len().min(4 * RECORDING_LIMIT))?);
    let (_, rest) = html.split_once(OPENING)?;
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/=".contains(byte);
    let mut digits: Vec<_> = rest.split('<').next()?.bytes().filter(is_digit).collect();
    digits.truncate(digits.len() / 4 * 4);
    // Group by group, so that damage in the middle spoils only its own chunk.
    Some(digits.chunks(4096).flat_map(|group| BASE64.decode(group).unwrap_or_default()).collect())
}
