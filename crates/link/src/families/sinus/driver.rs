//! Which frame goes next, and what follows from its reply.

use std::time::Duration;

use motorbench_protocol::sinus::{
    CONTROL_LAPSE, Control, ControlPanel, Expected, Reset, ServoSignal,
};

use super::exchange::{Answer, Exchange, PATIENCE};
use super::idle::{IdleWatch, Source};
use super::panel::{self, PanelScale, PanelState, Rotation};
use super::stall::StallWatch;
use super::{
    Asked, Command, Detail, Dialect, Mode, Notice, OffsetChange, Switch, ThrottleLimit, Write,
};
use crate::driver::{
    Ask, Context, Controller, Driver, FamilyDriver, KEEPALIVE, Outcome, Ticket, Turn, Unanswered,
};
use crate::run::Shortfall;
use crate::time::{Pace, millis};
use crate::{
    Address, ControllerState, DriveState, Failure, Instant, Presence, Refusal, StopReason, Verb,
    WriteOutcome,
};

/// Failed requests in a row that are repeated at once. After that they wait for their turn.
const RETRIES: u8 = 3;
/// Replies carry no sequence number, so the first after a stop may be a late one to another frame.
const STOP_ACKNOWLEDGEMENTS: u8 = 3;
const BOOT_TIME: Duration = millis(3000);

/// We have taken the motor from the receiver.
#[derive(Clone, Copy)]
pub(super) struct Hold {
    /// What is sent while there is no setpoint: the idle signal, or Stop.
    pub rest: Control,
    /// Acknowledgements of `rest` since arming or stopping. No setpoint is sent before the first.
    pub acknowledged: u8,
    /// When the last control frame was sent that the controller must have heard.
    pub heard_at: Instant,
    pub releasing: bool,
    pub trial: Option<PanelTrial>,
}

/// The control panel is a paid option. Until it has answered, its frames alternate with the ones
/// sent before, which keeps an earlier hold alive and tells a missing option from a dead line.
#[derive(Clone, Copy)]
pub(super) struct PanelTrial {
    pub earlier_rest: Option<Control>,
    pub failures: u8,
}

pub(crate) struct SinusDriver<D: Dialect> {
    pub(super) dialect: D,
    setup: D::Setup,
    pub(super) controller: Controller<Control>,
    pub(super) hold: Option<Hold>,
    /// The panel's limits, ramps and switches, always at rest.
    pub(super) panel: ControlPanel,
    pub(super) scale: Option<PanelScale>,
    pub(super) shaft: Rotation,
    pub(super) queued_write: Option<Write>,
    pub(super) throttle_limit: ThrottleLimit,
    pub(super) idle_watch: IdleWatch,
    pub(super) stall_watch: StallWatch,
    exchange: Option<Exchange>,
    unanswered: Unanswered<Expected>,
    last_request: Asked,
    failures: u8,
    /// The last reply acknowledged a control frame without giving a status.
    status_owed: bool,
    /// A stop has been demanded since the last frame.
    pub(super) stop_is_new: bool,
    pace: Pace,
    pub(super) signal: Option<u16>,
    pub(super) two_phase_pwm: bool,
    offset_change: Option<OffsetChange>,
}

impl<D: Dialect> SinusDriver<D> {
    pub(super) fn is_writing(&self) -> bool {
        self.queued_write.is_some()
            || matches!(self.exchange, Some(Exchange { request: Asked::Write(_), .. }))
    }

    pub(super) fn notify(&self, cx: &mut Context, notice: Notice) {
        self.controller.notify(cx, notice);
    }

    pub(super) fn interval(&self, cx: &Context) -> Duration {
        cx.interval(0, self.hold.is_some())
    }

    /// The signal that stops the motor, while we hold it by servo override.
    pub(super) fn idle(&self) -> Option<ServoSignal> {
        if let Control::Servo(idle) = self.hold?.rest { Some(idle) } else { None }
    }

    pub(super) fn throttle_in_use(&self) -> Option<ThrottleLimit> {
        Some(ThrottleLimit::needed_for(*self.controller.setpoint()?, self.hold?.rest))
    }

    /// The next request, and whether it skips the wait for the next beat.
    fn next_request(&mut self) -> (Asked, bool) {
        let retry = (1..=RETRIES).contains(&self.failures);
        let line_is_clean = self.failures == 0;
        // A write follows a good exchange, so no late reply can pass for its acknowledgement. While
        // we hold the motor that exchange is a keepalive.
        let may_write = self.hold.is_none() || matches!(self.last_request, Asked::Take(_));
        if let Some(write) = self.queued_write.take_if(|_| line_is_clean && may_write) {
            return (Asked::Write(write), true);
        }
        let Some(hold) = self.hold else { return (Asked::Status, retry) };
        let stopping = self.controller.needs_stop();
        if hold.releasing {
            return (Asked::Release(hold.rest), true);
        }
        if stopping && std::mem::take(&mut self.stop_is_new) {
            return (Asked::Take(hold.rest), true);
        }
        if let Some(trial) =
            hold.trial.filter(|_| matches!(self.last_request, Asked::Take(Control::Panel(_))))
        {
            return (
                trial.earlier_rest.map_or(Asked::Status, Asked::Take),
                self.failures <= RETRIES,
            );
        }
        if self.status_owed && !stopping {
            return (Asked::Status, true);
        }
        let has_rested = hold.acknowledged > 0 && !self.idle_watch.is_on_trial();
        let setpoint = self.controller.setpoint().filter(|_| has_rested);
        let urgent = retry || (line_is_clean && (stopping || hold.acknowledged == 0));
        (Asked::Take(*setpoint.unwrap_or(&hold.rest)), urgent)
    }

    fn note_source(&mut self, now: Instant, request: Asked) {
        let source = match request {
            Asked::Take(Control::Panel(panel)) => Source::Panel { is_running: panel.running },
            Asked::Take(Control::Servo(signal)) if Some(signal) == self.idle() => {
                Source::Idle(signal)
            }
            Asked::Take(_) => Source::Throttle,
            // The reply to a release may still show our own signal.
            Asked::Status if self.hold.is_none() => Source::Receiver,
            Asked::Status | Asked::Release(_) | Asked::Write(_) => return,
        };
        self.idle_watch.note_sent(now, source);
    }

    fn conclude(&mut self, cx: &mut Context, exchange: &Exchange, frame: Answer) -> Outcome {
        let outcome = frame.as_ref().map(|_| ()).map_err(|failure| *failure);
        exchange.note_outcome(&frame, &mut self.unanswered);
        self.failures = if outcome.is_ok() { 0 } else { self.failures.saturating_add(1) };
        self.judge_trial(cx, exchange, outcome.is_ok());
        match exchange.request {
            Asked::Status => {}
            Asked::Take(control) => self.conclude_take(cx, control, exchange.sent_at, outcome),
            Asked::Release(_) => self.conclude_release(cx),
            Asked::Write(write) => self.conclude_write(cx, write, outcome),
        }
        let observation = frame.ok().and_then(|frame| self.dialect.observe(self.setup, &frame));
        self.status_owed =
            outcome.is_ok() && observation.is_none() && matches!(exchange.request, Asked::Take(_));
        match observation {
            Some(observation) => self.observe(cx, observation),
            None if outcome.is_err() => self.miss(cx, exchange.sent_at),
            None => {}
        }
        outcome
    }

    fn judge_trial(&mut self, cx: &mut Context, exchange: &Exchange, accepted: bool) {
        let Some(hold) = &mut self.hold else { return };
        let Some(trial) = &mut hold.trial else { return };
        match (exchange.request, accepted) {
            (Asked::Take(Control::Panel(_)), true) => hold.trial = None,
            (Asked::Take(Control::Panel(_)), false) => {
                trial.failures = trial.failures.saturating_add(1)
            }
            (_, false) => trial.failures = 0,
            (_, true) if trial.failures < RETRIES => hold.heard_at = exchange.sent_at,
            (_, true) => {
                self.hold = trial.earlier_rest.map(|rest| Hold { rest, trial: None, ..*hold });
                self.notify(cx, Notice::PanelMayBeMissing);
                match self.hold {
                    Some(_) => self.controller.disarm(cx, StopReason::Rejected),
                    None => self.controller.let_go(),
                }
            }
        }
    }

    fn conclude_take(
        &mut self,
        cx: &mut Context,
        control: Control,
        sent_at: Instant,
        outcome: Result<(), Failure>,
    ) {
        let Some(hold) = &mut self.hold else { return };
        // A damaged reply still shows that the request arrived.
        if matches!(outcome, Ok(()) | Err(Failure::Damaged)) {
            hold.heard_at = sent_at;
        }
        if outcome.is_ok() && control == hold.rest {
            hold.acknowledged = hold.acknowledged.saturating_add(1);
            if hold.acknowledged >= STOP_ACKNOWLEDGEMENTS {
                self.controller.confirm_stop(cx);
            }
        }
    }

    /// A release that is never acknowledged takes effect all the same, when the control lapses.
    fn conclude_release(&mut self, cx: &mut Context) {
        let is_over = self.failures == 0 || self.failures >= RETRIES;
        let was_forced = self.holds_wrong_idle();
        if self.hold.take_if(|hold| hold.releasing && is_over).is_none() {
            return;
        }
        if was_forced {
            self.controller.let_go_for(StopReason::WrongIdle);
        } else {
            self.controller.let_go();
            self.notify(cx, Notice::Released);
        }
    }

    fn conclude_write(&mut self, cx: &mut Context, write: Write, outcome: Result<(), Failure>) {
        let outcome = match outcome {
            Ok(()) => WriteOutcome::Done,
            Err(Failure::Nack) => WriteOutcome::Rejected,
            Err(_) => WriteOutcome::Unknown,
        };
        self.notify(cx, Notice::Wrote(write, outcome));
        match write {
            _ if outcome == WriteOutcome::Rejected => {}
            Write::Offset(offset) => {
                self.offset_change = Some(OffsetChange { offset, signal_before: self.signal })
            }
            Write::Reset(Reset::Reboot) => self.controller.await_restart(cx.now + BOOT_TIME),
            Write::Reset(Reset::ClearErrors) => {}
        }
    }

    fn miss(&mut self, cx: &mut Context, asked_at: Instant) {
        self.controller.missed(cx, asked_at);
        if self.controller.presence() == Presence::Silent {
            self.lose_hold(cx);
        }
    }

    /// A controller that does not hear us obeys its receiver, even if we had stopped it.
    fn lose_hold(&mut self, cx: &mut Context) {
        self.drop_queued_write(cx);
        self.idle_watch.interrupt();
        if self.hold.is_some() && self.controller.drive() == DriveState::Stopped {
            self.controller.demand_stop(cx, StopReason::LinkLost);
        }
    }

    fn drop_queued_write(&mut self, cx: &mut Context) {
        if let Some(write) = self.queued_write.take() {
            self.notify(cx, Notice::Wrote(write, WriteOutcome::NotSent));
        }
    }

    /// Runs `act`. If that makes a stop owed, only acknowledgements from then on confirm it.
    fn counting_afresh<T>(&mut self, act: impl FnOnce(&mut Self) -> T) -> T {
        let was_owed = self.controller.needs_stop();
        let result = act(self);
        if let Some(hold) = self.hold.as_mut().filter(|_| !was_owed && self.controller.needs_stop())
        {
            hold.acknowledged = 0;
            self.stop_is_new = true;
        }
        result
    }
}

impl<D: Dialect> Driver for SinusDriver<D> {
    fn next_turn(&mut self, cx: &mut Context) -> Turn {
        // Once the control has lapsed, sending the setpoint again would restart the motor.
        if self.hold.is_some_and(|hold| cx.now.since(hold.heard_at) >= CONTROL_LAPSE) {
            self.counting_afresh(|this| this.controller.disarm(cx, StopReason::LinkLost));
        }
        self.controller.check_stop(cx, Duration::ZERO);

        let interval = self.interval(cx);
        let (request, urgent) = self.next_request();
        let due =
            self.pace.due(if self.failures > RETRIES { interval.max(KEEPALIVE) } else { interval });
        if cx.now < due && !urgent {
            return Turn::IdleUntil(due);
        }
        let Some((frame, expected)) = self.dialect.encode(request) else {
            return Turn::IdleUntil(cx.now);
        };
        if due <= cx.now {
            self.pace.beat(cx.now, interval);
        }
        self.last_request = request;
        self.note_source(cx.now, request);
        self.exchange = Some(Exchange::new(cx.now, request, expected, &mut self.unanswered));
        let is_keepalive = matches!(request, Asked::Take(_));
        Turn::Ask(Ask { ticket: 0.into(), frame: frame.to_vec(), patience: PATIENCE, is_keepalive })
    }

    fn handle_bytes(&mut self, cx: &mut Context, bytes: &[u8]) -> Vec<(Ticket, Outcome)> {
        let reply = self.exchange.as_mut().and_then(|open| open.handle_bytes(cx.now, bytes));
        let Some((reply, exchange)) = reply.and_then(|it| Some((it, self.exchange.take()?))) else {
            return Vec::new();
        };
        vec![(0.into(), self.counting_afresh(|this| this.conclude(cx, &exchange, reply)))]
    }

    fn own_deadline(&self) -> Option<Instant> {
        // A stop does not wait for a reply that may never come.
        let stop_waits = self.stop_is_new && self.hold.is_some() && self.controller.needs_stop();
        self.exchange.as_ref()?.extended_deadline().filter(|_| !stop_waits)
    }

    fn handle_timeout(&mut self, cx: &mut Context, _: Ticket) -> Option<Outcome> {
        let mut exchange = self.exchange.take()?;
        let reply = exchange.finish(cx.now);
        Some(self.counting_afresh(|this| this.conclude(cx, &exchange, reply)))
    }

    fn needs_keepalive(&self, _: Address) -> bool {
        self.hold.is_some_and(|hold| !hold.releasing)
    }

    fn obey(&mut self, cx: &mut Context, _: Address, verb: Verb) -> Result<(), Refusal> {
        self.counting_afresh(|this| this.take_verb(cx, verb))
    }

    fn prepare_run(&mut self, _: &mut Context) -> Result<(), Refusal> {
        if self.idle().is_some() { Ok(()) } else { self.switch(Switch::Run(true)) }
    }

    fn hurry(&mut self, _: Address) {
        self.pace = Pace::default();
    }

    fn shortfall(&self, _: Address) -> Option<&Shortfall> {
        self.stall_watch.shortfall.as_ref()
    }

    fn handle_port_lost(&mut self, cx: &mut Context) {
        if let Some(Exchange { request: Asked::Write(write), .. }) = self.exchange.take() {
            self.notify(cx, Notice::Wrote(write, WriteOutcome::Unknown));
        }
        self.counting_afresh(|this| {
            this.lose_hold(cx);
            this.controller.lose_port(cx);
        });
    }

    /// Another controller may be on the line now, and to that one our idle signal may be full
    /// throttle. So the hold is not taken up again.
    fn handle_port_back(&mut self, _: &mut Context) {
        self.hold = None;
        self.failures = 0;
        self.dialect = D::default();
        self.idle_watch = IdleWatch::default();
    }

    fn stop(&mut self, cx: &mut Context, reason: StopReason) {
        if matches!(reason, StopReason::User | StopReason::Disconnecting) {
            self.drop_queued_write(cx);
        }
        let must_release = self.holds_wrong_idle();
        self.counting_afresh(|this| match (&mut this.hold, reason) {
            (None, StopReason::User) => this.notify(cx, Notice::LeftAlone),
            (Some(hold), StopReason::User) => {
                hold.releasing = must_release;
                this.stop_is_new = true;
                this.controller.demand_stop(cx, reason);
            }
            _ => this.controller.disarm(cx, reason),
        });
    }

    fn controllers(&self) -> Vec<ControllerState> {
        vec![self.controller.state()]
    }
}

impl<D: Dialect> FamilyDriver for SinusDriver<D> {
    type Setup = D::Setup;
    type Command = Command;
    type Detail = Detail;

    fn new(_: Instant, setup: D::Setup) -> Self {
        Self {
            dialect: D::default(),
            setup,
            controller: Controller::new(0),
            hold: None,
            panel: panel::cautious(),
            scale: None,
            shaft: Rotation { turning: true, has_rested: false },
            queued_write: None,
            throttle_limit: ThrottleLimit::FULL,
            idle_watch: IdleWatch::default(),
            stall_watch: StallWatch::default(),
            exchange: None,
            unanswered: Unanswered::default(),
            last_request: Asked::Status,
            failures: 0,
            status_owed: false,
            stop_is_new: false,
            pace: Pace::default(),
            signal: None,
            two_phase_pwm: false,
            offset_change: None,
        }
    }

    fn configure(&mut self, setup: D::Setup) {
        self.setup = setup;
    }

    fn execute(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal> {
        self.counting_afresh(|this| this.take_command(cx, command))
    }

    fn inherit(&mut self, cx: &mut Context, _: &[ControllerState], detail: Detail) {
        self.throttle_limit = detail.throttle_limit;
        let Detail { held: Some(_), idle, panel, .. } = detail else { return };
        if let Some(panel) = panel {
            self.panel.reverse = panel.reverse;
            self.panel.parking_brake = panel.brake;
        }
        let rest = idle.map_or(Control::Panel(self.panel), Control::Servo);
        self.hold =
            Some(Hold { rest, acknowledged: 0, heard_at: cx.now, releasing: false, trial: None });
        self.controller.demand_stop(cx, StopReason::WorkerCrashed);
    }

    fn detail(&self) -> Detail {
        let control = self.controller.setpoint().copied().or(self.hold.map(|hold| hold.rest));
        // Only the control panel's own frames keep the brake on.
        let unused = ControlPanel { parking_brake: false, ..self.panel };
        let (held, signal, panel) = match control {
            None => (None, None, unused),
            Some(Control::Servo(signal)) => (Some(Mode::Servo), Some(signal), unused),
            Some(Control::Panel(panel)) => (Some(Mode::Panel), None, panel),
        };
        Detail {
            held,
            signal,
            idle: self.idle(),
            idle_offer: self.idle_watch.offer,
            doubted_idle: self.idle_watch.doubted,
            wrong_idle: self.idle_watch.wrong,
            standstills: self.idle_watch.standstills(),
            is_idle_on_trial: self.idle_watch.is_on_trial(),
            received: self.idle_watch.received,
            throttle_limit: self.throttle_limit,
            throttle_in_use: self.throttle_in_use(),
            panel: self.scale.map(|scale| PanelState::new(panel, scale)),
            turning: self.shaft.turning,
            two_phase_pwm: self.two_phase_pwm,
            offset_change: self.offset_change,
            float_order: self.dialect.float_order(),
        }
    }
}
