//! Counts the replies that are damaged or lost on a line that otherwise works.

use std::time::Duration;

use motorbench_link::Instant;

use super::log::Log;
use super::{Cause, Evidence, Finding};

/// Errors that lie further apart belong to different bursts.
const PAUSE: Duration = Duration::from_secs(30);
/// Fewer errors, or a smaller share of the requests, happen on any line.
const LEAST_ERRORS: u32 = 5;
const LEAST_SHARE: f64 = 0.01;

#[derive(Default)]
struct Burst {
    began: Instant,
    until: Instant,
    /// The count of requests before its first error, and with its last.
    requests: [u64; 2],
    damaged: u32,
    missing: u32,
    had_error_at_rest: bool,
}

#[derive(Default)]
pub(super) struct LineWatch {
    requests: u64,
    requests_at_rest: u64,
    burst: Option<Burst>,
}

impl LineWatch {
    pub fn count_request(&mut self, is_loaded: bool) {
        self.requests += 1;
        self.requests_at_rest += u64::from(!is_loaded);
    }

    #[cold]
    pub fn take_errors(
        &mut self,
        at: Instant,
        [damaged, missing]: [u32; 2],
        is_loaded: bool,
        log: &mut Log,
    ) {
        if self.burst.as_ref().is_some_and(|burst| at.since(burst.until) > PAUSE) {
            log.extend(self.pending());
            self.burst = None;
        }
        let before = self.requests.saturating_sub(u64::from(missing) + 1);
        let burst = self.burst.get_or_insert(Burst {
            began: at,
            requests: [before; 2],
            ..Burst::default()
        });
        (burst.until, burst.requests[1]) = (at, self.requests);
        burst.damaged = burst.damaged.saturating_add(damaged);
        burst.missing = burst.missing.saturating_add(missing);
        burst.had_error_at_rest |= !is_loaded;
    }

    pub fn pending(&self) -> Option<Finding> {
        let burst @ &Burst { damaged, missing, until, .. } = self.burst.as_ref()?;
        let errors = damaged.saturating_add(missing);
        let requests = u32::try_from(burst.requests[1] - burst.requests[0]).unwrap_or(u32::MAX);
        let share = f64::from(errors) / f64::from(requests);
        // At the same share, the requests without load would have had errors too.
        let needs_load =
            !burst.had_error_at_rest && self.requests_at_rest as f64 * share >= LEAST_ERRORS.into();
        let evidence = Evidence::LineErrors { requests, damaged, missing, until, needs_load };
        (errors >= LEAST_ERRORS && share >= LEAST_SHARE)
            .then(|| Finding::new(burst.began, Cause::LineErrors, evidence))
    }
}
