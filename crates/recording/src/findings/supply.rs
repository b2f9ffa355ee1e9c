//! Tells whether the motor or the supply itself took the voltage out of bounds.
//!
//! Both give the same fault code. The difference shows once the load has gone: a voltage that the
//! motor pulled down or pushed up then comes back.

use std::time::Duration;

use motorbench_link::{Fault, Instant};

use super::log::{Log, keep_gravest};
use super::trail::{LEAST_LOAD, Trail};
use super::{Cause, Evidence, Finding, OperatingPoint};

/// A swing of this share of the resting voltage is a finding even without a fault.
const ALARMING_SWING: f64 = 0.2;
/// A battery that has lost this share of its first resting voltage is running down.
const DISCHARGE: f64 = 0.1;
/// A smaller share of the voltage may be noise.
const LEAST_CHANGE: f64 = 0.03;
/// No battery runs down by much within this time.
const SUDDEN: Duration = Duration::from_secs(5);
/// A fault that comes back within this time continues its episode.
const CALM: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Low,
    High,
}

impl Side {
    /// If the motor did it, and if the supply did.
    fn causes(self) -> (Cause, Cause) {
        match self {
            Self::Low => (Cause::SupplySag, Cause::FlatBattery),
            Self::High => (Cause::BrakingOvervoltage, Cause::SupplyOvervoltage),
        }
    }

    /// The share by which a sound battery with sound cables never swings.
    fn clear_swing(self) -> f64 {
        if self == Self::Low { 0.12 } else { 0.06 }
    }

    /// How long the voltage gets to come back. Capacitors lose a surplus only slowly.
    fn settling(self) -> Duration {
        Duration::from_secs(if self == Self::Low { 3 } else { 10 })
    }

    fn sign(self) -> f64 {
        if self == Self::Low { 1.0 } else { -1.0 }
    }

    /// The load that pushes the voltage to this side. A controller cuts its braking current
    /// within milliseconds of an overvoltage, so a motor that slows down counts too.
    fn stress(self, point: &OperatingPoint) -> f64 {
        let least = if self == Self::High && point.is_slowing { LEAST_LOAD } else { 0.0 };
        (self.sign() * point.drive()).max(least)
    }

    /// By what share `point` lies to this side of `rest`.
    fn swing(self, rest: &OperatingPoint, point: &OperatingPoint) -> Option<f64> {
        let rest = rest.volts.filter(|volts| *volts > 0.0)?;
        Some(self.sign() * (rest - point.volts?) / rest)
    }

    /// The voltage decides. Within 2 % of it, which may be noise, the load does.
    fn gravity(self, point: &OperatingPoint) -> f64 {
        let stress = self.stress(point);
        point.volts.unwrap_or(1.0) * (0.02 * stress / (stress + LEAST_LOAD) - self.sign())
    }
}

struct Episode {
    fault: Option<Fault>,
    /// It was reported in the same reply as the voltage, so no dip can have been missed.
    had_live_fault: bool,
    began: Instant,
    troubled_at: Instant,
    before: Option<OperatingPoint>,
    worst: OperatingPoint,
    relieved_at: Option<Instant>,
    after: Option<OperatingPoint>,
    persists: bool,
}

pub(super) struct SupplyWatch {
    side: Side,
    first_rest: Option<OperatingPoint>,
    rest: Option<OperatingPoint>,
    /// One reading alone may be a damaged one.
    was_alarming: bool,
    has_fault: bool,
    has_live_fault: bool,
    episode: Option<Episode>,
}

impl Episode {
    fn new(side: Side, at: Instant, worst: OperatingPoint, trail: &Trail) -> Self {
        let mut episode = Self {
            fault: None,
            had_live_fault: false,
            began: at,
            troubled_at: at,
            before: None,
            worst,
            relieved_at: None,
            after: None,
            persists: false,
        };
        episode.worsen(side, worst, trail);
        episode
    }

    fn worsen(&mut self, side: Side, worst: OperatingPoint, trail: &Trail) {
        let is_before = |point: &&OperatingPoint| {
            point.at < worst.at && side.stress(point) < 0.5 + 0.05 * side.stress(&worst)
        };
        self.before = trail.newest_first().find(is_before).copied().or(self.before);
        self.worst = worst;
        self.relieved_at = None;
        self.after = None;
    }

    fn is_loaded(&self, side: Side) -> bool {
        side.stress(&self.worst) >= LEAST_LOAD
    }

    fn is_settled(&self, side: Side, now: Instant) -> bool {
        self.relieved_at.is_some_and(|at| now.since(at) > side.settling())
    }

    /// By what share the voltage has come back.
    fn recovery(&self, side: Side) -> Option<f64> {
        side.swing(&self.after?, &self.worst)
    }

    /// Once a swing under load is over, switching the supply off must not take its place.
    fn is_worsened_by(&self, side: Side, point: &OperatingPoint) -> bool {
        let needs_load = self.is_loaded(side)
            && (self.worst.volts.is_none()
                || self.is_settled(side, point.at)
                || self.recovery(side) >= Some(side.clear_swing()));
        let is_graver = match (self.worst.volts, point.volts) {
            (None, Some(_)) => true,
            (Some(_), None) => false,
            _ => side.gravity(point) > side.gravity(&self.worst),
        };
        is_graver && (!needs_load || side.stress(point) >= LEAST_LOAD)
    }

    /// From the fall that the finding names, unless the battery has also run down meanwhile.
    fn ohms(&self) -> Option<f64> {
        let has_drifted = |after: &OperatingPoint| {
            let drift = self.before.and_then(|before| Side::Low.swing(&before, after));
            drift.is_none_or(|drift| drift.abs() >= LEAST_CHANGE)
        };
        let rest = self.after.filter(has_drifted).or(self.before)?;
        let amps = self.worst.amps? - rest.amps.unwrap_or(0.0);
        Some((rest.volts? - self.worst.volts?) / amps).filter(|ohms| amps > 0.0 && *ohms > 0.0)
    }
}

impl SupplyWatch {
    pub fn new(side: Side) -> Self {
        Self {
            side,
            first_rest: None,
            rest: None,
            was_alarming: false,
            has_fault: false,
            has_live_fault: false,
            episode: None,
        }
    }

    /// `faults` are those of this side that are active, each with whether it is a live one.
    pub fn take_faults(&mut self, at: Instant, faults: &[(&Fault, bool)], trail: &Trail) {
        let side = self.side;
        self.has_fault = !faults.is_empty();
        self.has_live_fault = faults.iter().any(|(_, is_live)| *is_live);
        for (fault, is_live) in faults {
            let episode = self.episode.get_or_insert_with(|| {
                let worst = trail.peak_before(at, &|point| side.gravity(point));
                let unread = OperatingPoint { at, ..OperatingPoint::default() };
                Episode::new(side, at, worst.unwrap_or(unread), trail)
            });
            keep_gravest(&mut episode.fault, fault);
            episode.had_live_fault |= is_live;
            episode.troubled_at = at;
        }
    }

    pub fn take_point(&mut self, point: &OperatingPoint, trail: &Trail, log: &mut Log) {
        let side = self.side;
        let mut is_alarming = false;
        if point.load() < LEAST_LOAD && !point.is_slowing {
            self.rest = Some(*point);
            self.first_rest.get_or_insert(*point);
        } else if let Some(rest) = self.rest.as_ref().filter(|_| side.stress(point) >= LEAST_LOAD) {
            is_alarming = side.swing(rest, point) >= Some(ALARMING_SWING);
        }
        let was_alarming = std::mem::replace(&mut self.was_alarming, is_alarming);
        if is_alarming && was_alarming && self.episode.is_none() {
            self.episode = Some(Episode::new(side, point.at, *point, trail));
        }
        if self.episode.is_some() {
            self.follow(point, trail, log);
        }
    }

    #[cold]
    fn follow(&mut self, point: &OperatingPoint, trail: &Trail, log: &mut Log) {
        let (side, Some(episode)) = (self.side, &mut self.episode) else { return };
        let is_relieved = point.load() <= (0.25 * episode.worst.load()).max(0.5)
            && match side {
                // Braking lifts the voltage above its resting level.
                Side::Low => point.drive() > -LEAST_LOAD,
                Side::High => !point.is_slowing,
            };
        if episode.is_worsened_by(side, point) {
            episode.worsen(side, *point, trail);
        } else if is_relieved && !episode.is_settled(side, point.at) {
            episode.relieved_at.get_or_insert(point.at);
            episode.persists = self.has_live_fault;
            if episode.after.is_none_or(|after| side.gravity(point) <= side.gravity(&after)) {
                episode.after = Some(*point);
            }
        }
        if self.has_fault || self.was_alarming {
            episode.troubled_at = point.at;
        }
        let is_judged = !episode.is_loaded(side) || episode.is_settled(side, point.at);
        if is_judged && point.at.since(episode.troubled_at) > CALM {
            log.extend(self.pending());
            self.episode = None;
        }
    }

    /// The voltages so far were on another scale. An episode goes on without them.
    pub fn forget_volts(&mut self) {
        self.first_rest = None;
        self.rest = None;
        self.was_alarming = false;
        if let Some(Episode { before, worst, after, .. }) = &mut self.episode {
            before.iter_mut().chain([worst]).chain(after).for_each(|point| point.volts = None);
        }
    }

    /// The finding of the episode that is still under way.
    pub fn pending(&self) -> Option<Finding> {
        let (side, episode) = (self.side, self.episode.as_ref()?);
        let Episode { before, worst, after, persists, .. } = *episode;
        let (by_motor, _) = side.causes();
        let fault = episode.fault.clone();
        if !episode.is_loaded(side) {
            return self.judge_unloaded(episode);
        }
        let recovery = episode.recovery(side);
        let onset = before
            .filter(|before| worst.at.since(before.at) <= SUDDEN)
            .and_then(|before| side.swing(&before, &worst));
        if fault.is_none() && recovery.or(onset) < Some(ALARMING_SWING) {
            return None;
        }
        let (cause, rival) = self.judge(episode, recovery, onset >= Some(side.clear_swing()));
        let ohms = episode.ohms().filter(|_| cause == by_motor && side == Side::Low);
        let evidence = Evidence::SupplyUnderLoad { before, worst, after, persists, ohms };
        Some(Finding { rival, fault, ..Finding::new(worst.at, cause, evidence) })
    }

    /// No load was seen, but one can fall between two readings, or before the recording.
    fn judge_unloaded(&self, episode: &Episode) -> Option<Finding> {
        let (side, worst) = (self.side, episode.worst);
        let (by_motor, by_supply) = side.causes();
        let first = self.first_rest.filter(|first| side.swing(first, &worst) >= Some(LEAST_CHANGE));
        let after = episode.after.filter(|_| episode.recovery(side) >= Some(side.clear_swing()));
        let (cause, rival) = match after {
            Some(_) => (by_motor, Some(by_supply)),
            None if episode.had_live_fault || first.is_some() => (by_supply, None),
            None => (by_supply, Some(by_motor)),
        };
        Some(Finding {
            rival,
            fault: Some(episode.fault.clone()?),
            latest: episode.began,
            ..Finding::new(worst.at, cause, Evidence::SupplyAtRest { first, worst, after })
        })
    }

    /// The likelier cause of a loaded episode, and its rival.
    fn judge(
        &self,
        episode: &Episode,
        recovery: Option<f64>,
        was_sudden: bool,
    ) -> (Cause, Option<Cause>) {
        let side = self.side;
        let (by_motor, by_supply) = side.causes();
        let Some(after) = episode.after else {
            return match was_sudden {
                true => (by_motor, Some(by_supply)),
                false => (by_supply, Some(by_motor)),
            };
        };
        let drift = self.first_rest.and_then(|first| side.swing(&first, &after));
        let has_recovered_somewhat = recovery >= Some(side.clear_swing() / 2.0);
        if recovery >= Some(side.clear_swing()) {
            (by_motor, episode.persists.then_some(by_supply))
        } else if episode.persists || drift >= Some(DISCHARGE) {
            (by_supply, (has_recovered_somewhat || was_sudden).then_some(by_motor))
        } else if side == Side::Low
            && episode.had_live_fault
            && recovery.is_some()
            && !has_recovered_somewhat
        {
            (by_supply, Some(by_motor))
        } else {
            (by_motor, Some(by_supply))
        }
    }
}
