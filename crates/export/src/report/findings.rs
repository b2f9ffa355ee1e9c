//! The report's first section: what the recording shows.

use motorbench_recording::Recording;
use motorbench_text::describe::finding::{Summary, Wording};
use motorbench_text::t;

use super::html::{element, table};
use crate::time::utc_time_of_day;

pub(super) fn section(recording: &Recording) -> String {
    let summary = Summary::of(recording, &|at| utc_time_of_day(recording.wall_ms(at)));
    let remark = element("p", summary.verdict.unwrap_or(t!("finding-caveat")));
    let findings = summary.findings.into_iter().map(one).collect();
    let checked = summary.checked.into_iter().map(|(place, checked)| vec![place, checked]);
    let checked =
        element("h3", t!("finding-checked")) + &element("p", &summary.coverage) + &table(checked);
    [element("h2", t!("finding-title")), remark, findings, checked].concat()
}

fn one(Wording { finding, title, place, evidence, meaning, next_step, .. }: Wording) -> String {
    let rows = [
        vec![t!("finding-measured").into(), evidence],
        vec![t!("finding-meaning").into(), meaning],
        vec![t!("finding-next").into(), next_step],
    ];
    let heading = element("h3", &format!("{place}: {title}"));
    format!("<section data-finding=\"{}\">{heading}{}</section>", finding.cause.name(), table(rows))
}
