//! The conversation with one ODrive-style driver. It acknowledges nothing, so its heartbeat has to show
//! what has happened.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::odrive::{Heartbeat, Query, Reply, Request, State};

use super::dialect::{Odrive, node};
use super::errors::Errors;
use super::gains::Gains;
use super::gauge::OdriveGauge;
use super::interview::Interview;
use super::job::Job;
use super::steering::{Steering, TIMEOUT_MS};
use crate::actuator::Ratings;
use crate::driver::Context;
use crate::families::geared::{
    Action, Activity, Axis, Conversation, DriverState, Exchange, Gauge, Identity, Notice,
    Objection, Order, Purpose, Setup, Timeout,
};
use crate::time::millis;
use crate::{Address, DriveState, Instant, Refusal, StopReason, WriteOutcome};

/// The lowest of the factory's limits, in rpm of the rotor and in A.
const RATINGS: Ratings = Ratings { speed: 1800.0, torque: None, current: Some(45.0) };
const USUAL_HEARTBEAT: Duration = millis(100);
/// Heartbeats also come from a driver that does not hear us. One that answers nothing for this long is lost.
const DEAFNESS_LIMIT: Duration = millis(500);

/// What the conversation's request in flight is for.
#[derive(Clone, Copy, PartialEq)]
enum Errand {
    Interview,
    Steering,
    Other,
}

pub(crate) struct Talk {
    gauge: OdriveGauge,
    heartbeat_at: Option<Instant>,
    heartbeat_gap: Duration,
    /// So says the last heartbeat. It may be damaged, so the next one has to agree.
    has_lost_power: bool,
    /// When the driver last answered what it never sends unasked.
    answered_at: Instant,
    /// It is kept when it is over, for what it has found.
    interview: Option<Interview>,
    errors: Errors,
    gains: Gains,
    steering: Option<Steering>,
    job: Option<Job>,
    /// Requests that nothing depends on.
    chores: VecDeque<Request>,
    errand: Errand,
    /// The heartbeats that must yet show idle, since a stop was sent.
    idles_needed: Option<u8>,
    timeout: Timeout,
    /// The time-out that the driver had before ours.
    borrowed_timeout: Option<u16>,
}

impl Talk {
    fn orders(&self, address: Address, identity: Option<Identity>) -> Vec<Order> {
        use Order::{Calibrate, ClearFaults, Renumber, Restart, SaveGains};
        match identity {
            Some(Identity::SteadyWin { .. }) => {
                vec![ClearFaults, Restart, Calibrate, SaveGains, Renumber(address)]
            }
            _ => vec![ClearFaults],
        }
    }

    fn take_heartbeat(&mut self, cx: &mut Context, axis: &mut Axis, heartbeat: Heartbeat) {
        let gap = self.heartbeat_at.replace(cx.now).map_or(USUAL_HEARTBEAT, |at| cx.now.since(at));
        let is_idle = self.gauge.is_in(State::Idle);
        match &mut self.job {
            Some(job) => job.take_heartbeat(cx.now, gap, heartbeat),
            None => self.heartbeat_gap = gap.min(DEAFNESS_LIMIT),
        }
        if self.job.as_ref().is_none_or(|job| job.restarts_until().is_none()) {
            axis.answered(cx);
        }
        let is_in_closed_loop = self.gauge.is_in(State::ClosedLoop);
        let has_lost_power =
            !is_in_closed_loop && self.steering.as_ref().is_some_and(Steering::has_closed_loop);
        // A damaged frame can look like a fault, so that takes a second sign. On SteadyWin's firmware
        // it waits for the next heartbeat in any case, by which its details have been read.
        if let Some(identity) = axis.identity {
            let is_repeated = self.errors.take_heartbeat(heartbeat, identity);
            if is_repeated || (has_lost_power && !matches!(identity, Identity::SteadyWin { .. })) {
                axis.controller.set_faults(cx, self.errors.faults(identity));
            }
        }
        let had_lost_power = std::mem::replace(&mut self.has_lost_power, has_lost_power);
        if had_lost_power && has_lost_power && !self.errors.any() {
            axis.take_restart(cx);
        }
        if let Some(steering) = &mut self.steering {
            steering.take_heartbeat(is_in_closed_loop);
        }
        self.idles_needed =
            self.idles_needed.map(|it| if is_idle { it.saturating_sub(1) } else { 1 });
        if self.idles_needed.take_if(|needed| *needed == 0).is_some() {
            axis.confirm_stop(cx);
        }
    }

    fn conclude_interview(&mut self, cx: &mut Context, axis: &mut Axis) {
        let Some(interview) = self.interview.as_ref().filter(|it| it.question().is_none()) else {
            return;
        };
        axis.identify(cx, interview.identity());
        self.gains = Gains::new(interview.gains(), interview.gain_endpoints());
        self.timeout =
            if interview.timeout().is_some() { Timeout::Untried } else { Timeout::Lacking };
        if interview.timeout() == Some(TIMEOUT_MS) {
            self.borrowed_timeout.get_or_insert(0);
        }
    }

    fn watch_steering(&mut self, cx: &mut Context, axis: &mut Axis) {
        self.steering.take_if(|_| axis.driving().is_none());
        let Some(steering) = &mut self.steering else { return };
        if let Some(has_timeout) = steering.has_timeout.take() {
            self.timeout = if has_timeout { Timeout::Proven(TIMEOUT_MS) } else { Timeout::Lacking };
            if !has_timeout {
                axis.notify(cx, Notice::NoTimeout);
            }
        }
        if steering.is_overdue(cx.now) {
            axis.give_up(cx, Notice::DidNotStart);
        } else if !steering.has_closed_loop() {
            self.answered_at = cx.now;
        } else if cx.now.since(self.answered_at) >= DEAFNESS_LIMIT {
            axis.controller.disarm(cx, StopReason::LinkLost);
        }
    }

    fn end_job(&mut self, cx: &mut Context, axis: &mut Axis) {
        let Some(job) = self.job.take() else { return };
        let outcome = match job.outcome() {
            Notice::Ordered(Order::Renumber(id), WriteOutcome::Done) if id != axis.address => {
                Notice::Ordered(job.order, WriteOutcome::Rejected)
            }
            outcome => outcome,
        };
        if axis.is_calibrating() && matches!(outcome, Notice::Ordered(_, WriteOutcome::Done)) {
            axis.controller.let_go();
        }
        axis.controller.disarm(cx, StopReason::Rejected);
        axis.notify(cx, outcome);
        // A restart has changed what is in force.
        axis.identity = None;
        self.interview = None;
    }

    fn begin_job(
        &mut self,
        cx: &mut Context,
        axis: &mut Axis,
        order: Order,
    ) -> Result<(), Objection> {
        if !self.gauge.is_in(State::Idle) {
            return Err(Objection::Own(Notice::NotIdle));
        }
        let changes = match order {
            Order::SaveGains => self.gains.requests(),
            Order::Renumber(wanted) => {
                let change = Request::SetNode(node(wanted).ok_or(Refusal::Unsupported)?);
                axis.expect_at(Some(wanted));
                vec![change]
            }
            Order::Calibrate => {
                axis.arm_for_calibration(cx)?;
                vec![Request::SetState(State::Calibration)]
            }
            _ => Vec::new(),
        };
        if changes.is_empty() && order != Order::Restart {
            return Err(Refusal::Unsupported.into());
        }
        self.job = Some(Job::new(cx.now, order, changes));
        Ok(())
    }

    fn take_answer(
        &mut self,
        cx: &mut Context,
        axis: &mut Axis,
        asked: Request,
        reply: Option<Reply>,
    ) {
        match (self.errand, asked) {
            (Errand::Interview, _) => {
                let interview = self.interview.as_mut().filter(|it| it.question() == Some(asked));
                if let Some(interview) = interview {
                    interview.take_reply(reply);
                    self.conclude_interview(cx, axis);
                }
            }
            (Errand::Steering, _) => self.steering.iter_mut().for_each(|it| it.take_reply(reply)),
            (_, Request::Errors(kind)) => {
                let bits = if let Some(Reply::Errors(bits)) = reply { Some(bits) } else { None };
                self.errors.take_detail(cx.now, kind, bits);
            }
            (_, _) => {
                if let Some(gain) = reply.and_then(|reply| self.gains.take_read_back(reply)) {
                    axis.notify(cx, Notice::GainDiffers(gain));
                }
            }
        }
    }

    fn choose(
        &mut self,
        now: Instant,
        axis: &mut Axis,
        may_ask: bool,
    ) -> Option<(Errand, Request)> {
        if let Some(job) = &mut self.job {
            return Some((Errand::Other, job.take_request(now)?));
        }
        let Some(identity) = axis.identity else {
            let has_counter = self.gauge.has_counter.filter(|_| may_ask && !axis.is_silent())?;
            let interview = self.interview.get_or_insert_with(|| Interview::new(has_counter));
            return Some((Errand::Interview, interview.question()?));
        };
        if let Some(request) =
            self.steering.as_mut().and_then(|it| it.next_request(now, axis, may_ask))
        {
            if let Request::SetTimeout(_) = request {
                let own = self.interview.as_ref().and_then(Interview::timeout);
                self.borrowed_timeout
                    .get_or_insert(own.filter(|it| *it != TIMEOUT_MS).unwrap_or(0));
            }
            return Some((Errand::Steering, request));
        }
        // Until the motor is known to be off, the time-out may yet be what stops it.
        if let Some(own) =
            self.borrowed_timeout.take_if(|_| axis.controller.drive() == DriveState::Stopped)
        {
            return Some((Errand::Other, Request::SetTimeout(own)));
        }
        if may_ask || !matches!(self.chores.front(), Some(Request::Read(_))) {
            let tells_details = may_ask && matches!(identity, Identity::SteadyWin { .. });
            let detail =
                || self.errors.next_kind(now).filter(|_| tells_details).map(Request::Errors);
            return Some((Errand::Other, self.chores.pop_front().or_else(detail)?));
        }
        None
    }
}

impl Conversation<Odrive> for Talk {
    fn new(_: Setup) -> Self {
        Self {
            gauge: OdriveGauge::default(),
            heartbeat_at: None,
            heartbeat_gap: USUAL_HEARTBEAT,
            has_lost_power: false,
            answered_at: Instant::ORIGIN,
            interview: None,
            errors: Errors::default(),
            gains: Gains::default(),
            steering: None,
            job: None,
            chores: VecDeque::new(),
            errand: Errand::Other,
            idles_needed: None,
            timeout: Timeout::Lacking,
            borrowed_timeout: None,
        }
    }

    fn watch(&mut self, cx: &mut Context, axis: &mut Axis) {
        if let Some(job) = &self.job {
            job.restarts_until().into_iter().for_each(|until| axis.controller.await_restart(until));
            let is_called_off = job.order == Order::Calibrate && !axis.is_calibrating();
            if job.is_over(cx.now) || is_called_off {
                self.end_job(cx, axis);
            }
        }
        axis.controller.missed(cx, self.heartbeat_at.unwrap_or(cx.now));
        self.idles_needed.take_if(|_| !axis.controller.needs_stop());
        self.watch_steering(cx, axis);
        if !axis.controller.is_armed() {
            axis.rate(axis.identity.and(Some(RATINGS)));
        }
    }

    fn polls(&self, axis: &Axis, has_room: bool) -> Vec<Request> {
        let is_counting = self.gauge.is_counting();
        let has_count = matches!(axis.identity, Some(Identity::SteadyWin { .. }));
        let queries = match axis.identity {
            _ if self.job.as_ref().is_some_and(|job| job.restarts_until().is_some()) => {
                return Vec::new();
            }
            // Its replies are what a recording has of a driver that has gone, and of its return.
            None if axis.is_silent() && axis.was_heard && !axis.is_new_port => vec![Query::Bus],
            None => return Vec::new(),
            Some(_) => [
                (Query::Bus, has_room),
                (Query::Current, has_room || !is_counting),
                (
                    Query::Count,
                    has_count && (has_room || is_counting || axis.joint.pose.lacks_gap()),
                ),
                (Query::Estimates, !is_counting),
            ]
            .into_iter()
            .filter_map(|(query, is_due)| is_due.then_some(query))
            .collect(),
        };
        queries.into_iter().map(Request::Ask).collect()
    }

    fn next_request(
        &mut self,
        cx: &mut Context,
        axis: &mut Axis,
        may_ask: bool,
    ) -> Option<(Address, Request)> {
        let (errand, request) = self.choose(cx.now, axis, may_ask)?;
        if matches!(request, Request::Ask(_) | Request::Read(_) | Request::Errors(_)) {
            self.errand = errand;
        }
        Some((axis.address, request))
    }

    fn note_sent(&mut self, now: Instant, request: Request) {
        // A heartbeat that shows idle may be older than a start, unless one has shown that start.
        if request == Request::SetState(State::Idle) {
            self.idles_needed.get_or_insert(if self.gauge.is_in(State::ClosedLoop) {
                1
            } else {
                2
            });
        }
        self.gauge.note_request(now, request);
    }

    fn take_reply(
        &mut self,
        cx: &mut Context,
        axis: &mut Axis,
        exchange: Option<Exchange<Request>>,
        (from, reply): (Address, Reply),
    ) {
        let heartbeat =
            if let Reply::Heartbeat(heartbeat) = reply { Some(heartbeat) } else { None };
        // Other frames that come unasked would outrun the user's poll rate.
        if exchange.is_none() && heartbeat.is_none() {
            return;
        }
        if from != axis.address {
            axis.move_to(cx, from);
        }
        let values = self.gauge.read(cx.now, reply);
        heartbeat.into_iter().for_each(|heartbeat| self.take_heartbeat(cx, axis, heartbeat));
        if let Some(Exchange { request, purpose, .. }) = exchange {
            if request != Request::Ask(Query::Estimates) {
                self.answered_at = cx.now;
            }
            if purpose == Purpose::Own {
                self.take_answer(cx, axis, request, Some(reply));
            }
        }
        axis.take_values(cx, values);
    }

    fn take_miss(&mut self, cx: &mut Context, axis: &mut Axis, exchange: Exchange<Request>) {
        if exchange.purpose == Purpose::Own {
            self.take_answer(cx, axis, exchange.request, None);
        }
    }

    fn prepare_arming(&mut self, now: Instant) -> Result<(), Objection> {
        if !self.gauge.is_in(State::Idle) {
            return Err(Objection::Own(Notice::NotIdle));
        }
        let can_time_out = self.interview.as_ref().and_then(Interview::timeout).is_some();
        self.steering = Some(Steering::new(now, can_time_out));
        Ok(())
    }

    fn act(&mut self, cx: &mut Context, axis: &mut Axis, action: Action) -> Result<(), Objection> {
        let is_steadywin = matches!(axis.identity, Some(Identity::SteadyWin { .. }));
        match action {
            Action::Order(Order::ClearFaults) => {
                self.chores.push_back(Request::ClearErrors);
                self.errors.forget_details();
            }
            Action::Reload => {}
            _ if self.job.is_some() => return Err(Refusal::Busy.into()),
            Action::SetGain(gain, value) if is_steadywin => {
                self.chores.extend(self.gains.set(gain, value)?)
            }
            Action::Order(order) if is_steadywin => self.begin_job(cx, axis, order)?,
            _ => return Err(Refusal::Unsupported.into()),
        }
        Ok(())
    }

    fn cancel_changes(&mut self, cx: &mut Context, axis: &mut Axis) {
        self.end_job(cx, axis);
    }

    fn lose_contact(&mut self, cx: &mut Context, axis: &mut Axis) {
        self.end_job(cx, axis);
        self.chores.clear();
        self.gauge = OdriveGauge::default();
        self.interview = None;
    }

    fn is_writing(&self) -> bool {
        self.job.is_some()
    }

    fn is_tidying(&self) -> bool {
        self.borrowed_timeout.is_some()
    }

    fn stop_delay(&self) -> Duration {
        2 * self.heartbeat_gap.saturating_sub(USUAL_HEARTBEAT)
    }

    fn describe(&self, state: &mut DriverState) {
        state.busy = self.is_writing();
        state.activity = self.gauge.heartbeat.map(|heartbeat| match heartbeat.state {
            1 => Activity::Off,
            3 | 4 | 6 | 7 => Activity::Calibrating,
            8 => Activity::Controlling(None),
            11 => Activity::Homing,
            other => Activity::Other(other),
        });
        state.timeout = self.timeout;
        state.busy = self.job.is_some() || !self.chores.is_empty();
        state.orders = self.orders(state.id, state.identity);
        if matches!(state.identity, Some(Identity::SteadyWin { .. })) {
            state.gains = self.gains.values();
        }
    }
}
