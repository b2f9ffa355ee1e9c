//! What the motor shows about its idle signal, which cannot be read from the controller.

use std::time::Duration;

use motorbench_protocol::sinus::ServoSignal;
use serde::{Deserialize, Serialize};

use crate::Instant;
use crate::decay::{Decay, SLOWING_LIMIT};
use crate::time::millis;

pub(super) const STANDSTILL_RPM: f64 = 30.0;
/// Twice the standstill, so that a measurement's noise is no start.
const STARTED_RPM: f64 = 60.0;
/// A motor that has only just been given throttle still stands, and one that has only just lost it
/// still speeds up.
const STEADY_TIME: Duration = millis(500);
/// In a longer gap between two statuses, the receiver may have had the motor.
const LONGEST_GAP: Duration = millis(250);
/// By then a motor has stopped gaining speed from a signal that is no longer sent.
const CHANGEOVER: Duration = millis(300);
const JITTER_MICROS: u16 = 10;
/// Signals this close to each other do the same.
const ALIKE_MICROS: u16 = 20;
/// No motor stands at two signals that lie further apart.
const FAR_MICROS: u16 = 100;

fn is_within(one: ServoSignal, other: ServoSignal, micros: u16) -> bool {
    one.get().abs_diff(other.get()) <= micros
}

/// The signals at which the motor was last seen standing, with no fault to hold it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Standstills {
    pub(super) under_override: Option<ServoSignal>,
    pub(super) under_receiver: Option<ServoSignal>,
}

impl Standstills {
    fn all(self) -> impl Iterator<Item = ServoSignal> {
        self.under_override.into_iter().chain(self.under_receiver)
    }

    fn include(self, signal: ServoSignal) -> bool {
        self.all().any(|stood| is_within(stood, signal, ALIKE_MICROS))
    }

    /// A signal at which the motor stood, if `idle` is far from all of them.
    pub fn contradict(self, idle: ServoSignal) -> Option<ServoSignal> {
        self.all().next().filter(|_| self.all().all(|stood| !is_within(stood, idle, FAR_MICROS)))
    }

    /// Whether the receiver's `signal` would drive the motor. A controller may wait for idle after
    /// it is switched on, so a standstill far from `idle` proves nothing.
    pub(super) fn is_throttle(self, signal: ServoSignal, idle: Option<ServoSignal>) -> bool {
        let has_stood = self.include(signal);
        let band = if has_stood { FAR_MICROS } else { ALIKE_MICROS };
        !idle.map_or(has_stood, |idle| is_within(idle, signal, band))
    }
}

/// An idle signal that has driven the motor, and is no longer sent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WrongIdle {
    pub signal: ServoSignal,
    /// The signal at which the motor stood, and which is sent instead. Without one it is released.
    pub replacement: Option<ServoSignal>,
}

/// What the controller was last told to obey.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Source {
    #[default]
    Receiver,
    Idle(ServoSignal),
    /// A servo signal other than idle.
    Throttle,
    Panel {
        is_running: bool,
    },
}

/// What one status says.
#[derive(Clone, Copy)]
pub(super) struct Motor {
    pub signal: Option<ServoSignal>,
    pub speed: f64,
    /// The motor's own current turns it, and not a propeller in the wind or another machine.
    pub is_driven: bool,
    /// No fault keeps the power from the motor.
    pub has_power: bool,
}

pub(super) enum Finding {
    Wrong(WrongIdle),
    /// The motor goes on turning at this idle signal, and no better one is known.
    Doubted(ServoSignal),
}

#[derive(Default)]
pub(super) struct IdleWatch {
    /// The receiver's signal, once the motor has stood still at it for a while.
    pub offer: Option<ServoSignal>,
    pub doubted: Option<ServoSignal>,
    pub wrong: Option<WrongIdle>,
    /// The latest signal that is known to be the receiver's, if that was valid.
    pub received: Option<ServoSignal>,
    source: Source,
    /// Only the standstills that have lasted.
    standstills: Standstills,
    /// The receiver's signal, if the motor stood when it last obeyed that.
    last_receiver_standstill: Option<ServoSignal>,
    standing_since: Option<(Source, ServoSignal, Instant)>,
    slowing: Option<(ServoSignal, Decay)>,
    start: StartWatch,
    trial_ends: Option<Instant>,
    changeover: Option<Changeover>,
}

/// The moment at which an idle signal was replaced. The replacement can be wrong too, because a
/// controller that waits for idle after it is switched on stands at any signal.
#[derive(Clone, Copy)]
struct Changeover {
    from: ServoSignal,
    at: Instant,
    speed: f64,
}

impl IdleWatch {
    pub fn standstills(&self) -> Standstills {
        let under_receiver = self.standstills.under_receiver.or(self.last_receiver_standstill);
        Standstills { under_receiver, ..self.standstills }
    }

    /// A standing motor is taken over with `idle`. Unless it has stood at that before, it gets the
    /// time to show a start before any setpoint could hide one.
    pub fn begin_trial(&mut self, now: Instant, idle: ServoSignal) {
        self.trial_ends = (!self.standstills().include(idle)).then_some(now + STEADY_TIME);
        if self.is_on_trial() {
            // Throttle that was sent just before would otherwise excuse the very start in question.
            self.start.excused_until = now;
        }
    }

    /// Whether the motor has power, and stands.
    pub fn is_standing(&self) -> bool {
        self.standing_since.is_some()
    }

    pub fn is_on_trial(&self) -> bool {
        self.trial_ends.is_some()
    }

    /// Call it for every frame that says what the controller is to obey.
    pub fn note_sent(&mut self, now: Instant, source: Source) {
        self.source = source;
        if matches!(source, Source::Throttle | Source::Panel { is_running: true }) {
            self.start.excuse(now);
        }
    }

    pub fn observe(&mut self, now: Instant, motor: Motor) -> Option<Finding> {
        self.trial_ends.take_if(|ends| *ends <= now);
        // The control panel leaves the servo input to the receiver.
        if matches!(self.source, Source::Receiver | Source::Panel { .. }) {
            self.received = motor.signal;
        }
        let idle = if let Source::Idle(idle) = self.source { Some(idle) } else { None };
        // A start at a signal that has never held the motor needs no proof by the current.
        let is_to_blame =
            idle.is_some_and(|idle| motor.is_driven || !self.standstills().include(idle));
        let has_started = self.start.observe(now, motor.speed, is_to_blame);
        self.note_standstill(now, motor);

        self.slowing.take_if(|(held, _)| Some(*held) != idle);
        let (idle, slowing) = self.slowing.get_or_insert((idle?, Decay::new(now, SLOWING_LIMIT)));
        let idle = *idle;
        let has_stalled = slowing.has_stalled(now, motor.speed.abs(), STANDSTILL_RPM);
        self.doubted.take_if(|doubted| *doubted != idle || motor.speed.abs() <= STANDSTILL_RPM);
        if let Some(earlier) = self.judge_changeover(now, motor) {
            self.standstills.under_override = Some(earlier);
            return Some(self.give_up(now, WrongIdle { signal: idle, replacement: Some(earlier) }));
        }
        let standstills = self.standstills();
        let replacement = standstills.all().find(|stood| !is_within(*stood, idle, ALIKE_MICROS));
        // A signal that has held the motor is still better than a receiver's throttle.
        let may_release = !standstills.include(idle)
            || self.received.is_none_or(|signal| !standstills.is_throttle(signal, Some(idle)));
        let is_wrong = match replacement {
            Some(_) => has_started || (has_stalled && motor.is_driven),
            None => has_started && may_release,
        };
        if is_wrong {
            let speed = motor.speed.abs();
            self.changeover = replacement.map(|_| Changeover { from: idle, at: now, speed });
            return Some(self.give_up(now, WrongIdle { signal: idle, replacement }));
        }
        (has_stalled && self.doubted.replace(idle).is_none()).then_some(Finding::Doubted(idle))
    }

    /// Returns the signal that was given up, if its replacement drives the motor faster.
    fn judge_changeover(&mut self, now: Instant, motor: Motor) -> Option<ServoSignal> {
        let changeover = self.changeover.take_if(|it| now.since(it.at) >= CHANGEOVER)?;
        let is_faster = motor.speed.abs() > 2.0 * changeover.speed;
        (self.wrong.is_some() && motor.is_driven && is_faster).then_some(changeover.from)
    }

    fn note_standstill(&mut self, now: Instant, motor: Motor) {
        let signal = match self.source {
            Source::Receiver => motor.signal,
            Source::Idle(idle) => Some(idle),
            Source::Throttle | Source::Panel { .. } => None,
        };
        let stands = motor.has_power && motor.speed.abs() <= STANDSTILL_RPM;
        self.standing_since = signal.filter(|_| stands).map(|signal| {
            let is_same = |(source, first, _): &(Source, ServoSignal, Instant)| {
                *source == self.source && is_within(*first, signal, JITTER_MICROS)
            };
            self.standing_since.filter(is_same).unwrap_or((self.source, signal, now))
        });
        let lasted = self.standing_since.filter(|(.., since)| now.since(*since) >= STEADY_TIME);
        let lasted = lasted.map(|(_, signal, _)| signal);
        let Standstills { under_override, under_receiver } = &mut self.standstills;
        if self.source == Source::Receiver {
            self.offer = lasted;
            *under_receiver = lasted.or(*under_receiver);
            self.last_receiver_standstill = self.standing_since.map(|(_, signal, _)| signal);
        } else {
            self.offer = None;
            *under_override = lasted.or(*under_override);
        }
    }

    fn give_up(&mut self, now: Instant, wrong: WrongIdle) -> Finding {
        let Standstills { under_override, under_receiver } = &mut self.standstills;
        for stood in [under_override, under_receiver, &mut self.last_receiver_standstill] {
            stood.take_if(|stood| is_within(*stood, wrong.signal, ALIKE_MICROS));
        }
        self.start.excuse(now);
        self.doubted = None;
        self.wrong = Some(wrong);
        Finding::Wrong(wrong)
    }

    /// The controller no longer hears us. Whatever answers next may be another one.
    pub fn interrupt(&mut self) {
        let Self { doubted, wrong, received, source, .. } = *self;
        *self = Self { doubted, wrong, received, source, ..Self::default() };
    }
}

/// Sees a standing motor start.
#[derive(Default)]
struct StartWatch {
    has_stood: bool,
    /// Until then the motor may still answer to earlier throttle.
    excused_until: Instant,
    last: Option<(Instant, f64)>,
    /// The last status has shown a start already.
    has_shown_start: bool,
}

impl StartWatch {
    fn excuse(&mut self, now: Instant) {
        *self = Self { excused_until: now + STEADY_TIME, ..Self::default() };
    }

    /// Returns whether this status and the one before show a start for which idle `is_to_blame`.
    fn observe(&mut self, now: Instant, speed: f64, is_to_blame: bool) -> bool {
        let last = self.last.replace((now, speed)).filter(|(at, _)| now.since(*at) < LONGEST_GAP);
        let earlier = last.map(|(_, earlier)| earlier);
        let has_reversed = earlier.is_some_and(|earlier| earlier * speed < 0.0);
        let stands = speed.abs() <= STANDSTILL_RPM || has_reversed;
        let is_fast = speed.abs() > STARTED_RPM;
        let has_other_cause = earlier.is_none() || (is_fast && !is_to_blame);
        let has_stood = stands || (self.has_stood && !has_other_cause);
        self.has_stood = has_stood && now >= self.excused_until;
        let shows_start = self.has_stood && is_fast && is_to_blame;
        let has_not_slowed = earlier.is_some_and(|earlier| speed.abs() >= earlier.abs());
        std::mem::replace(&mut self.has_shown_start, shows_start) && shows_start && has_not_slowed
    }
}
