//! The readings around the first occurrence of each fault.

use std::collections::BTreeMap;

use motorbench_link::{Heard, Reading};
use motorbench_recording::{Mark, Moment, Recording, Row, Said, Span};
use motorbench_text::{describe, number, t};

use super::chart::chart;
use super::html::{element, table};
use crate::utc;

const FAULTS_SHOWN: usize = 20;

/// `held` has the bytes from around the faults.
pub(super) fn first_occurrences(recording: &Recording, held: &Recording) -> String {
    if recording.first_faults().next().is_none() {
        let is_whole = recording.gaps.is_empty();
        return element(
            "p",
            if is_whole { t!("report-no-faults") } else { t!("report-no-faults-in-part") },
        );
    }
    let firsts = recording.first_faults().take(FAULTS_SHOWN);
    firsts.filter_map(|mark| around(recording, held, mark)).collect()
}

fn around(recording: &Recording, held: &Recording, mark: &Mark) -> Option<String> {
    const OFFSETS: [f64; 5] = [-2.0, -0.5, 0.0, 0.5, 2.0];
    let (fault, address) = (mark.raised_fault()?, mark.note.address()?);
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
    let heading = [String::new()]
        .into_iter()
        .chain(OFFSETS.map(|offset| number::localise(format!("{offset:+} s"))))
        .collect();
    let rows = cells.iter().map(|(reading, cells)| {
        [describe::reading(*reading).into()].into_iter().chain(cells.clone()).collect()
    });
    let advice =
        format!("{} {}", describe::fault(fault, "cause"), describe::fault(fault, "remedy"));
    let title = t!(
        "report-first",
        title = describe::fault(fault, "title"),
        code = &fault.code,
        time = utc(recording.wall_ms(mark.at))
    );
    let chart = chart(recording, &held.detail(span), (mark.port, address), span);
    Some(
        [
            element("h3", &title),
            element("p", &advice),
            chart,
            if cells.is_empty() { String::new() } else { table([heading].into_iter().chain(rows)) },
        ]
        .concat(),
    )
}
