//! Charts as SVG, so that a report needs no script.

use std::time::Duration;

use maud::{Markup, html};
use motorbench_link::{Address, Instant, PortId, Reading};
use motorbench_recording::{History, Recording, Source, Span};
use motorbench_text::{describe, number, t};

use crate::utc;

const CHARTED: [Reading; 7] = {
    use Reading::{CurrentQ, Position, Speed, Step, Temperature, Torque, Voltage};
    [Speed, Step, Position, Torque, Voltage, CurrentQ, Temperature]
};
const COLUMNS: usize = 300;
const FAULTS_MARKED: usize = 300;

/// The main readings of one controller, with a line at each of its faults.
pub(super) fn chart(
    recording: &Recording,
    history: &History,
    (port, address): (PortId, Address),
    span: Span,
) -> Markup {
    let x = |at: Instant| {
        at.since(span.from).div_duration_f64(span.length().max(Duration::from_millis(1)))
            * COLUMNS as f64
    };
    let faults = recording.marks.iter().filter(|mark| {
        mark.raised_fault().is_some()
            && (mark.port, mark.note.address()) == (port, Some(address))
            && span.contains(mark.at)
    });
    let faults: String =
        faults.take(FAULTS_MARKED).map(|mark| format!("M{:.1} 0V100", x(mark.at))).collect();
    let lane = |reading: Reading| {
        let points = history.points(Source { port, address, reading }, span, COLUMNS);
        let values = || points.iter().copied().filter(|point| point.is_finite());
        let min = values().reduce(f64::min)?;
        let max = values().reduce(f64::max)?;
        let mut path = String::new();
        let mut pen = 'M';
        for (index, point) in points.iter().enumerate().filter(|(_, point)| !point.is_infinite()) {
            if point.is_finite() {
                let y = if max > min { 95.0 - 90.0 * (point - min) / (max - min) } else { 50.0 };
                path += &format!("{pen}{} {y:.0}", index / 3);
            }
            pen = if point.is_nan() { 'M' } else { 'L' };
        }
        let [min, max] = [min, max].map(|end| describe::value(reading, Ok(end)));
        Some(html! {
            figure {
                figcaption { (t!("report-lane", reading = describe::reading(reading), min, max)) }
                svg viewBox={ "0 0 " (COLUMNS) " 100" } preserveAspectRatio="none" {
                    path.fault d=(faults) {}
                    path d=(path) {}
                }
            }
        })
    };
    let title = t!(
        "report-chart",
        place = describe::place(recording, port, Some(address)),
        seconds = number::format(span.length().as_secs_f64(), 1)
    );
    let times = [0.0, 0.5, 1.0].map(|share| span.from.shifted(share * span.length().as_secs_f64()));
    html! {
        div.lanes {
            p { (title) }
            @for lane in CHARTED.into_iter().filter_map(lane) { (lane) }
            p.times { @for at in times { span { (utc(recording.wall_ms(at))) } } }
        }
    }
}
