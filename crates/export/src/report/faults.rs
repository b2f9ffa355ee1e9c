//! The readings around the first occurrence of each fault.

use std::collections::BTreeMap;

use maud::{Markup, html};
use motorbench_link::{Heard, Reading};
use motorbench_recording::{Mark, Moment, Recording, Row, Said, Span};
use motorbench_text::{describe, number, t};

use super::chart::chart;
use crate::utc;

const FAULTS_SHOWN: usize = 20;

/// `held` has the bytes from around the faults.
pub(super) fn first_occurrences(recording: &Recording, held: &Recording) -> Markup {
    let firsts = recording.first_faults().take(FAULTS_SHOWN);
    html! {
        @if recording.first_faults().next().is_some() {
            @for fault in firsts.filter_map(|mark| around(recording, held, mark)) { (fault) }
        } @else if recording.gaps.is_empty() {
            p { (t!("report-no-faults")) }
        } @else {
            p { (t!("report-no-faults-in-part")) }
        }
    }
}

fn around(recording: &Recording, held: &Recording, mark: &Mark) -> Option<Markup> {
    const OFFSETS: [f64; 5] = [-2.0, -0.5, 0.0, 0.5, 2.0];
    let fault = mark.raised_fault()?;
    let address = mark.note.address()?;
    let span = Span { from: mark.at.shifted(-5.0), to: mark.at.shifted(3.0) };
    let mut cells = BTreeMap::<Reading, [String; OFFSETS.len()]>::default();
    held.replay(span, &mut |moment| {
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
                cells.entry(*reading).or_default()[column] = describe::value(*reading, *value);
            }
        }
    });
    let title = t!(
        "report-first",
        title = describe::fault(fault, "title"),
        code = &fault.code,
        time = utc(recording.wall_ms(mark.at))
    );
    Some(html! {
        h3 { (title) }
        p { (describe::fault(fault, "cause")) " " (describe::fault(fault, "remedy")) }
        (chart(recording, &held.detail(span), (mark.port, address), span))
        @if !cells.is_empty() {
            table {
                tr {
                    th {}
                    @for offset in OFFSETS { td { (number::localise(format!("{offset:+} s"))) } }
                }
                @for (reading, values) in &cells {
                    tr {
                        th { (describe::reading(*reading)) }
                        @for value in values { td { (value) } }
                    }
                }
            }
        }
    })
}
