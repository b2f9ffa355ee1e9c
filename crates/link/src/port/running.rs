//! A run in progress, as far as it is on one port.

use std::time::Duration;

use super::track::Track;
use crate::driver::{Context, Driver};
use crate::run::{Demand, EndReason};
use crate::time::millis;
use crate::{Address, Instant, Notice, Refusal, StopReason};

/// After the way to the first pose, the joints come to stand for this long.
const SETTLING_TIME: Duration = millis(300);

/// What a run's parts on all ports have in common.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Timing {
    /// Tells the run from others that were started at the same moment.
    number: u32,
    lead_in: Duration,
    /// The plans' second 0.
    origin: Instant,
    /// The length of the longest plan.
    seconds: f64,
}

impl Timing {
    pub fn new<'a>(now: Instant, number: u32, tracks: impl Iterator<Item = &'a Track>) -> Self {
        let mut timing = Self { number, lead_in: Duration::ZERO, origin: now, seconds: 0.0 };
        for track in tracks {
            timing.lead_in = timing.lead_in.max(track.lead_in);
            timing.seconds = timing.seconds.max(track.plan.seconds());
        }
        if !timing.lead_in.is_zero() {
            timing.origin = now + millis(timing.lead_in.as_millis() as u64) + SETTLING_TIME;
        }
        timing
    }
}

/// A run has ended early on one port, which the others have to follow.
#[derive(Clone)]
pub(crate) struct Break {
    pub timing: Timing,
    /// The ending of the parts that could have gone on.
    pub for_others: EndReason,
    /// With this, every motor that cannot hold a load is stopped, also outside the run.
    pub failure: Option<StopReason>,
}

pub(super) struct Run {
    pub timing: Timing,
    pub tracks: Vec<Track>,
    due: Instant,
    has_started: bool,
}

impl Run {
    pub fn begin(
        driver: &mut dyn Driver,
        cx: &mut Context,
        timing: Timing,
        tracks: Vec<Track>,
    ) -> Result<Self, Refusal> {
        let begun = tracks.iter().try_for_each(|track| track.begin(driver, cx, timing.lead_in));
        if let Err(refusal) = begun.and_then(|()| driver.prepare_run(cx)) {
            tracks.iter().for_each(|track| track.rest(driver, cx));
            return Err(refusal);
        }
        let has_started = timing.lead_in.is_zero();
        let run = Self { timing, tracks, due: timing.origin, has_started };
        let millis = timing.origin.since(cx.now).as_millis() as u32;
        run.announce(
            cx,
            if has_started { Notice::RunStarted } else { Notice::LeadingIn { millis } },
        );
        Ok(run)
    }

    fn announce(&self, cx: &mut Context, notice: Notice) {
        self.addresses().for_each(|address| cx.notify(Some(address), notice.clone()));
    }

    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        self.tracks.iter().map(|track| track.address)
    }

    pub fn due(&self) -> Instant {
        self.due
    }

    pub fn is_over(&self, now: Instant) -> bool {
        now.since(self.timing.origin).as_secs_f64() >= self.timing.seconds
    }

    /// Ends each part whose controller cannot go on.
    pub fn check(&mut self, driver: &dyn Driver) {
        let states = driver.controllers();
        for track in &mut self.tracks {
            if matches!(track.ending, None | Some(EndReason::Completed)) {
                track.ending = track.interruption(driver, &states).or(track.ending.take());
            }
        }
    }

    /// What follows for the others, if a part has ended early.
    pub fn interruption(&self) -> Option<Break> {
        let mut endings = self.tracks.iter().filter_map(|track| track.ending.as_ref());
        endings.any(|ending| *ending != EndReason::Completed).then(|| Break {
            timing: self.timing,
            for_others: EndReason::WithOthers,
            failure: self.tracks.iter().find_map(Track::failure),
        })
    }

    pub fn is_complete(&self, now: Instant) -> bool {
        self.is_over(now) && self.tracks.iter().all(|it| it.ending == Some(EndReason::Completed))
    }

    /// Hands the driver the setpoints of this moment. Call it when the line is free. Returns those
    /// that a recording should note.
    pub fn advance(&mut self, driver: &mut dyn Driver, cx: &mut Context) -> Vec<Demand> {
        if cx.now < self.due {
            return Vec::new();
        }
        if !std::mem::replace(&mut self.has_started, true) {
            self.announce(cx, Notice::RunStarted);
        }
        let (elapsed, tick) = (cx.now.since(self.timing.origin), driver.run_tick());
        let seconds = elapsed.as_secs_f64();
        let going = self.tracks.iter_mut().filter(|track| track.ending.is_none());
        let sent = Vec::from_iter(going.filter_map(|it| it.advance(driver, cx, seconds, tick)));
        if self.tracks.len() > 1 {
            driver.send_together(&Vec::from_iter(sent.iter().map(|(demand, _)| demand.address)));
        }
        // Ticks count from the start, so that nothing drifts.
        let mut next = (tick * (elapsed.div_duration_f64(tick) as u32 + 1)).as_secs_f64();
        for plan in self.tracks.iter().filter(|it| it.ending.is_none()).map(|it| &it.plan) {
            next = plan.jump_between(seconds, next).unwrap_or(next).min(plan.seconds());
        }
        // Rounded up, so that the moment has really come.
        let micros = (next.min(self.timing.seconds) * 1e6).ceil() as u64;
        self.due = self.timing.origin + Duration::from_micros(micros);
        sent.into_iter().filter_map(|(demand, is_noted)| is_noted.then_some(demand)).collect()
    }

    /// Parts that have no ending of their own get `for_others`, and come to rest.
    pub fn end(self, driver: &mut dyn Driver, cx: &mut Context, for_others: EndReason) {
        for track in self.tracks {
            let ending = track.ending.clone().unwrap_or(for_others.clone());
            match ending {
                EndReason::WithOthers if driver.hold_load(cx, track.address) => {}
                EndReason::WithOthers | EndReason::ByUser | EndReason::Refused(_) => {
                    track.rest(driver, cx)
                }
                _ => {}
            }
            cx.notify(Some(track.address), Notice::RunEnded(ending));
        }
    }
}
