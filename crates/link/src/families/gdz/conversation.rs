//! The conversation with one GDZ.
//!
//! Any target switches its motor on, also after a restart or a fault that we have missed. So targets
//! go out only while its status is known.

use std::time::Duration;

use motorbench_protocol::gdz::{
    self, Block, Item, Measurement, Reply, Request, Setting, Status, Version,
};

use super::dialect::{Answer, Gdz, faults};
use super::gauge::GdzGauge;
use super::registers::{RECKONING, Registers, item_of};
use super::steering::{Steering, Step};
use crate::actuator::{Mode, Ratings, Reckoning};
use crate::driver::Context;
use crate::families::geared::{
    Action, Activity, Axis, Conversation, DriverState, Exchange, Gain, Gauge, Identity, Notice,
    Objection, Order, Purpose, Setup,
};
use crate::time::millis;
use crate::{Address, Instant, Refusal, WriteOutcome, WriteState};

/// A GDZ tells no ratings. These only bound the limits that a user can set, in rpm and A as counted.
const HIGHEST_SPEED: f64 = 6000.0;
const HIGHEST_CURRENT: f64 = 30.0;
/// A status counts as known for this long, unless a reply is lost.
const STATUS_LIFE: Duration = millis(250);
/// The first target may take this long to show in the status.
const START_TIME: Duration = millis(100);
const RESTART_TIME: Duration = millis(3000);
/// A calibration is over once the motor has been on, and then off for this long.
const CALIBRATION_PAUSE: Duration = millis(2000);

#[derive(Clone, Copy, PartialEq)]
enum Calibration {
    Owed,
    /// With the last time at which the motor was on.
    Sent(Option<Instant>),
}

#[derive(Clone, Copy, PartialEq)]
enum Restart {
    /// It is owed once a new address has been read back.
    AfterWrite,
    Owed,
    Sent,
}

/// What the conversation's request in flight is for.
#[derive(Clone, Copy)]
enum Errand {
    Probe,
    Steer(Step),
    ReturnTopSpeed,
    Registers,
    Other,
}

pub(crate) struct Talk {
    is_on_can: bool,
    gauge: GdzGauge,
    registers: Registers,
    steering: Steering,
    errand: Errand,
    mode: Option<gdz::Mode>,
    status_known_at: Option<Instant>,
    calibration: Option<Calibration>,
    restart: Option<Restart>,
    /// All settings have been read once since the driver was identified.
    is_loaded: bool,
    probes_next_address: bool,
}

impl Talk {
    fn orders(&self) -> &'static [Order] {
        use Order::{Calibrate, ClearFaults, Reset, SaveGains};
        match self.is_on_can {
            true => &[ClearFaults, Order::Restart],
            false => &[ClearFaults, Order::Restart, Calibrate, SaveGains, Reset],
        }
    }

    fn flush_notices(&mut self, cx: &mut Context, axis: &Axis) {
        self.registers.notices.drain(..).for_each(|notice| axis.notify(cx, notice));
    }

    /// Whether a new address acts at once or after a restart is not known, so both are tried.
    fn probe(&mut self, axis: &Axis) -> Address {
        self.probes_next_address ^= true;
        axis.next_address.filter(|_| self.probes_next_address).unwrap_or(axis.address)
    }

    fn steer(&mut self, now: Instant, axis: &mut Axis) -> Option<(Errand, Request)> {
        let scale = axis.scale;
        let (drive, joint) = axis.drive().ok()?;
        let step = match drive.next_move(now) {
            Some(wanted) => {
                let wanted = (wanted, !drive.is_following());
                self.steering.step_for(wanted, joint, scale, !self.is_on_can)
            }
            None => self.steering.step_between_moves(now, joint, scale),
        }?;
        if self.status_known_at.is_none_or(|at| now.since(at) > STATUS_LIFE) {
            return Some((Errand::Other, Request::Status));
        }
        let request = match step {
            Step::Target(target) => Request::Follow(target),
            Step::Slope(Mode::Speed, slope) => Request::SpeedRamp(slope),
            Step::Slope(Mode::Torque, slope) => Request::CurrentRamp(slope),
            Step::Slope(Mode::Position, slope) if self.is_on_can => Request::TopSpeed(slope),
            Step::Slope(Mode::Position, slope) => {
                let loops = self.registers.loops(Some(slope))?;
                self.registers.borrowed_top_speed = Some(slope);
                Request::Apply(loops)
            }
        };
        Some((Errand::Steer(step), request))
    }

    fn choose(
        &mut self,
        now: Instant,
        axis: &mut Axis,
    ) -> Option<(Errand, Option<Address>, Request)> {
        if axis.identity.is_none() {
            return Some((Errand::Probe, Some(self.probe(axis)), Request::Version));
        }
        if self.is_tidying() && axis.controller.require_at_rest().is_ok() {
            let own = self.registers.loops(None)?;
            return Some((Errand::ReturnTopSpeed, None, Request::Apply(own)));
        }
        if let Some((to, request)) = self.registers.take_request() {
            return Some((Errand::Registers, to, request));
        }
        if axis.is_calibrating() && self.calibration == Some(Calibration::Owed) {
            self.calibration = Some(Calibration::Sent(None));
            return Some((Errand::Other, None, Request::Calibrate));
        }
        if self.restart == Some(Restart::Owed) {
            self.restart = Some(Restart::Sent);
            axis.identity = None;
            axis.controller.await_restart(now + RESTART_TIME);
            return Some((Errand::Other, None, Request::Restart));
        }
        self.steer(now, axis).map(|(errand, request)| (errand, None, request))
    }

    fn take_version(&mut self, cx: &mut Context, axis: &mut Axis, from: Address, version: Version) {
        if from != axis.address {
            axis.move_to(cx, from);
        }
        if axis.identify(cx, Identity::Gdz(version)) {
            self.registers = Registers::new(self.is_on_can);
        }
        if self.restart.take().is_some() {
            axis.notify(cx, Notice::Ordered(Order::Restart, WriteOutcome::Done));
        }
        self.is_loaded = false;
        self.registers.reload();
    }

    fn take_status(&mut self, cx: &mut Context, axis: &mut Axis, status: Status) {
        self.mode = Some(status.mode);
        self.status_known_at = Some(cx.now);
        axis.controller.set_faults(cx, faults(status.faults));
        let is_off = status.mode == gdz::Mode::Off;
        let started_at = axis.drive().ok().and_then(|(drive, _)| drive.started_at);
        if is_off && started_at.is_some_and(|at| cx.now.since(at) >= START_TIME) {
            axis.take_restart(cx);
        }
        let Some(Calibration::Sent(on_at)) = &mut self.calibration else { return };
        if !is_off {
            *on_at = Some(cx.now);
        } else if on_at.is_some_and(|at| cx.now.since(at) >= CALIBRATION_PAUSE)
            && axis.is_calibrating()
        {
            axis.controller.let_go();
            axis.notify(cx, Notice::Ordered(Order::Calibrate, WriteOutcome::Done));
        }
    }

    fn finish_errand(&mut self, now: Instant, axis: &mut Axis, sent_at: Instant, reply: Reply) {
        match self.errand {
            Errand::Steer(step) => {
                let sent = self.steering.take_acknowledgement(step, sent_at);
                if let Some((sent, (drive, joint))) = sent.zip(axis.drive().ok()) {
                    drive.note_running(now, sent, sent_at, joint);
                }
            }
            Errand::ReturnTopSpeed => self.registers.borrowed_top_speed = None,
            Errand::Registers => self.registers.take_reply(Some(reply)),
            Errand::Probe | Errand::Other => {}
        }
    }

    fn write(&mut self, axis: &mut Axis, settings: Vec<Setting>) -> Result<(), Refusal> {
        let can_be_written = |setting: &Setting| {
            self.registers.contents.get(&setting.item()).is_some_and(|it| it.can_be_replaced())
        };
        if !settings.iter().all(can_be_written) {
            return Err(Refusal::Unsupported);
        }
        if settings.iter().any(|setting| RECKONING.contains(&setting.item())) {
            axis.joint.pose.void();
        } else if settings.iter().any(|setting| setting.item().block() != Block::Loops) {
            // The driver may count its turns afresh.
            axis.joint.pose.lose();
        }
        let address = settings.iter().find(|setting| setting.item() == Item::Address);
        let address = address.map(|it| it.value() as Address).filter(|it| *it != axis.address);
        self.registers.write(settings, address);
        Ok(())
    }
}

impl Conversation<Gdz> for Talk {
    fn new(setup: Setup) -> Self {
        let is_on_can = setup.place.via.is_can();
        Self {
            is_on_can,
            gauge: GdzGauge::default(),
            registers: Registers::new(is_on_can),
            steering: Steering::default(),
            errand: Errand::Other,
            mode: None,
            status_known_at: None,
            calibration: None,
            restart: None,
            is_loaded: false,
            probes_next_address: false,
        }
    }

    fn watch(&mut self, cx: &mut Context, axis: &mut Axis) {
        self.flush_notices(cx, axis);
        self.calibration.take_if(|_| !axis.is_calibrating());
        if self.restart == Some(Restart::AfterWrite) && !self.registers.is_writing() {
            let is_written = self.registers.writes.iter().all(|it| it.1 == WriteState::Verified);
            self.restart = is_written.then_some(Restart::Owed);
        }
        self.is_loaded |= axis.identity.is_some() && !self.registers.is_busy();
        axis.joint.pose.reckon(Reckoning::of(&RECKONING.map(|item| self.registers.value(item))));
        // The limits of a motor that runs stay as they are.
        if !axis.controller.is_armed() {
            let positive = |item| self.registers.value(item).filter(|value| *value > 0.0);
            axis.scale.torque_constant = positive(Item::TorqueConstant);
            let torque = Some(positive(Item::TopCurrent).unwrap_or(HIGHEST_CURRENT));
            axis.rate(self.is_loaded.then_some(Ratings {
                speed: HIGHEST_SPEED,
                torque,
                current: None,
            }));
        }
    }

    fn polls(&self, axis: &Axis, has_room: bool) -> Vec<Request> {
        let all = [Request::Status, Request::Current, Request::Angle, Request::Speed];
        match axis.identity {
            None => Vec::new(),
            Some(_) if !self.is_on_can => all[..1].into(),
            Some(_) if has_room || axis.controller.is_armed() => all.into(),
            Some(_) => all[1..].into(),
        }
    }

    fn next_request(
        &mut self,
        cx: &mut Context,
        axis: &mut Axis,
        may_ask: bool,
    ) -> Option<(Address, Request)> {
        let (errand, to, request) = may_ask.then(|| self.choose(cx.now, axis))??;
        self.errand = errand;
        let written = match request {
            Request::Store(record) => record.value(Item::Address),
            Request::SetItem(it) => (it.item() == Item::Address).then_some(it.value()),
            _ => None,
        };
        axis.expect_at(written.map(|address| address as Address));
        Some((to.unwrap_or(axis.address), request))
    }

    fn note_sent(&mut self, now: Instant, request: Request) {
        self.gauge.note_request(now, request);
    }

    fn take_reply(
        &mut self,
        cx: &mut Context,
        axis: &mut Axis,
        exchange: Option<Exchange<Request>>,
        (from, answer): (Address, Answer),
    ) {
        let (_, reply) = answer;
        // A report that nobody has asked for does not show that the driver hears us.
        let Some(Exchange { purpose, sent_at, .. }) = exchange else { return };
        if purpose == Purpose::Own {
            self.finish_errand(cx.now, axis, sent_at, reply);
        }
        match reply {
            Reply::Version(version) if axis.identity.is_none() => {
                self.take_version(cx, axis, from, version)
            }
            Reply::Measured(Measurement { status: Some(status), .. }) => {
                self.take_status(cx, axis, status);
                if purpose == Purpose::Stop && status.mode == gdz::Mode::Off {
                    axis.confirm_stop(cx);
                }
            }
            _ => {}
        }
        // A poll's reply may still come after the restart was sent.
        if from == axis.address && self.restart != Some(Restart::Sent) {
            axis.answered(cx);
        }
        axis.take_values(cx, self.gauge.read(cx.now, answer));
        self.flush_notices(cx, axis);
    }

    fn take_miss(&mut self, cx: &mut Context, axis: &mut Axis, exchange: Exchange<Request>) {
        match self.errand {
            _ if exchange.purpose != Purpose::Own => {}
            Errand::Steer(step) => self.steering.take_miss(step),
            Errand::Registers => self.registers.take_reply(None),
            _ => {}
        }
        if exchange.to == axis.address {
            self.status_known_at = None;
            axis.controller.missed(cx, exchange.sent_at);
        }
    }

    fn prepare_arming(&mut self, _: Instant) -> Result<(), Objection> {
        if self.registers.value(Item::TopSpeed).is_none() && !self.is_on_can {
            self.registers.reload();
            return Err(Refusal::Busy.into());
        }
        self.steering = Steering::default();
        Ok(())
    }

    fn act(&mut self, cx: &mut Context, axis: &mut Axis, action: Action) -> Result<(), Objection> {
        match action {
            Action::SetGain(gain, value) => {
                self.registers.set_gain(gain, Setting::new(item_of(gain), value)?)
            }
            Action::Write(settings) => self.write(axis, settings)?,
            Action::Order(Order::Renumber(address)) => {
                self.write(axis, vec![Setting::new(Item::Address, address.into())?])?;
                self.restart = Some(Restart::AfterWrite);
            }
            Action::Order(order) if !self.orders().contains(&order) => {
                return Err(Refusal::Unsupported.into());
            }
            Action::Order(Order::Calibrate) => {
                axis.arm_for_calibration(cx)?;
                self.calibration = Some(Calibration::Owed);
            }
            Action::Order(Order::Restart) => {
                axis.expect_at(self.registers.value(Item::Address).map(|it| it as Address));
                self.restart = Some(Restart::Owed);
            }
            Action::Order(order) => {
                if order == Order::Reset {
                    axis.joint.pose.void();
                }
                self.registers.order(order)
            }
            _ => self.registers.reload(),
        }
        self.flush_notices(cx, axis);
        Ok(())
    }

    fn write_zero(&mut self) -> bool {
        self.registers.write_zero();
        true
    }

    fn cancel_changes(&mut self, cx: &mut Context, axis: &mut Axis) {
        self.restart.take_if(|restart| *restart != Restart::Sent);
        self.registers.cancel_changes();
        self.flush_notices(cx, axis);
    }

    fn lose_contact(&mut self, cx: &mut Context, axis: &mut Axis) {
        self.mode = None;
        self.status_known_at = None;
        self.restart = None;
        self.registers.abandon();
        self.flush_notices(cx, axis);
    }

    fn is_writing(&self) -> bool {
        self.registers.is_writing() || self.restart.is_some()
    }

    fn is_tidying(&self) -> bool {
        self.registers.borrowed_top_speed.is_some() && self.registers.loops(None).is_some()
    }

    fn describe(&self, state: &mut DriverState) {
        state.activity = self.mode.map(|mode| match mode {
            gdz::Mode::Off => Activity::Off,
            _ if state.is_calibrating => Activity::Calibrating,
            gdz::Mode::Voltage => Activity::Controlling(None),
            gdz::Mode::Current => Activity::Controlling(Some(Mode::Torque)),
            gdz::Mode::Speed => Activity::Controlling(Some(Mode::Speed)),
            gdz::Mode::Position => Activity::Controlling(Some(Mode::Position)),
            gdz::Mode::Other(number) => Activity::Other(number),
        });
        state.busy = self.registers.is_busy() || self.restart.is_some() || !self.is_loaded;
        state.orders = self.orders().into();
        state.gains = Gain::ALL.map(|gain| (gain, self.registers.value(item_of(gain)))).into();
        state.contents = self.registers.contents.iter().map(|(item, it)| (*item, *it)).collect();
        state.writes.clone_from(&self.registers.writes);
    }
}
