//! The conversation with one controller on the bus.

use std::mem::{Discriminant, discriminant};
use std::time::Duration;

use motorbench_protocol::spc2200::{self as protocol, Reply, Request};

use super::top_bits::TopBits;
use super::{Notice, Reported, Setting, Settings, StationState, Step, Throttle};
use crate::driver::{Context, Controller, Unanswered};
use crate::time::{Pace, millis};
use crate::{
    Absence, Address, Fault, Instant, Presence, Reading, Severity, StopReason, Value, WriteOutcome,
};

/// The code of the fault that stays until the user dismisses it.
pub const SHORT_CIRCUIT: &str = "ImaxError";

pub(super) struct Station {
    pub address: protocol::Address,
    pub controller: Controller<Throttle>,
    /// What arming will send.
    pub wanted: Settings,
    pub reported: Option<Reported>,
    pub setup_owed: Option<Settings>,
    setup_sent: Option<Settings>,
    /// A Drive at step 0 has been acknowledged since arming.
    pub has_rested: bool,
    /// The stop that is owed has been sent once, or the controller has stopped by itself.
    stop_can_wait: bool,
    /// The stop that is owed is the emergency stop, so braking gently does not confirm it.
    pub emergency: bool,
    /// `ImaxError` is reported once, and kept here until the user dismisses it.
    pub tripped: bool,
    pub asked_at: Instant,
    /// When the last frame was sent that is known to have fed the controller's watchdog.
    pub fed_at: Instant,
    /// The time between the last two requests. A busy bus stretches it beyond the poll interval.
    cycle: Duration,
    pace: Pace,
    pub unanswered: Unanswered<Discriminant<Request>>,
    missed_last: bool,
    top_bits: TopBits,
}

impl Station {
    pub fn new(now: Instant, address: protocol::Address) -> Self {
        Self {
            address,
            controller: Controller::new(address.get().into()),
            wanted: Settings::default(),
            reported: None,
            setup_owed: None,
            setup_sent: None,
            has_rested: false,
            stop_can_wait: false,
            emergency: false,
            tripped: false,
            asked_at: now,
            fed_at: now,
            cycle: Duration::ZERO,
            pace: Pace::default(),
            unanswered: Unanswered::default(),
            missed_last: false,
            top_bits: TopBits::default(),
        }
    }

    pub fn id(&self) -> Address {
        self.address.get().into()
    }

    pub fn state(&self) -> StationState {
        StationState {
            address: self.id(),
            throttle: self.controller.setpoint().copied(),
            wanted: self.wanted,
            reported: self.reported,
            setup_sent: self.setup_sent,
        }
    }

    pub fn is_silent(&self) -> bool {
        self.controller.presence() == Presence::Silent
    }

    /// The command time-out that the controller was armed with, unless that is off.
    pub fn timeout(&self) -> Option<Duration> {
        command_timeout(self.controller.setpoint()?.settings)
    }

    /// Whether the emergency stop that the controller is owed may have gone into a broken line.
    pub fn may_have_missed_emergency(&self) -> bool {
        self.emergency && self.missed_last
    }

    /// Whether the station has something to send that does not wait for its turn.
    pub fn is_urgent(&self) -> bool {
        self.controller.needs_stop() && !self.stop_can_wait && !self.is_silent()
    }

    fn interval(&self, cx: &Context) -> Duration {
        let is_in_charge = self.controller.is_armed() || self.controller.needs_stop();
        cx.interval(self.id(), is_in_charge || self.setup_owed.is_some())
    }

    pub fn due(&self, cx: &Context) -> Instant {
        self.pace.due(self.interval(cx))
    }

    pub fn hurry(&mut self) {
        self.pace = Pace::default();
    }

    /// `round` is the longest that one request to every controller can take.
    pub fn check(&mut self, cx: &mut Context, round: Duration) {
        // After the controller's own emergency stop, the next Drive would start the train again.
        if self.timeout().is_some_and(|timeout| cx.now.since(self.fed_at) >= timeout) {
            self.controller.disarm(cx, StopReason::LinkLost);
            self.stop_can_wait = true;
        }
        self.controller.check_stop(cx, round);
        if self.controller.needs_stop() || self.is_silent() {
            self.drop_setup(cx);
        }
        if !self.controller.needs_stop() {
            self.stop_can_wait = false;
            self.emergency = false;
        }
    }

    pub fn drop_setup(&mut self, cx: &mut Context) {
        if self.setup_owed.take().is_some() {
            self.notify(cx, Notice::SetupSent(WriteOutcome::NotSent));
        }
    }

    pub fn notify(&self, cx: &mut Context, notice: Notice) {
        self.controller.notify(cx, notice);
    }

    pub fn take_request(&mut self, cx: &Context) -> Request {
        self.pace.beat(cx.now, self.interval(cx));
        self.cycle = cx.now.since(std::mem::replace(&mut self.asked_at, cx.now));
        if self.controller.needs_stop() {
            self.stop_can_wait = true;
            return Request::Stop(self.address);
        }
        if let Some(settings) = self.setup_owed.take() {
            return Request::Setup(self.address, settings);
        }
        self.controller.setpoint().map_or(Request::Status(self.address), |throttle| {
            let step = if self.has_rested { throttle.step } else { Step::MIN };
            Request::Drive(self.address, throttle.settings, step, throttle.direction)
        })
    }

    pub fn handle_reply(&mut self, cx: &mut Context, request: Request, reply: &Reply) {
        self.controller.answered(cx);
        self.unanswered.clear();
        self.tripped |= reply.switched_off_by_short_circuit;
        match request {
            Request::Setup(_, settings) => {
                self.setup_sent = Some(settings);
                self.fed_at = self.asked_at;
                if !self.controller.is_armed() {
                    self.notify(cx, Notice::SetupSent(WriteOutcome::Done));
                }
            }
            Request::Drive(..) => {
                self.has_rested = true;
                self.fed_at = self.asked_at;
            }
            _ => {}
        }
        if self.top_bits.believes(reply) {
            self.observe(cx, request, reply);
        } else {
            self.hurry();
        }
    }

    fn observe(&mut self, cx: &mut Context, request: Request, reply: &Reply) {
        let moving = reply.actual_step > Step::MIN;
        // A train that stands after a gap in the replies may have a controller that restarted.
        let was_moving = self.reported.is_some_and(|reported| reported.moving);
        let is_to_move =
            self.controller.setpoint().is_some_and(|throttle| throttle.step > Step::MIN);
        if std::mem::take(&mut self.missed_last) && was_moving && is_to_move && !moving {
            self.controller.disarm(cx, StopReason::LinkLost);
        }
        // Braking can take minutes, so an ordinary stop counts as soon as it is set.
        let has_stopped = !moving || (reply.set_step == Step::MIN && !self.emergency);
        if matches!(request, Request::Stop(_)) && has_stopped {
            self.controller.confirm_stop(cx);
        }
        self.reported = Some(Reported {
            direction: reply.direction,
            moving,
            fan_running: reply.fan_running,
            byte_7: reply.byte_7,
            device_type: reply.device_type,
            software_version: reply.software_version,
        });
        self.controller.set_faults(cx, faults(reply, self.tripped));
        cx.sample(self.id(), self.interval(cx).max(self.cycle), readings(reply));
    }

    pub fn dismiss_short_circuit(&mut self, cx: &mut Context) {
        self.tripped = false;
        let mut faults = self.controller.state().faults;
        faults.retain(|fault| fault.code != SHORT_CIRCUIT);
        self.controller.set_faults(cx, faults);
    }

    pub fn handle_miss(&mut self, cx: &mut Context, request: Request) {
        if let Request::Setup(..) = request {
            self.setup_sent = None;
            self.notify(cx, Notice::SetupSent(WriteOutcome::Unknown));
            // Without a Setup that is known to have arrived, the watchdog may be off.
            self.controller.disarm(cx, StopReason::Rejected);
        }
        self.unanswered.add(discriminant(&request), self.asked_at);
        self.missed_last = true;
        self.controller.missed(cx, self.asked_at);
    }
}

pub(super) fn command_timeout(settings: Settings) -> Option<Duration> {
    let tenths = (settings.get(Setting::CommandTimeout) * 10.0).round() as u64;
    (tenths > 0).then(|| millis(tenths * 100))
}

pub(super) fn readings(reply: &Reply) -> Vec<(Reading, Value)> {
    vec![
        (Reading::Step, Ok(reply.actual_step.percent())),
        (Reading::SetStep, Ok(reply.set_step.percent())),
        (Reading::Temperature, reply.temperature.ok_or(Absence::NoValue)),
    ]
}

pub(super) fn faults(reply: &Reply, tripped: bool) -> Vec<Fault> {
    let documented = [
        (reply.short_circuit, "Imax", Severity::Limiting),
        (tripped, SHORT_CIRCUIT, Severity::SwitchedOff),
        (reply.overheated, "TmaxError", Severity::SwitchedOff),
    ];
    let documented = documented.into_iter().filter(|(active, ..)| *active);
    let others = (4..8).filter(|bit| reply.undocumented_bits >> bit & 1 == 1);
    documented
        .map(|(_, code, severity)| Fault { code: code.into(), severity })
        .chain(
            others.map(|bit| Fault { code: format!("Status.{bit}"), severity: Severity::Unknown }),
        )
        .collect()
}
