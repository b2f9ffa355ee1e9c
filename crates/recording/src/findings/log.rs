//! Keeps one finding for each cause, so that memory stays bounded.

use std::time::Duration;

use motorbench_link::Fault;

use super::{Cause, Evidence, Finding};

/// What comes back sooner than this is the same event.
const SAME_EVENT: Duration = Duration::from_secs(3);
/// A file can name any number of fault codes.
const FINDINGS_KEPT: usize = 40;

#[derive(Clone, Default)]
pub(super) struct Log(pub Vec<Finding>);

fn subject(finding: &Finding) -> (Cause, Option<&Fault>) {
    (finding.cause, finding.fault.as_ref().filter(|_| finding.cause == Cause::OtherFault))
}

/// Compares findings of one cause. What has not ended outweighs all that has.
fn extent(finding: &Finding) -> Option<f64> {
    match finding.evidence {
        Evidence::SupplyUnderLoad { worst, .. } | Evidence::SupplyAtRest { worst, .. } => {
            worst.volts.map(|volts| if finding.cause.is_undervoltage() { -volts } else { volts })
        }
        Evidence::Warming { to: celsius, .. } | Evidence::Hot { celsius, .. } => Some(celsius),
        Evidence::SignalGone { lasted, .. } | Evidence::Silence { lasted, .. } => {
            Some(lasted.map_or(f64::INFINITY, |lasted| lasted.as_secs_f64()))
        }
        Evidence::LineErrors { damaged, missing, .. } => {
            Some(damaged.saturating_add(missing).into())
        }
        _ => None,
    }
}

impl Log {
    pub fn add(&mut self, new: Finding) {
        let Some(known) = self.0.iter_mut().find(|known| subject(known) == subject(&new)) else {
            self.0.push(new);
            return self.0.truncate(FINDINGS_KEPT);
        };
        let is_separate = new.at.since(known.latest) >= SAME_EVENT;
        let count = known.count.saturating_add(is_separate.into());
        let latest = known.latest.max(new.at);
        let weight =
            |finding: &Finding| (finding.severity(), finding.rival.is_none(), extent(finding));
        if weight(&new) > weight(known) {
            *known = new;
        }
        known.count = count;
        known.latest = latest;
    }

    pub fn extend(&mut self, findings: impl IntoIterator<Item = Finding>) {
        findings.into_iter().for_each(|finding| self.add(finding));
    }
}

/// Keeps the gravest fault of an episode.
pub(super) fn keep_gravest(kept: &mut Option<Fault>, fault: &Fault) {
    if kept.as_ref().is_none_or(|kept| kept.severity < fault.severity) {
        *kept = Some(fault.clone());
    }
}
