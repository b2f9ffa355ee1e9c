//! The conversation with one driver.

mod mistakes;
mod observing;
mod zeroing;

use std::time::Duration;

use motorbench_protocol::gim::{Answer, Request};

use super::contact::{Prober, Route};
use super::indicators::Indicators;
use super::matcher::{ExchangeResult, Question, Reply};
use super::plausibility::FaultReports;
use super::polling::{Poller, followed_in};
use super::registers::Registers;
use super::restart::RestartCheck;
use super::sequence::Task;
use super::stop::StopSequence;
use super::{
    ActuatorState, Contact, DEFAULT_ID, Feedback, Indicator, Item, Notice, Register, Setting,
    cuts_link,
};
use crate::actuator::{Joint, Pose};
use crate::driver::{Context, Controller};
use crate::time::millis;
use crate::{Address, Bitrate, Instant, Presence, StopReason, Via};

const STOP_REPEAT: Duration = millis(20);
/// How long a driver may be deaf while it moves to a new ID, or while it calibrates.
const MOVE_TIME: Duration = millis(1000);
const CALIBRATION_TIME: Duration = millis(15_000);

/// A reply that would stop a motor is asked for again this often, ahead of everything but stops.
const RECHECKS: u8 = 2;

/// Which part asked the question in flight.
#[derive(Clone, Copy, PartialEq)]
enum RequestSource {
    Stop,
    Probe,
    Setpoint,
    Registers,
    Poll,
    Resync,
}

/// Whether a target that is owed may take this turn.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TargetTurn {
    InTurn,
    Now,
    Later,
}

pub(super) struct Actuator {
    pub controller: Controller<Task>,
    pub prober: Prober,
    pub registers: Registers,
    pub poller: Poller,
    pub joint: Joint,
    via: Via,
    asked_at: Instant,
    /// When this driver last had a turn that was not kept for its speed.
    pub had_turn_at: Instant,
    stop_sequence: StopSequence,
    /// The part that asked the question in flight. `None` once that question is obsolete.
    source: Option<RequestSource>,
    /// Who had the last turn that was not kept for the speed.
    last_turn: Option<RequestSource>,
    /// A request whose last reply would stop a motor, and the attempts that are left.
    recheck: Option<(Request, u8)>,
    fault_reports: FaultReports,
    missed_last: bool,
    feedback: Option<Feedback>,
    indicators: Indicators,
    /// A watch that begins when the started driver misses a reply.
    restart_check: Option<RestartCheck>,
    /// Replies in a row which say that the firmware has no speed.
    speedless_replies: u8,
    /// The configuration may have changed since it was read.
    has_calibrated: bool,
    /// What the driver had before a new zero was written.
    earlier_zero: Option<Setting>,
}

impl Actuator {
    pub fn new(now: Instant, via: Via, route: Route) -> Self {
        Self {
            controller: Controller::new(route.id),
            prober: Prober::new(route),
            registers: Registers::default(),
            poller: Poller::new(now),
            joint: Joint::new(Pose::stored_at_power_off()),
            via,
            asked_at: now,
            had_turn_at: now,
            stop_sequence: StopSequence::default(),
            source: None,
            last_turn: None,
            recheck: None,
            fault_reports: FaultReports::default(),
            missed_last: false,
            feedback: None,
            indicators: Indicators::default(),
            restart_check: None,
            speedless_replies: 0,
            has_calibrated: false,
            earlier_zero: None,
        }
    }

    pub fn id(&self) -> Address {
        self.prober.home().id
    }

    pub fn is_silent(&self) -> bool {
        self.controller.presence() == Presence::Silent
    }

    /// Whether the driver is silent, with no sign that it is coming back.
    pub fn is_absent(&self) -> bool {
        self.is_silent() && (self.missed_last || self.prober.contact != Contact::Seeking(None))
    }

    pub fn state(&self) -> ActuatorState {
        ActuatorState {
            id: self.id(),
            contact: self.prober.contact,
            joint: self.joint.state(self.controller.driving()),
            calibration: match self.controller.setpoint() {
                Some(Task::Calibration { kind, .. }) => Some(*kind),
                _ => None,
            },
            feedback: self.feedback,
            has_old_firmware: self.has_old_firmware(),
            torque_per_amp: self.registers.torque_per_amp(),
            fast: self.poller.fast.clone(),
            ready: self.prober.is_verified() && !self.registers.is_loading(),
            busy: self.registers.is_busy(),
            registers: self
                .registers
                .contents
                .iter()
                // Old firmware has floats there.
                .filter(|(register, _)| {
                    !(matches!(register, Register::Gain(_)) && self.has_old_firmware())
                })
                .map(|(register, content)| (*register, *content))
                .collect(),
            writes: self.registers.writes.clone(),
        }
    }

    pub fn notify(&self, cx: &mut Context, notice: Notice) {
        self.controller.notify(cx, notice);
    }

    pub fn flush_notices(&mut self, cx: &mut Context) {
        for notice in std::mem::take(&mut self.registers.notices) {
            // A zero has a notice of its own, once the position has borne it out.
            let is_of_zero = notice == Notice::WritesDone { verified: 1, total: 1 };
            if !(is_of_zero && self.joint.pose.is_zeroing()) {
                self.notify(cx, notice);
            }
        }
    }

    /// Lower is sooner. `None` unless a stop has yet to be sent in full.
    pub fn stop_urgency(&self) -> Option<(bool, u8)> {
        let urgency = self.stop_sequence.urgency().filter(|_| self.must_stop())?;
        Some((self.is_silent(), urgency))
    }

    fn must_stop(&self) -> bool {
        self.controller.needs_stop() && !self.prober.is_new_port
    }

    pub fn motion_request(&self, now: Instant) -> Option<Request> {
        match self.controller.setpoint().filter(|_| self.prober.is_verified())? {
            Task::Driving(sequence) => sequence.next_request(now),
            Task::Calibration { kind, sent } => (!sent).then_some(Request::Calibrate(*kind)),
        }
    }

    fn is_starting(&self) -> bool {
        let setpoint = self.controller.setpoint();
        matches!(setpoint, Some(Task::Driving(sequence)) if sequence.is_starting(self.missed_last))
    }

    /// Whether this driver's next request goes ahead of everything on the bus but stops.
    pub fn cannot_wait(&self) -> bool {
        let rechecks = self.recheck.is_some() && self.prober.is_verified() && !self.must_stop();
        self.is_starting() || rechecks
    }

    /// When this driver's speed is overdue, if a limit depends on it.
    pub fn speed_due(&self) -> Option<Instant> {
        let is_driven = self.controller.driving().is_some();
        (is_driven && self.prober.is_verified()).then(|| self.poller.speed_due())
    }

    fn interval(&self, cx: &Context) -> Duration {
        cx.interval(self.id(), self.controller.is_armed())
    }

    /// When this driver next has something to ask, if ever. A target that `waits` does not count.
    pub fn due(&self, cx: &Context, waits: bool) -> Option<Instant> {
        match self.prober.contact {
            _ if self.must_stop() => Some(self.asked_at + STOP_REPEAT),
            Contact::InUpdater | Contact::InMitProtocol => None,
            Contact::Seeking(Some(_)) => Some(self.asked_at + STOP_REPEAT),
            Contact::Verified
                if !self.registers.has_request()
                    && (waits || self.motion_request(cx.now).is_none()) =>
            {
                Some(self.poller.due(self.interval(cx)))
            }
            _ => Some(cx.now),
        }
    }

    /// The next question, and the bit rate at which to ask it.
    pub fn take_question(&mut self, cx: &Context, target: TargetTurn) -> (Question, Bitrate) {
        let (source, request) = self.choose(cx, target);
        self.last_turn = Some(source);
        // Otherwise the drivers of a run would be the last in line after every volley, and never be read.
        if target != TargetTurn::Now {
            self.had_turn_at = cx.now;
        }
        self.put(cx.now, source, request)
    }

    /// The question for a turn that is kept for the speed, and its bit rate.
    pub fn take_speed_question(&mut self, now: Instant) -> (Question, Bitrate) {
        let request = self.poller.take_speed_request(now);
        if self.missed_last {
            self.put(now, RequestSource::Resync, Request::PROBE)
        } else {
            self.put(now, RequestSource::Poll, request)
        }
    }

    fn put(
        &mut self,
        now: Instant,
        source: RequestSource,
        request: Request,
    ) -> (Question, Bitrate) {
        self.source = Some(source);
        self.asked_at = now;
        let route = match (source, self.registers.checked_id()) {
            (RequestSource::Probe, _) => self.prober.route_to_try(),
            (RequestSource::Registers, Some(id)) => Route { id, ..self.prober.home() },
            _ => self.prober.home(),
        };
        let may_change_reply_id =
            source == RequestSource::Probe || route.id != self.id() || disturbs_contact(request);
        let reply_id = self.prober.reply_id.filter(|_| !may_change_reply_id);
        (Question::new(route.id, request, reply_id), route.bitrate)
    }

    fn choose(&mut self, cx: &Context, target: TargetTurn) -> (RequestSource, Request) {
        // Between the rounds of a stop that fails, one other request may find or free the driver.
        let may_interrupt =
            self.stop_sequence.is_between_rounds() && self.source == Some(RequestSource::Stop);
        let has_remedy = self.prober.is_seeking() || self.registers.wants_to_acknowledge();
        if self.must_stop() && !(may_interrupt && has_remedy) {
            return (RequestSource::Stop, self.stop_sequence.take_request());
        }
        if !self.prober.is_verified() {
            return (RequestSource::Probe, Request::PROBE);
        }
        let motion = self.motion_request(cx.now);
        if let Some(request) = motion.filter(|_| self.is_starting()) {
            return (RequestSource::Setpoint, request);
        }
        if let Some((request, left)) = self.recheck.take() {
            self.recheck = (left > 1).then_some((request, left - 1));
            return (RequestSource::Poll, request);
        }
        // A driver answers in order, so after this no late reply can pass for a later one.
        if self.missed_last {
            return (RequestSource::Resync, Request::PROBE);
        }
        // Polls get every other turn, so that neither a slider nor a long job leaves the limits
        // unwatched.
        let interval = self.interval(cx);
        let poll_is_owed =
            !matches!(self.last_turn, Some(RequestSource::Poll | RequestSource::Stop))
                && self.poller.due(interval) <= cx.now;
        let is_targets_turn = match target {
            TargetTurn::Now => true,
            TargetTurn::Later => false,
            TargetTurn::InTurn => {
                !(poll_is_owed && self.last_turn == Some(RequestSource::Setpoint))
            }
        };
        if let Some(request) = motion.filter(|_| is_targets_turn) {
            return (RequestSource::Setpoint, request);
        }
        if !poll_is_owed && let Some(request) = self.registers.take_request() {
            return (RequestSource::Registers, request);
        }
        let mode = self.controller.driving().map(|driving| driving.mode);
        let followed =
            self.controller.is_armed().then(|| mode.map_or(Indicator::Speed, followed_in));
        (RequestSource::Poll, self.poller.take_request(cx, self.id(), interval, followed))
    }

    /// Takes the result of a question to another ID than its own, if that is what was asked.
    pub fn take_vacancy(&mut self, cx: &mut Context, result: &ExchangeResult) -> bool {
        let is_check = self.registers.checked_id().is_some();
        if is_check {
            let is_own = result.reply == Some(Ok(Answer::Value(Some(self.id().into()))));
            self.registers
                .take_vacancy((result.reply.is_none() || is_own) && !result.drew_mit_reply);
            self.flush_notices(cx);
        }
        is_check
    }

    pub fn take_result(&mut self, cx: &mut Context, result: &ExchangeResult) {
        let ExchangeResult {
            question: Question { request, .. },
            reply,
            reply_id,
            failure,
            drew_mit_reply,
            misheard,
        } = *result;
        let misheard = misheard.filter(|_| self.prober.is_verified());
        self.missed_last = reply.is_none() && misheard.is_none();
        let mut heard = reply.is_some() && self.prober.is_verified();
        match self.source {
            // Every further probe would be a motion command.
            Some(RequestSource::Probe) if drew_mit_reply && !self.prober.was_verified => {
                self.prober.leave(Contact::InMitProtocol)
            }
            Some(RequestSource::Probe) => heard = self.take_probe(cx, reply, reply_id),
            Some(RequestSource::Stop)
                if self.stop_sequence.take_reply(reply, self.prober.is_verified()) =>
            {
                self.joint.confirm_stop(cx, &mut self.controller);
                self.stop_sequence = StopSequence::default();
                self.restart_check = None;
                if std::mem::take(&mut self.has_calibrated) {
                    self.registers.reload();
                }
            }
            Some(RequestSource::Setpoint) => self.take_motion_reply(cx, request, reply),
            Some(RequestSource::Registers) => {
                self.registers.take_reply(reply);
                self.joint.ratings = self.registers.ratings();
                self.take_reckoning();
            }
            _ => {}
        }
        if let Some(misheard) = misheard {
            self.count_silence(cx);
            self.take_mistake(cx, request, misheard);
        } else if heard && self.prober.is_verified() {
            self.controller.answered(cx);
            self.observe(cx, request, reply);
        } else if !heard && (failure.is_some() || reply.is_some()) {
            self.suspect_restart();
            self.count_silence(cx);
        }
        // Even a reply that declines may be a damaged one.
        if disturbs_contact(request) {
            self.follow(cx, request);
        }
        self.flush_notices(cx);
        self.continue_zeroing(cx);
    }

    fn take_probe(&mut self, cx: &mut Context, reply: Reply, reply_id: Option<Address>) -> bool {
        let from = self.id();
        let is_gim = self.prober.take_reply(reply, reply_id);
        if self.prober.is_verified() {
            self.registers.reload();
        }
        if self.id() != from {
            self.controller.move_to(self.id());
            self.notify(cx, Notice::Moved { from });
        }
        is_gim
    }

    fn take_motion_reply(&mut self, cx: &mut Context, request: Request, reply: Reply) {
        let outcome = match self.controller.setpoint_mut() {
            Ok(Task::Driving(sequence)) => {
                sequence.take_reply(cx.now, (request, self.asked_at), reply, &self.joint)
            }
            Ok(Task::Calibration { sent, .. }) => {
                *sent = true;
                self.has_calibrated = true;
                self.joint.pose.void();
                if reply.is_none() {
                    self.controller.await_restart(cx.now + CALIBRATION_TIME);
                }
                reply.and_then(Result::err).map_or(Ok(()), |code| Err(Notice::Declined(code)))
            }
            Err(_) => Ok(()),
        };
        if let Err(notice) = outcome {
            self.notify(cx, notice);
            self.controller.disarm(cx, StopReason::Rejected);
        }
    }

    fn count_silence(&mut self, cx: &mut Context) {
        self.controller.missed(cx, self.asked_at);
        if self.is_silent() {
            self.registers.abandon();
            self.joint.interrupt(cx, &self.controller);
            // Whatever answers here next may be another device.
            if self.prober.is_verified() {
                self.prober.seek();
            }
        }
    }

    /// Looks for the driver where `request` may have sent it.
    fn follow(&mut self, cx: &mut Context, request: Request) {
        let on_can = self.via.is_can();
        let written = |item| match request {
            Request::Modify(setting) if setting.item() == item => Some(setting.value()),
            _ => None,
        };
        let is_reset = request == Request::ResetConfiguration;
        let id = written(Item::CanId).map(|id| id as Address).or(is_reset.then_some(DEFAULT_ID));
        let bitrate = Bitrate::ALL.iter().copied().find(|bitrate| {
            written(Item::CanBitrate) == Some(f64::from(bitrate.per_second()) / 100_000.0)
        });
        let bitrate = bitrate.or(is_reset.then(Bitrate::default)).filter(|_| on_can);
        self.prober.expect(|old| Route {
            id: id.unwrap_or(old.id),
            bitrate: bitrate.unwrap_or(old.bitrate),
        });
        self.prober.seek();
        self.controller.await_restart(cx.now + MOVE_TIME);
        if request == Request::EnterUpdater {
            self.prober.leave(Contact::InUpdater);
        } else if on_can && written(Item::CanProtocol).is_some_and(|protocol| protocol != 0.0) {
            self.prober.leave(Contact::InMitProtocol);
        }
        if !self.prober.is_seeking() {
            self.controller.let_go();
            self.registers.abandon();
        }
    }

    /// The adapter may lead to another device now, and a stop that was under way starts over.
    pub fn handle_port_back(&mut self) {
        if !self.prober.has_left() {
            self.prober.seek();
            self.prober.is_new_port = true;
            self.stop_sequence = StopSequence::default();
        }
    }

    /// Starts the stop ahead of everything else, unless one is under way.
    pub fn demand_stop(&mut self, cx: &mut Context, reason: StopReason) {
        if !self.controller.needs_stop() {
            self.controller.demand_stop(cx, reason);
            self.restart_stop();
        }
    }

    /// A stop that is owed starts from its beginning.
    pub fn restart_stop(&mut self) {
        self.stop_sequence = StopSequence::default();
        self.source.take_if(|source| *source == RequestSource::Stop);
    }
}

/// Whether the driver may be somewhere else afterwards.
fn disturbs_contact(request: Request) -> bool {
    match request {
        Request::Modify(setting) => cuts_link(setting.item()),
        Request::ResetConfiguration | Request::RefreshConfiguration | Request::EnterUpdater => true,
        _ => false,
    }
}
