//! The support report: one HTML file that also holds the recording.

mod chart;
mod embedding;
mod excerpt;
mod faults;
mod findings;

use chart::chart;
pub use embedding::{LARGEST_FILE, is_report, recording_in};
pub use excerpt::Excerpt;
use faults::first_occurrences;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use motorbench_link::{PortId, Unit};
use motorbench_recording::{FileError, Note, PortLog, Recording, Span};
use motorbench_text::describe;
use motorbench_text::units::unconverted;
use motorbench_text::{Language, number, t};

use crate::utc;

const EVENTS_SHOWN: usize = 300;
/// The page shows the same, so the preview looks like the file.
const STYLE: &str = include_str!("report.css");

/// Everything but the user's note and the recording, the most important first. `held` is the
/// recording's [`Excerpt`], and `browser` is empty where there is none.
pub fn findings(recording: &Recording, held: &Recording, version: &str, browser: &str) -> String {
    let ports = || recording.ports.iter().map(|(port, log)| (PortId(*port), log));
    let span = recording.span.unwrap_or_default();
    let sections = unconverted(|| {
        html! {
            (findings::section(recording))
            h2 { (t!("report-devices")) }
            @for (port, log) in ports() { (settings(recording, port, log)) }
            h2 { (t!("report-charts")) }
            @for (port, log) in ports() {
                @for state in log.note.controllers.iter() {
                    (chart(recording, &recording.whole, (port, state.address), span))
                }
            }
            (first_occurrences(recording, held))
            (timeline(recording))
            h2 { (t!("report-details")) }
            table {
                (row(t!("report-period"), &period(recording, span)))
                (row(t!("report-app"), version))
                @if !browser.is_empty() { (row(t!("report-browser"), browser)) }
            }
            @for (port, log) in ports() { (line(recording, port, log)) }
        }
    });
    sections.into()
}

fn row(heading: &str, text: &str) -> Markup {
    html! { tr { th { (heading) } td { (text) } } }
}

fn period(recording: &Recording, span: Span) -> String {
    let [from, to] = [span.from, span.to].map(|at| utc(recording.wall_ms(at)));
    t!("report-from-to", from, to)
}

fn settings(recording: &Recording, port: PortId, log: &PortLog) -> Markup {
    let note = &log.note;
    let adapter = describe::adapter(note.adapter, log.number);
    html! {
        h3 { (describe::place(recording, port, None)) }
        table {
            (row(t!("report-adapter"), if note.demo { t!("demo-lead") } else { &adapter }))
            @for (name, value) in describe::port_settings(note) { (row(name, &value)) }
            @for ((id, register), value) in log.registers.iter() {
                @let [owner, name, value] = describe::register(*id, *register, Some(*value));
                (row(&format!("{owner}: {name}"), &value))
            }
        }
    }
}

fn line(recording: &Recording, port: PortId, log: &PortLog) -> Markup {
    let rate = log.note.rate.get();
    let rate = rate.map_or_else(|| t!("line-rate-max").into(), |rate| rate.to_string());
    let health = log.note.health;
    let figure =
        |figure: Option<f64>| figure.map_or_else(|| "–".into(), |figure| number::format(figure, 1));
    let round_trip = number::with_unit(&figure(health.round_trip_ms), Unit::Millisecond);
    html! {
        h3 { (describe::place(recording, port, None)) }
        table {
            (row(t!("line-rate"), &rate))
            (row(t!("line-polls"), &figure(health.polls_per_second)))
            (row(t!("line-round-trip"), &round_trip))
            (row(t!("line-timeouts"), &health.timeouts.to_string()))
            (row(t!("line-damaged"), &health.damaged.to_string()))
            (row(t!("line-nacks"), &health.nacks.to_string()))
        }
    }
}

fn timeline(recording: &Recording) -> Markup {
    let events: Vec<_> =
        recording.marks.iter().filter(|mark| matches!(mark.note, Note::Event { .. })).collect();
    let left_out = events.len().saturating_sub(EVENTS_SHOWN);
    html! {
        h2 { (t!("report-timeline")) }
        @if left_out > 0 { p { (t!("report-left-out", count = left_out)) } }
        table {
            @for mark in &events[left_out..] {
                tr {
                    th { (utc(recording.wall_ms(mark.at))) }
                    td { (describe::place(recording, mark.port, mark.note.address())) }
                    td { (describe::note(&mark.note).0) }
                }
            }
        }
    }
}

pub fn introduction(note: &str) -> String {
    html! { h1 { (t!("report-title")) } p.said { (note) } }.into()
}

/// Says how much of the recording the file holds.
fn holdings(held: &Recording) -> Markup {
    let size = held.file().len().div_ceil(1024);
    html! {
        h2 { (t!("report-recording")) }
        @if held.gaps.is_empty() {
            p { (t!("report-holds-all", size)) }
        } @else {
            p { (t!("report-holds-part", size)) }
            ul { @for span in held.covered() { li { (period(held, span)) } } }
        }
        p { (t!("report-how-to-open")) }
    }
}

/// The whole file, in parts. `held` is the recording's [`Excerpt`], and `findings` is the markup
/// that [`findings()`] returned.
pub fn file<'a>(held: &'a Recording, findings: &str) -> impl Iterator<Item = String> + use<'a> {
    let page = html! {
        (DOCTYPE)
        html lang=(Language::current().tag()) {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'";
                title { (t!("report-title")) }
                style { (PreEscaped(STYLE)) }
            }
            body.report {
                (PreEscaped(introduction(&held.remarks.note)))
                (PreEscaped(findings))
                (holdings(held))
            }
        }
        "\n"
    };
    embedding::embed(page.into(), held.file())
}

/// The whole file, of a recording that is all in memory.
pub fn of(recording: &Recording, version: &str) -> Result<String, FileError> {
    let mut excerpt = Excerpt::new(recording);
    recording.pieces().for_each(|piece| excerpt.take(piece));
    let mut held = Recording::open(excerpt.finish())?;
    while held.advance() {}
    Ok(file(&held, &findings(recording, &held, version, "")).collect())
}
