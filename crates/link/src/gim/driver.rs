//! The bus as a whole: the adapter, the scan, and handing each reply to its driver.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::gim::{Answer, Request};

use super::actuator::Actuator;
use super::contact::Route;
use super::line::{ExchangeResult, Line, Question};
use super::schedule::{Schedule, Slot};
use super::{Absent, Bitrate, Contact, DEFAULT_ID, Detail, Notice, Via};
use crate::driver::{Context, Driver, Outcome, Turn};
use crate::keepalive::Purpose;
use crate::run::Shortfall;
use crate::time::millis;
use crate::{
    Address, Command, ControllerState, DriveState, Handover, Instant, Pause, Profile, Progress,
    Refusal, StopReason,
};

/// Long enough for several heartbeats of an ODrive-style node.
const LISTENING_TIME: Duration = millis(300);
const SETUP_REPEAT: Duration = millis(350);
const PATIENCE: Duration = millis(50);
/// Still above an FTDI adapter's 16 ms.
const SCAN_PATIENCE: Duration = millis(30);
/// Writing to flash is slow. Nothing on the bus is armed meanwhile.
const WRITE_PATIENCE: Duration = millis(300);

pub(super) struct Bus {
    pub(super) actuators: Vec<Actuator>,
    pub(super) line: Line,
    /// `done` IDs have been tried.
    pub(super) scan: Option<Progress>,
    /// The index of the actuator whose question is in flight. `None` for the scan's.
    pub(super) asking: Option<usize>,
    pub(super) pause: Option<Pause>,
    adapter_setup: VecDeque<Vec<u8>>,
    /// A question that waits for the adapter to be set to its bit rate.
    postponed: Option<Question>,
    set_up_at: Instant,
    /// Changes of bit rate since a driver last answered.
    fruitless_changes: u32,
    listening_until: Instant,
    schedule: Schedule,
}

impl Bus {
    pub fn new(now: Instant, profile: &Profile) -> Self {
        let Profile { via, bitrate, .. } = *profile;
        // No frame can be made for an ID that the transport lacks.
        let id = profile.id.filter(|id| *id <= via.highest_id()).unwrap_or(DEFAULT_ID);
        let first = Actuator::new(now, Route { id, bitrate });
        Self::on_new_port(now, via, bitrate, vec![first])
    }

    fn on_new_port(now: Instant, via: Via, bitrate: Bitrate, actuators: Vec<Actuator>) -> Self {
        let adapter_setup = VecDeque::from(via.set_up(bitrate));
        Self {
            actuators,
            line: Line::new(via, bitrate),
            scan: None,
            asking: None,
            pause: None,
            listening_until: now + via.set_up_pause() * adapter_setup.len() as u32 + LISTENING_TIME,
            adapter_setup,
            postponed: None,
            set_up_at: now,
            fruitless_changes: 0,
            schedule: Schedule::default(),
        }
    }

    fn scan_target(&mut self, cx: &mut Context) -> Option<Address> {
        let Progress { done, total } = self.scan?;
        let is_known = |id: &Address| self.actuators.iter().any(|actuator| actuator.id() == *id);
        let target = (done + 1..=total)
            .find(|id| !is_known(id))
            .filter(|_| !self.line.has_foreign_traffic());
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
        let notice = if self.line.has_foreign_traffic() {
            Notice::ForeignTraffic
        } else {
            Notice::ScanDone { found }
        };
        cx.notify(None, crate::Notice::Gim(notice));
        self.scan = None;
        None
    }

    /// The adapter follows a driver to another bit rate only if that disturbs nobody else.
    fn follows(&self, bitrate: Bitrate) -> bool {
        bitrate != self.line.bitrate
            && self.actuators.len() == 1
            && !self.line.has_foreign_traffic()
    }

    /// A driver that stays away is sought at its other bit rate ever more seldom, where each change
    /// may wear the adapter.
    fn spares_adapter(&self, now: Instant) -> bool {
        let wait = SETUP_REPEAT * ((1 << self.fruitless_changes.min(20)) / 4);
        self.line.via.stores_set_up() && now.since(self.set_up_at) < wait
    }

    /// Sets the adapter up again if that is called for. While nothing at all is heard, an SLCAN
    /// adapter may have missed its set-up: some restart when their port is opened.
    fn retune(&mut self, now: Instant, bitrate: Bitrate) -> bool {
        let follows = self.follows(bitrate);
        let is_deaf = !self.line.via.stores_set_up()
            && self
                .actuators
                .iter()
                .all(|actuator| actuator.is_silent() && actuator.stop_urgency().is_none())
            && now.since(self.line.heard_at.max(self.set_up_at)) >= SETUP_REPEAT;
        if follows {
            (self.line.bitrate, self.fruitless_changes) =
                (bitrate, self.fruitless_changes.saturating_add(1));
        }
        if follows || is_deaf {
            (self.adapter_setup, self.set_up_at) =
                (self.line.via.set_up(self.line.bitrate).into(), now);
        }
        !self.adapter_setup.is_empty()
    }

    /// Ends a question as unanswered, without sending it.
    fn withhold(&mut self, cx: &mut Context, question: Question) -> Turn {
        self.conclude(cx, &ExchangeResult::unanswered(question, Some(crate::Failure::Silence)));
        Turn::IdleUntil(cx.now)
    }

    fn ask(&mut self, cx: &mut Context, question: Question) -> Turn {
        let is_claimed =
            self.asked_actuator().is_some_and(|actuator| !actuator.prober.is_known_here())
                && self.line.is_claimed(cx.now, question.id);
        let frame = self.line.via.encode(question.id, question.payload);
        let Some(frame) = frame.filter(|_| !is_claimed) else {
            let turn = self.withhold(cx, question);
            if let Some(actuator) = self.asked_actuator().filter(|_| is_claimed) {
                actuator.prober.contact = Contact::Seeking(Some(Absent::Claimed));
            }
            return turn;
        };
        self.line.ask(cx.now, question);
        let patience = match question.request {
            _ if self.asking.is_none() => SCAN_PATIENCE,
            Request::Modify(_) | Request::ResetConfiguration | Request::RefreshConfiguration => {
                WRITE_PATIENCE
            }
            _ => PATIENCE,
        };
        Turn::Ask { frame, patience, purpose: Purpose::Request(question.id) }
    }

    fn asked_actuator(&mut self) -> Option<&mut Actuator> {
        self.actuators.get_mut(self.asking?)
    }

    fn conclude(&mut self, cx: &mut Context, result: &ExchangeResult) -> Option<Outcome> {
        let Question { id, request, .. } = result.question;
        if result.reply.is_some() {
            self.fruitless_changes = 0;
        }
        if let Some(actuator) = self.asked_actuator() {
            if actuator.take_vacancy(cx, result) {
                return None;
            }
            actuator.take_result(cx, result);
        } else if request == Request::PROBE
            && result.reply == Some(Ok(Answer::Value(Some(id.into()))))
        {
            let route = Route { id, bitrate: self.line.bitrate };
            self.actuators.iter_mut().for_each(|actuator| actuator.prober.yield_to(route));
            self.actuators.push(Actuator::new(cx.now, route));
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
        if let Some(frame) = self.adapter_setup.pop_front() {
            return Turn::Tell { frame, pause: self.line.via.set_up_pause() };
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
                let (question, bitrate) = self.actuators[index].take_question(cx);
                self.asking = Some(index);
                let is_search = question.request == Request::PROBE && self.follows(bitrate);
                if is_search && self.spares_adapter(cx.now) {
                    return self.withhold(cx, question);
                }
                if self.retune(cx.now, bitrate) {
                    self.postponed = Some(question);
                    return self.next_turn(cx);
                }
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

    fn handle_bytes(&mut self, cx: &mut Context, bytes: &[u8]) -> Option<Outcome> {
        let result = self.line.handle_bytes(cx.now, bytes)?;
        self.conclude(cx, &result)
    }

    fn handle_timeout(&mut self, cx: &mut Context) -> Option<Outcome> {
        let result = self.line.give_up(cx.now)?;
        self.conclude(cx, &result)
    }

    /// A GIM has no watchdog.
    fn needs_keepalive(&self, _: Address) -> bool {
        false
    }

    fn handle_command(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal> {
        let Command::Gim(command) = command else { return Err(Refusal::Unsupported) };
        self.execute(cx, command)
    }

    fn shortfall(&self, address: Address) -> Option<&Shortfall> {
        self.actuators.iter().find(|actuator| actuator.id() == address)?.shortfall.as_ref()
    }

    /// A stop would drop the load, so an armed driver holds it instead.
    fn set_pause(&mut self, cx: &mut Context, pause: Option<Pause>) {
        let is_new = std::mem::replace(&mut self.pause, pause).is_none();
        let Some(pause) = pause.filter(|_| is_new) else { return };
        for actuator in &mut self.actuators {
            if let Ok(motion) = actuator.motion() {
                motion.hold(cx.now);
                actuator.notify(cx, Notice::Holding(pause));
            } else if actuator.controller.is_armed() {
                actuator.demand_stop(cx, StopReason::TabHidden);
            }
        }
    }

    fn is_paused(&self) -> bool {
        self.pause.is_some()
    }

    fn handle_port_lost(&mut self, cx: &mut Context) {
        self.scan = None;
        for actuator in &mut self.actuators {
            actuator.controller.lose_port(cx);
            actuator.registers.abandon();
            actuator.flush_notices(cx);
        }
    }

    fn handle_port_back(&mut self, cx: &mut Context) {
        let mut actuators = std::mem::take(&mut self.actuators);
        actuators.iter_mut().for_each(Actuator::handle_port_back);
        *self = Self::on_new_port(cx.now, self.line.via, self.line.bitrate, actuators);
    }

    /// The port is the same, so a driver that was verified gets its stop without another probe.
    fn inherit(&mut self, cx: &mut Context, handover: &Handover) {
        let crate::Detail::Gim(detail) = &handover.detail else { return };
        let bitrate = detail.bitrate;
        let actuators = detail.actuators().iter().map(|earlier| {
            let mut actuator = Actuator::new(cx.now, Route { id: earlier.id, bitrate });
            let was_driven = handover
                .controllers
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
        *self = Self::on_new_port(cx.now, self.line.via, bitrate, actuators);
    }

    fn stop(&mut self, cx: &mut Context, reason: StopReason) {
        let ends_all_work = matches!(reason, StopReason::User | StopReason::Disconnecting);
        self.scan.take_if(|_| ends_all_work);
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

    #[expect(deprecated, reason = "the field keeps its released name")]
    fn detail(&self) -> crate::Detail {
        crate::Detail::Gim(Detail {
            units: self.actuators.iter().map(Actuator::state).collect(),
            scan: self.scan,
            foreign_traffic: self.line.has_foreign_traffic(),
            other_protocols: self.line.other_protocols.clone(),
            bitrate: self.line.bitrate,
        })
    }
}
