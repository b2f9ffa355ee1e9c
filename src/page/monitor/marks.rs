//! The events that a chart marks.

use motorbench_link::{Instant, Notice};
use motorbench_recording::{Mark, Note, Recording, Source, Span};
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;
use serde::Serialize;

const MARKS_SHOWN: usize = 200;

#[derive(Serialize)]
pub struct PlotMark {
    share: f64,
    label: String,
    tone: &'static str,
}

/// Its label and colour, if it belongs on a chart.
fn marking(mark: &Mark) -> Option<(String, &'static str)> {
    Some(match &mark.note {
        Note::Setpoint { .. } => (describe::note(&mark.note).0, "muted"),
        Note::Event { notice: Notice::FaultRaised(fault), .. } => (
            fault.code.clone(),
            if describe::severity(fault.severity).1 == Tone::Danger { "danger" } else { "warning" },
        ),
        Note::Event { notice: Notice::GuardTripped(trip), .. } => {
            (t!("guard-mark").into(), if trip.guard.stops { "danger" } else { "warning" })
        }
        Note::Event { notice: Notice::RunStarted, .. } => (t!("run-title").into(), "accent"),
        Note::Event { notice: Notice::Armed, .. } => (t!("chart-armed").into(), "warning"),
        Note::Event { notice: Notice::Stopping(_), .. } => (t!("chart-stop").into(), "text"),
        Note::Event { notice: Notice::FellSilent | Notice::PortLost, .. } => {
            (t!("chart-lost").into(), "danger")
        }
        _ => return None,
    })
}

/// Those of the devices that `sources` come from.
pub fn marks(
    recording: &Recording,
    span: Span,
    sources: &[Source],
    cursor: Option<Instant>,
) -> Vec<PlotMark> {
    let is_charted = |mark: &Mark| {
        let address = mark.note.address();
        let is_own = |source: &Source| address.is_none_or(|address| address == source.address);
        sources.iter().any(|source| source.port == mark.port && is_own(source))
    };
    let share =
        |at: Instant| at.since(span.from).as_secs_f64() / span.length().as_secs_f64().max(1e-3);
    // When there are too many, setpoints give way first, and faults last.
    let rank = |mark: &Mark| {
        u8::from(mark.raised_fault().is_none())
            + u8::from(matches!(mark.note, Note::Setpoint { .. }))
    };
    let mut shown = Vec::new();
    for turn in 0..3 {
        let visible = recording
            .marks
            .iter()
            .rev()
            .filter(|mark| span.contains(mark.at) && rank(mark) == turn && is_charted(mark));
        let room = MARKS_SHOWN - shown.len();
        shown.extend(visible.filter_map(|mark| Some((mark.at, marking(mark)?))).take(room));
    }
    shown.extend(
        cursor
            .filter(|cursor| span.contains(*cursor))
            .map(|cursor| (cursor, (String::new(), "accent"))),
    );
    shown.sort_by_key(|(at, _)| *at);
    shown
        .into_iter()
        .map(|(at, (label, tone))| PlotMark { share: share(at), label, tone })
        .collect()
}
