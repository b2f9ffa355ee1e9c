//! Findings in words: what was measured, what that usually means, and what to check next.

use motorbench_link::{Address, PortId};
use motorbench_recording::Recording;
use motorbench_recording::findings::{Cause, Checked, Evidence, Finding};

use super::evidence::{Clock, amps, celsius, measurements, volts};
use super::recording::coverage;
use super::{fault, place};
use crate::{lookup, t};

/// A recording's findings, as the page and the report show them.
#[derive(Clone, Default, PartialEq)]
pub struct Summary {
    pub findings: Vec<Wording>,
    /// What stands in their place if there are none.
    pub verdict: Option<&'static str>,
    /// Which times were looked at, and which the recording lacks.
    pub coverage: String,
    /// For each controller, its name and what was looked at.
    pub checked: Vec<(String, String)>,
}

#[derive(Clone, PartialEq)]
pub struct Wording {
    pub finding: Finding,
    pub title: String,
    pub place: String,
    pub evidence: String,
    pub meaning: String,
    pub next_step: String,
}

impl Summary {
    pub fn of(recording: &Recording, clock: Clock) -> Self {
        let controllers = recording.findings.checked();
        let word = |finding: Finding| {
            let own = controllers.iter().find(|(port, address, _)| {
                (*port, Some(*address)) == (finding.port, finding.address)
            });
            Wording {
                title: title(&finding),
                place: place(recording, finding.port, finding.address),
                evidence: evidence(&finding, own.map(|(.., checked)| *checked), clock),
                meaning: meaning(&finding),
                next_step: next_step(&finding),
                finding,
            }
        };
        let findings: Vec<_> = recording.findings.list().into_iter().map(word).collect();
        let verdict = match controllers.is_empty() {
            true => t!("finding-no-device"),
            false if !recording.gaps.is_empty() => t!("finding-none-in-part"),
            false => t!("finding-none"),
        };
        let name = |&(port, address, all): &(PortId, Address, Checked)| {
            (place(recording, port, Some(address)), checked(all))
        };
        Self {
            verdict: findings.is_empty().then_some(verdict),
            coverage: coverage(recording, clock),
            checked: controllers.iter().map(name).collect(),
            findings,
        }
    }
}

/// `part` is `title`, `meaning`, `rival` or `check`.
fn about(cause: Cause, part: &str) -> &'static str {
    lookup(&format!("cause-{}.{part}", cause.name())).unwrap_or_default()
}

/// The catalogue's words on a fault, where the readings add nothing to them.
fn own_words(finding: &Finding, part: &str, fault_part: &str) -> &'static str {
    match &finding.fault {
        Some(only) if finding.cause == Cause::OtherFault => fault(only, fault_part),
        _ => about(finding.cause, part),
    }
}

fn title(finding: &Finding) -> String {
    let first = own_words(finding, "title", "title");
    match finding.rival {
        Some(rival) => t!("finding-either", first, second = about(rival, "rival")),
        None => first.into(),
    }
}

fn meaning(finding: &Finding) -> String {
    let likelier = own_words(finding, "meaning", "cause");
    match finding.rival {
        Some(rival) => t!("finding-fits-both", likelier, rival = about(rival, "rival")),
        None => likelier.into(),
    }
}

fn next_step(finding: &Finding) -> String {
    let rival = finding.rival.map_or("", |rival| about(rival, "check"));
    format!("{} {rival}", own_words(finding, "check", "remedy")).trim_end().into()
}

/// `checked` is of the finding's controller.
fn evidence(finding: &Finding, checked: Option<Checked>, clock: Clock) -> String {
    let mut sentences = Vec::new();
    measurements(finding, clock, &mut sentences);
    if let Some(reported) = &finding.fault {
        let (title, code) = (fault(reported, "title"), &reported.code);
        sentences.push(t!("finding-fault", title, code));
    }
    if let Evidence::SupplyAtRest { worst, .. } | Evidence::SupplyUnderLoad { worst, .. } =
        finding.evidence
        && let (None, Some(checked)) = (worst.volts, checked)
    {
        if checked.lacks_voltage_class {
            sentences.push(t!("finding-no-voltage-class").into());
        } else if checked.was_rescaled {
            sentences.push(t!("finding-later-voltage-class").into());
        }
    }
    if finding.count > 1 {
        sentences.push(t!("finding-count", count = finding.count, time = clock(finding.latest)));
    }
    sentences.join(" ")
}

/// What was looked at on one controller, with the figures.
fn checked(checked: Checked) -> String {
    let supply = checked
        .volts
        .map(|[min, max]| t!("finding-checked-supply", min = volts(min), max = volts(max)));
    let parts = [
        supply.or(checked.lacks_voltage_class.then(|| t!("finding-no-voltage-class").into())),
        checked.peak_amps.map(|peak| t!("finding-checked-current", amps = amps(peak))),
        checked.hottest.map(|hottest| t!("finding-checked-heat", celsius = celsius(hottest))),
        checked.had_signal.then(|| t!("finding-checked-signal").into()),
        Some(t!("finding-checked-line", failures = checked.failures, requests = checked.requests)),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(" ")
}
