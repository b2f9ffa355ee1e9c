//! Notices a controller that stops answering, and weighs a restart against a broken connection.

use std::time::Duration;

use motorbench_link::Instant;

use super::log::Log;
use super::{Cause, Evidence, Finding, OperatingPoint};

/// A controller is back within this time after a restart.
const LONGEST_BOOT: Duration = Duration::from_secs(3);
/// A silence that begins this soon after a reset was asked for.
const AFTER_RESET: Duration = Duration::from_secs(1);
/// In rpm. Below this, the speed shows nothing.
const LEAST_SPEED: f64 = 10.0;

#[derive(Clone, Copy)]
struct Silence {
    began: Instant,
    last_miss: Instant,
    misses: u32,
    ended: Option<Instant>,
    before: OperatingPoint,
    rpm_after: Option<f64>,
    was_alone: bool,
    /// The driver has concluded so from the readings that followed.
    is_restart: bool,
}

#[derive(Default)]
pub(super) struct SilenceWatch {
    running: Option<Silence>,
    /// The last one that has ended. What follows may still explain it.
    last: Option<Silence>,
    reset_at: Option<Instant>,
}

impl Silence {
    /// Otherwise a few replies were lost on the line.
    fn is_outage(&self) -> bool {
        let length = self.ended.unwrap_or(self.last_miss).since(self.began);
        let least = if self.misses > 2 && self.ended.is_some() { 400 } else { 900 };
        self.misses > 1 && length >= Duration::from_millis(least)
    }

    fn finding(&self) -> Finding {
        let Self { before, rpm_after, was_alone, .. } = *self;
        let lasted = self.ended.map(|ended| ended.since(self.began));
        let ran_on = before.rpm.zip(rpm_after).is_some_and(|(before, after)| {
            before.abs() >= LEAST_SPEED && (after / before - 1.0).abs() < 0.1
        });
        let (cause, rival) = match lasted {
            _ if self.is_restart => (Cause::Restart, None),
            Some(lasted) if ran_on => {
                (Cause::ConnectionLost, (lasted <= LONGEST_BOOT).then_some(Cause::Restart))
            }
            Some(lasted) if was_alone || lasted <= LONGEST_BOOT => {
                (Cause::Restart, Some(Cause::ConnectionLost))
            }
            Some(_) => (Cause::ConnectionLost, Some(Cause::Restart)),
            None => (Cause::ConnectionLost, None),
        };
        let evidence = Evidence::Silence { lasted, before, rpm_after, was_alone };
        Finding { rival, ..Finding::new(self.began, cause, evidence) }
    }
}

impl SilenceWatch {
    pub fn note_reset(&mut self, at: Instant) {
        self.reset_at = Some(at);
    }

    /// `line_answered_at` is when any controller on the line last answered.
    pub fn take_miss(&mut self, asked: Instant, before: OperatingPoint, line_answered_at: Instant) {
        let silence = self.running.get_or_insert(Silence {
            began: asked,
            last_miss: asked,
            misses: 0,
            ended: None,
            before,
            rpm_after: None,
            was_alone: false,
            is_restart: false,
        });
        silence.last_miss = asked;
        silence.misses = silence.misses.saturating_add(1);
        silence.was_alone |= line_answered_at.since(silence.began) > Duration::from_millis(300);
    }

    /// Returns how many replies before this one were lost on the line.
    pub fn take_answer(&mut self, at: Instant, log: &mut Log) -> u32 {
        let Some(silence) = &mut self.running else { return 0 };
        silence.ended = Some(at);
        let silence = *silence;
        self.running = None;
        if self.was_asked_for(&silence) {
            return 0;
        }
        if silence.is_outage() || !self.last.is_some_and(|last| is_recent_outage(&last, at)) {
            log.extend(self.last.replace(silence).and_then(reportable));
        }
        if silence.is_outage() { 0 } else { silence.misses }
    }

    pub fn take_speed(&mut self, rpm: f64) {
        if let Some(last) = &mut self.last {
            last.rpm_after.get_or_insert(rpm);
        }
    }

    /// The driver has disarmed, because the last silence was a restart.
    pub fn confirm_restart(&mut self) {
        self.last.iter_mut().for_each(|last| last.is_restart = true);
    }

    /// The controller is no longer expected at this address.
    pub fn forget(&mut self) {
        self.running = None;
    }

    fn was_asked_for(&self, silence: &Silence) -> bool {
        self.reset_at.is_some_and(|at| at <= silence.last_miss && silence.began <= at + AFTER_RESET)
    }

    pub fn pending(&self) -> impl Iterator<Item = Finding> {
        let running = self.running.filter(|silence| !self.was_asked_for(silence));
        self.last.into_iter().chain(running).filter_map(reportable)
    }
}

fn is_recent_outage(silence: &Silence, now: Instant) -> bool {
    silence.is_outage() && silence.ended.is_some_and(|ended| now.since(ended) < LONGEST_BOOT)
}

fn reportable(silence: Silence) -> Option<Finding> {
    (silence.is_restart || silence.is_outage()).then(|| silence.finding())
}
