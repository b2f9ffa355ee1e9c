//! The bus as a whole: the adapter, the scan, and handing each reply to its driver.

use std::time::Duration;

use motorbench_protocol::gim::{Answer, Request};

use super::actuator::{Actuator, TargetTurn};
use super::contact::Route;
use super::matcher::{ExchangeResult, Matcher, Question};
use super::schedule::{Schedule, Slot};
use super::{Absent, Command, Contact, DEFAULT_ID, Detail, Notice, OtherProtocol, highest_id};
use crate::adapter::Tuner;
use crate::driver::{Ask, Context, Driver, FamilyDriver, Outcome, Place, Ticket, Turn};
use crate::run::Shortfall;
use crate::time::millis;
use crate::{
    Address, Bitrate, ControllerState, DriveState, Failure, Instant, Pause, Progress, Refusal,
    StopReason, Verb, Via,
};

/// The first listening is long enough for several heartbeats of an ODrive-style node.
const LISTENING_TIME: Duration = millis(300);
const PATIENCE: Duration = millis(50);
/// A scan's patience is still above an FTDI adapter's 16 ms.
const SCAN_PATIENCE: Duration = millis(30);
/// Writing to flash is slow. Nothing on the bus is armed meanwhile.
const WRITE_PATIENCE: Duration = millis(300);

pub(crate) struct Bus {
    pub(super) actuators: Vec<Actuator>,
    pub(super) matcher: Matcher,
    /// The scan has tried `done` IDs.
    pub(super) scan: Option<Progress>,
    /// The only IDs that the scan tries, unless it tries all.
    pub(super) sought: Option<Vec<Address>>,
    /// The index of the actuator whose question is in flight. `None` for the scan's.
    pub(super) asking: Option<usize>,
    pub(super) pause: Option<Pause>,
    tuner: Tuner,
    /// A question that waits for the adapter to be set to its bit rate.
    postponed: Option<Question>,
    listening_until: Instant,
    schedule: Schedule,
}

impl Bus {
    fn on_new_port(now: Instant, via: Via, bitrate: Bitrate, actuators: Vec<Actuator>) -> Self {
        let tuner = Tuner::new(now, via, bitrate);
        Self {
            actuators,
            matcher: Matcher::new(via),
            scan: None,
            sought: None,
            asking: None,
            pause: None,
            listening_until: now + tuner.time_left() + LISTENING_TIME,
            tuner,
            postponed: None,
            schedule: Schedule::default(),
        }
    }

    fn scan_target(&mut self, cx: &mut Context) -> Option<Address> {
        let Progress { done, total } = self.scan?;
        let is_known = |id: &Address| self.actuators.iter().any(|actuator| actuator.id() == *id);
        let target = (done + 1..=total)
            .find(|id| !is_known(id) && self.sought.as_ref().is_none_or(|ids| ids.contains(id)))
            .filter(|_| !self.matcher.has_foreign_traffic());
        if target.is_some()
            || self
                .actuators
                .iter()
                .any(|actuator| actuator.prober.is_seeking() && !actuator.is_silent())
        {
            return target;
        }
        let found = self.actuators.iter().filter(|actuator| actuator.prober.is_verified()).count();
        if found > 0 {
            // The ID in the form was only a guess.
            self.actuators.retain(|actuator| actuator.prober.was_verified);
        }
        let notice = if self.matcher.has_foreign_traffic() {
            Notice::ForeignTraffic
        } else {
            Notice::ScanDone { found }
        };
        if self.sought.is_none() {
            cx.notify(None, notice);
        }
        self.scan = None;
        None
    }

    /// The adapter follows a driver to another bit rate only if that disturbs nobody else.
    fn follows(&self, bitrate: Bitrate) -> bool {
        bitrate != self.tuner.bitrate()
            && self.actuators.len() == 1
            && !self.matcher.has_foreign_traffic()
    }

    /// Sets the adapter up again if that is called for. Returns whether it needs time for that.
    fn retune(&mut self, now: Instant, bitrate: Bitrate) -> bool {
        let is_idle =
            |actuator: &Actuator| actuator.is_silent() && actuator.stop_urgency().is_none();
        if self.follows(bitrate) {
            self.tuner.change_to(now, bitrate);
        } else if self.actuators.iter().all(is_idle) {
            self.tuner.repeat_if_deaf(now, self.matcher.heard_at);
        }
        !self.tuner.time_left().is_zero()
    }

    /// Ends a question as unanswered, without sending it.
    fn withhold(&mut self, cx: &mut Context, question: Question) -> Turn {
        self.conclude(cx, &ExchangeResult::unanswered(question, Some(Failure::Silence)));
        Turn::IdleUntil(cx.now)
    }

    fn ask(&mut self, cx: &mut Context, question: Question) -> Turn {
        let is_claimed =
            self.asked_actuator().is_some_and(|actuator| !actuator.prober.is_known_here())
                && self.matcher.is_claimed(cx.now, question.id);
        let frame = self.matcher.transport.encode(question.id, question.payload);
        let Some(frame) = frame.filter(|_| !is_claimed) else {
            let turn = self.withhold(cx, question);
            if let Some(actuator) = self.asked_actuator().filter(|_| is_claimed) {
                actuator.prober.contact = Contact::Seeking(Some(Absent::Claimed));
            }
            return turn;
        };
        self.matcher.ask(cx.now, question);
        let patience = match question.request {
            _ if self.asking.is_none() => SCAN_PATIENCE,
            Request::Modify(_) | Request::ResetConfiguration | Request::RefreshConfiguration => {
                WRITE_PATIENCE
            }
            _ => PATIENCE,
        };
        Turn::Ask(Ask { ticket: question.id.into(), frame, patience, is_keepalive: false })
    }

    fn actuator(&mut self, id: Address) -> Option<&mut Actuator> {
        self.actuators.iter_mut().find(|actuator| actuator.id() == id)
    }

    fn asked_actuator(&mut self) -> Option<&mut Actuator> {
        self.actuators.get_mut(self.asking?)
    }

    fn conclude(&mut self, cx: &mut Context, result: &ExchangeResult) -> Option<Outcome> {
        let Question { id, request, .. } = result.question;
        if result.reply.is_some() {
            self.tuner.note_answer();
        }
        if let Some(actuator) = self.asked_actuator() {
            if actuator.take_vacancy(cx, result) {
                return None;
            }
            actuator.take_result(cx, result);
        } else if request == Request::PROBE
            && result.reply == Some(Ok(Answer::Value(Some(id.into()))))
        {
            let route = Route { id, bitrate: self.tuner.bitrate() };
            self.actuators.iter_mut().for_each(|actuator| actuator.prober.yield_to(route));
            self.actuators.push(Actuator::new(cx.now, self.matcher.via, route));
        } else {
            return None;
        }
        let failure = result.failure.filter(|_| request != Request::EnterUpdater);
        failure.map(Err).or(result.reply.map(|_| Ok(())))
    }
}

impl Driver for Bus {
    fn next_turn(&mut self, cx: &mut Context) -> Turn {
        let round = 2 * PATIENCE * (self.actuators.len() as u32).saturating_sub(1);
        self.actuators.iter_mut().for_each(|actuator| actuator.controller.check_stop(cx, round));
        if let Some((frame, pause)) = self.tuner.next_frame() {
            return Turn::Tell { frame, pause };
        }
        if let Some(question) = self.postponed.take() {
            return self.ask(cx, question);
        }
        let scan_target = self.scan_target(cx);
        match (
            self.schedule.next(cx, &self.actuators, scan_target.is_some(), self.listening_until),
            scan_target,
        ) {
            (Slot::Actuator(index), _) => {
                let waits = self.schedule.volley.holds_back(self.actuators[index].id());
                let target = if waits { TargetTurn::Later } else { TargetTurn::InTurn };
                let (question, bitrate) = self.actuators[index].take_question(cx, target);
                self.asking = Some(index);
                let is_search = question.request == Request::PROBE && self.follows(bitrate);
                if is_search && !self.tuner.may_change(cx.now) {
                    return self.withhold(cx, question);
                }
                if self.retune(cx.now, bitrate) {
                    self.postponed = Some(question);
                    return self.next_turn(cx);
                }
                self.ask(cx, question)
            }
            (Slot::Target(index), _) => {
                let (question, _) = self.actuators[index].take_question(cx, TargetTurn::Now);
                self.asking = Some(index);
                self.ask(cx, question)
            }
            (Slot::Speed(index), _) => {
                let (question, _) = self.actuators[index].take_speed_question(cx.now);
                self.asking = Some(index);
                self.ask(cx, question)
            }
            (Slot::Scan, Some(id)) => {
                self.scan = self.scan.map(|scan| Progress { done: id, ..scan });
                self.asking = None;
                self.ask(cx, Question::new(id, Request::PROBE, None))
            }
            (Slot::IdleUntil(time), _) => Turn::IdleUntil(time),
            (Slot::Scan, None) => Turn::IdleUntil(cx.now),
        }
    }

    fn handle_bytes(&mut self, cx: &mut Context, bytes: &[u8]) -> Vec<(Ticket, Outcome)> {
        let result = self.matcher.handle_bytes(cx.now, bytes);
        Vec::from_iter(result.and_then(|it| Some((it.question.id.into(), self.conclude(cx, &it)?))))
    }

    fn handle_timeout(&mut self, cx: &mut Context, _: Ticket) -> Option<Outcome> {
        let result = self.matcher.give_up(cx.now)?;
        self.conclude(cx, &result)
    }

    /// A GIM has no watchdog.
    fn needs_keepalive(&self, _: Address) -> bool {
        false
    }

    fn obey(&mut self, cx: &mut Context, address: Address, verb: Verb) -> Result<(), Refusal> {
        self.take_verb(cx, address, verb)
    }

    fn send_together(&mut self, addresses: &[Address]) {
        self.schedule.volley.add(addresses);
    }

    fn hold_load(&mut self, cx: &mut Context, address: Address) -> bool {
        let sequence = self.actuator(address).and_then(|it| it.controller.sequence().ok());
        sequence.map(|sequence| sequence.hold(cx.now)).is_some()
    }

    fn stop_one(&mut self, cx: &mut Context, address: Address, reason: StopReason) {
        if let Some(actuator) = self.actuator(address).filter(|it| it.controller.is_armed()) {
            actuator.demand_stop(cx, reason);
        }
    }

    fn find(&mut self, _: &mut Context, mut ids: Vec<Address>) -> Result<(), Refusal> {
        self.require_calm()?;
        ids.retain(|id| *id <= highest_id(self.matcher.via));
        self.scan = ids.iter().max().map(|last| Progress { done: 0, total: *last });
        self.sought = Some(ids);
        Ok(())
    }

    fn shortfall(&self, address: Address) -> Option<&Shortfall> {
        self.actuators.iter().find(|actuator| actuator.id() == address)?.joint.shortfall.as_ref()
    }

    /// A stop would drop the load, so an armed driver holds it instead.
    fn set_pause(&mut self, cx: &mut Context, pause: Option<Pause>) {
        let is_new = std::mem::replace(&mut self.pause, pause).is_none();
        let Some(pause) = pause.filter(|_| is_new) else { return };
        for actuator in &mut self.actuators {
            if let Ok(sequence) = actuator.controller.sequence() {
                sequence.hold(cx.now);
                actuator.notify(cx, Notice::Holding(pause));
            } else if actuator.controller.is_armed() {
                actuator.demand_stop(cx, StopReason::TabHidden);
            }
        }
    }

    fn is_paused(&self) -> bool {
        self.pause.is_some()
    }

    fn hears_other_family(&self) -> bool {
        self.matcher.other_protocols.contains(&OtherProtocol::Odrive)
    }

    fn handle_port_lost(&mut self, cx: &mut Context) {
        self.scan = None;
        for actuator in &mut self.actuators {
            actuator.controller.lose_port(cx);
            actuator.registers.abandon();
            actuator.flush_notices(cx);
            actuator.joint.interrupt(cx, &actuator.controller);
        }
    }

    fn handle_port_back(&mut self, cx: &mut Context) {
        let mut actuators = std::mem::take(&mut self.actuators);
        actuators.iter_mut().for_each(Actuator::handle_port_back);
        *self = Self::on_new_port(cx.now, self.matcher.via, self.tuner.bitrate(), actuators);
    }

    fn stop(&mut self, cx: &mut Context, reason: StopReason) {
        let ends_all_work = matches!(reason, StopReason::User | StopReason::Disconnecting);
        self.scan.take_if(|_| ends_all_work);
        self.postponed.take_if(|it| reason == StopReason::User && it.request == Request::PROBE);
        // Earlier stops may have gone into a stalled port. Each gets out in full before any
        // restarts.
        if reason == StopReason::User
            && self.actuators.iter().all(|actuator| actuator.stop_urgency().is_none())
        {
            self.actuators.iter_mut().for_each(Actuator::restart_stop);
        }
        for actuator in &mut self.actuators {
            if ends_all_work {
                actuator.registers.cancel_changes();
                actuator.flush_notices(cx);
            }
            // A script may have left a driver running, so Stop all also reaches unarmed ones.
            if actuator.controller.is_armed()
                || (reason == StopReason::User && actuator.can_be_stopped())
            {
                actuator.demand_stop(cx, reason);
            } else if reason == StopReason::User {
                actuator.notify(cx, Notice::LeftAlone);
            }
        }
    }

    fn controllers(&self) -> Vec<ControllerState> {
        let mut states: Vec<_> =
            self.actuators.iter().map(|actuator| actuator.controller.state()).collect();
        states.sort_by_key(|state| state.address);
        states
    }
}

impl FamilyDriver for Bus {
    type Setup = Place;
    type Command = Command;
    type Detail = Detail;

    fn new(now: Instant, Place { via, bitrate, id }: Place) -> Self {
        // No frame can be made for an ID that the transport lacks.
        let id = id.filter(|id| (1..=highest_id(via)).contains(id)).unwrap_or(DEFAULT_ID);
        Self::on_new_port(now, via, bitrate, vec![Actuator::new(now, via, Route { id, bitrate })])
    }

    fn execute(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal> {
        self.take_command(cx, command)
    }

    /// The port is the same, so a driver that was verified gets its stop without another probe.
    fn inherit(&mut self, cx: &mut Context, controllers: &[ControllerState], detail: Detail) {
        let bitrate = detail.bitrate;
        let actuators = detail.actuators.iter().map(|earlier| {
            let mut actuator =
                Actuator::new(cx.now, self.matcher.via, Route { id: earlier.id, bitrate });
            let was_driven = controllers
                .iter()
                .any(|state| state.address == earlier.id && state.drive > DriveState::Stopped);
            if earlier.contact == Contact::Verified || was_driven {
                actuator.prober.was_verified = true;
                actuator.demand_stop(cx, StopReason::WorkerCrashed);
            } else {
                actuator.prober.contact = earlier.contact;
            }
            actuator
        });
        let actuators = actuators.collect();
        *self = Self::on_new_port(cx.now, self.matcher.via, bitrate, actuators);
    }

    fn detail(&self) -> Detail {
        Detail {
            actuators: self.actuators.iter().map(Actuator::state).collect(),
            scan: self.scan,
            foreign_traffic: self.matcher.has_foreign_traffic(),
            other_protocols: self.matcher.other_protocols.clone(),
            bitrate: self.tuner.bitrate(),
        }
    }
}
