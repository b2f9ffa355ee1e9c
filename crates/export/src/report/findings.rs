//! The report's first section: what the recording shows.

use maud::{Markup, html};
use motorbench_recording::Recording;
use motorbench_text::describe::finding::Summary;
use motorbench_text::t;

use super::row;
use crate::time::utc_time_of_day;

pub(super) fn section(recording: &Recording) -> Markup {
    let summary = Summary::of(recording, &|at| utc_time_of_day(recording.wall_ms(at)));
    html! {
        h2 { (t!("finding-title")) }
        p { (summary.verdict.unwrap_or(t!("finding-caveat"))) }
        @for wording in &summary.findings {
            section data-finding=(wording.finding.cause.name()) {
                h3 { (wording.place) ": " (wording.title) }
                table {
                    (row(t!("finding-measured"), &wording.evidence))
                    (row(t!("finding-meaning"), &wording.meaning))
                    (row(t!("finding-next"), &wording.next_step))
                }
            }
        }
        h3 { (t!("finding-checked")) }
        p { (summary.coverage) }
        table { @for (place, checked) in &summary.checked { (row(place, checked)) } }
    }
}
