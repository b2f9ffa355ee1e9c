//! The bus as a whole: whose turn it is, and whose reply has come.

use std::time::Duration;

use motorbench_protocol::can::Id;

use super::node::{Node, Room};
use super::regulars::Regulars;
use super::{
    Axis, Command, Conversation, Detail, Exchange, Incoming, Notice, Parts, Purpose, Setup,
};
use crate::adapter::Tuner;
use crate::driver::{
    Ask, Context, Driver, FamilyDriver, Outcome, Ticket, Turn, USUAL_RUN_TICK, Volley,
};
use crate::run::Shortfall;
use crate::time::millis;
use crate::{
    Address, ControllerState, DriveState, Failure, Instant, Pause, Progress, Refusal, StopReason,
    Verb,
};

const DEFAULT_ID: Address = 1;
/// On a port that was opened anew, another protocol shows within this time.
const LISTENING_TIME: Duration = millis(500);
/// Requests in flight on CAN, where replies name their sender and cannot collide. An adapter's
/// latency then costs no readings.
const MOST_PER_DRIVER: usize = 4;
const MOST_ON_BUS: usize = 32;
/// In the longest line that a CAN adapter sends for one reply.
const REPLY_BITS: f64 = 220.0;
/// What a request and its reply take on a bus of 125 kbit/s.
const SLOW_EXCHANGE: Duration = millis(2);
/// Silent drivers together get one request in this time, and more while they owe a stop.
const SILENT_PAUSE: Duration = millis(200);
const SILENT_STOP_PAUSE: Duration = millis(100);
/// How often what depends on time alone is looked at.
const TICK: Duration = millis(50);
const ARMED_TICK: Duration = millis(10);
/// A reply that takes longer has waited behind other frames, so the line is full.
const FULL_LINE: Duration = millis(25);
/// On RS485, a stop may have to wait this long for each other driver.
const QUEUEING: Duration = millis(60);

struct InFlight<Request> {
    /// The address of the driver that has asked. `None` for the scan.
    owner: Option<Address>,
    number: u32,
    exchange: Exchange<Request>,
    failure: Failure,
}

impl<Request> InFlight<Request> {
    fn ticket(&self) -> Ticket {
        Ticket { address: self.exchange.to, number: self.number }
    }
}

pub(crate) struct Bus<D: Parts> {
    pub(super) setup: Setup,
    pub(super) nodes: Vec<Node<D>>,
    /// The scan has tried `done` addresses.
    pub(super) scan: Option<Progress>,
    /// The only addresses that the scan tries, unless it tries all.
    pub(super) sought: Option<Vec<Address>>,
    pub(super) pause: Option<Pause>,
    pub(super) is_shared: bool,
    /// Drivers that announce themselves, and have no node.
    pub(super) unlisted: Regulars<Address>,
    strangers: Regulars<Id>,
    dialect: D,
    tuner: Tuner,
    heard_at: Instant,
    quiet_until: Instant,
    in_flight: Vec<InFlight<D::Request>>,
    next_number: u32,
    /// The node after this one has the next turn.
    last_turn: usize,
    silent_turn_at: Option<Instant>,
    volley: Volley,
    /// That of the last request that was answered.
    round_trip: Duration,
}

impl<D: Parts> Bus<D> {
    fn is_on_can(&self) -> bool {
        self.setup.place.via.is_can()
    }

    pub(super) fn add_node(&mut self, now: Instant, address: Address) -> &mut Node<D> {
        let index = self.nodes.partition_point(|node| node.axis.address < address);
        self.nodes.insert(index, Node::new(now, self.setup, address));
        &mut self.nodes[index]
    }

    pub(super) fn index_of(&self, address: Address) -> Option<usize> {
        self.nodes.iter().position(|node| node.axis.address == address)
    }

    fn axis(&mut self, address: Address) -> Option<&mut Axis> {
        self.nodes.iter_mut().map(|node| &mut node.axis).find(|axis| axis.address == address)
    }

    fn watch(&mut self, cx: &mut Context) {
        self.unlisted.forget_quiet(cx.now);
        self.strangers.forget_quiet(cx.now);
        self.list_sought(cx);
        let is_shared = self.strangers.all().next().is_some();
        if !std::mem::replace(&mut self.is_shared, is_shared) && is_shared {
            cx.notify(None, Notice::BusShared);
            self.cancel_work(cx);
            self.stop(cx, StopReason::Rejected);
        }
        let others = if self.is_on_can() { 0 } else { self.nodes.len().saturating_sub(1) as u32 };
        for node in &mut self.nodes {
            node.watch(cx);
            node.axis.controller.check_stop(cx, QUEUEING * others + node.conversation.stop_delay());
            if is_shared {
                node.axis.controller.missed(cx, cx.now);
            }
        }
        if self.nodes.iter().all(|node| node.axis.is_silent() && !node.has_urgent_stop()) {
            self.tuner.repeat_if_deaf(cx.now, self.heard_at);
        }
    }

    fn room(&self, now: Instant, node: &Node<D>) -> Room {
        let own = || self.in_flight.iter().filter(|it| it.owner == Some(node.axis.address));
        let pause = if node.must_stop() { SILENT_STOP_PAUSE } else { SILENT_PAUSE };
        let must_wait =
            node.axis.is_silent() && self.silent_turn_at.is_some_and(|at| now.since(at) < pause);
        Room {
            may_ask: own().count() < MOST_PER_DRIVER
                && self.in_flight.len() < MOST_ON_BUS
                && !must_wait,
            may_repeat_stop: !must_wait && !own().any(|it| it.exchange.purpose == Purpose::Stop),
            has_own_in_flight: own().any(|it| it.exchange.purpose == Purpose::Own),
            is_held_back: self.volley.holds_back(node.axis.address),
        }
    }

    /// The next request of any driver, and that driver's index.
    fn choose(&mut self, cx: &mut Context) -> Option<(usize, Exchange<D::Request>)> {
        if let Some(index) = self.nodes.iter().position(Node::has_urgent_stop) {
            return Some((index, self.nodes[index].take_stop(cx.now)?));
        }
        let is_free = !self.is_shared && self.quiet_until <= cx.now;
        while let Some(address) = self.volley.next() {
            let Some(index) = self.index_of(address).filter(|_| is_free) else { continue };
            let may_ask = !self.room(cx.now, &self.nodes[index]).has_own_in_flight;
            if let Some(exchange) = self.nodes[index].converse(cx, may_ask) {
                return Some((index, exchange));
            }
        }
        self.volley.note_other_turn();
        let count = self.nodes.len();
        let chosen = (1..=count).find_map(|offset| {
            let index = (self.last_turn + offset) % count;
            let room = self.room(cx.now, &self.nodes[index]);
            let node = &mut self.nodes[index];
            let stop = node.repeat_stop(cx.now, room);
            let exchange = stop.or_else(|| is_free.then(|| node.take_turn(cx, room))?)?;
            if node.axis.is_silent() && self.dialect.patience(exchange.request).is_some() {
                self.silent_turn_at = Some(cx.now);
            }
            self.last_turn = index;
            Some((index, exchange))
        });
        chosen.or_else(|| self.volley.note_idle().then(|| self.choose(cx))?)
    }

    pub(super) fn is_probing(&self) -> bool {
        self.in_flight.iter().any(|it| it.owner.is_none())
    }

    /// How long the replies that are owed may keep the next one waiting, where the line is full.
    fn backlog(&self) -> Duration {
        let reply = Duration::from_secs_f64(REPLY_BITS / f64::from(self.setup.baud_rate.max(1)));
        reply.max(SLOW_EXCHANGE) * self.in_flight.len() as u32
    }

    fn send(&mut self, now: Instant, owner: Option<usize>, exchange: Exchange<D::Request>) -> Turn {
        let Exchange { to, request, purpose, .. } = exchange;
        let Some(frame) = self.dialect.encode(to, request) else {
            return Turn::IdleUntil(now + ARMED_TICK);
        };
        // A stop that may be lost is better repeated than waited for.
        let backlog = if purpose == Purpose::Stop { Duration::ZERO } else { self.backlog() };
        let patience = self.dialect.patience(request).map(|own| own + backlog);
        let owner = owner.map(|index| {
            let node = &mut self.nodes[index];
            node.conversation.note_sent(now, request);
            patience.inspect(|_| node.note_asked(purpose));
            node.axis.address
        });
        match patience {
            Some(patience) => {
                self.next_number = self.next_number.wrapping_add(1);
                let asked = InFlight {
                    owner,
                    number: self.next_number,
                    exchange,
                    failure: Failure::Silence,
                };
                let ticket = asked.ticket();
                self.in_flight.push(asked);
                Turn::Ask(Ask { ticket, frame, patience, is_keepalive: false })
            }
            None if purpose == Purpose::Own && D::is_keepalive(request) => {
                Turn::Feed { address: to, frame }
            }
            None => {
                Turn::Tell { frame, pause: if self.is_on_can() { Duration::ZERO } else { TICK } }
            }
        }
    }

    fn take_reply(&mut self, cx: &mut Context, from: Address, reply: D::Reply) -> Option<Ticket> {
        self.heard_at = cx.now;
        let asked = self.in_flight.iter().position(|it| {
            it.exchange.to == from && self.dialect.answers(reply, it.exchange.request)
        });
        let asked = asked.map(|index| self.in_flight.remove(index));
        self.round_trip =
            asked.as_ref().map_or(self.round_trip, |it| cx.now.since(it.exchange.sent_at));
        let is_moving_here = |node: &Node<D>| node.axis.next_address == Some(from);
        let index = match asked.as_ref().map(|it| it.owner) {
            Some(Some(owner)) => self.index_of(owner),
            Some(None) => self.index_of(from).or_else(|| {
                self.add_node(cx.now, from);
                self.index_of(from)
            }),
            None => self.index_of(from).or_else(|| self.nodes.iter().position(is_moving_here)),
        };
        if let Some(Node { axis, conversation, .. }) = index.map(|index| &mut self.nodes[index]) {
            // When one is back, the others probably are too.
            let was_silent = axis.is_silent();
            conversation.take_reply(cx, axis, asked.as_ref().map(|it| it.exchange), (from, reply));
            self.silent_turn_at.take_if(|_| was_silent && !axis.is_silent());
        } else if D::is_announcement(reply) {
            self.unlisted.note(cx.now, from);
        }
        asked.as_ref().map(InFlight::ticket)
    }

    fn cancel_work(&mut self, cx: &mut Context) {
        self.scan = None;
        self.nodes.iter_mut().for_each(|node| node.conversation.cancel_changes(cx, &mut node.axis));
    }

    fn blame(&mut self, failure: Failure) {
        self.in_flight.iter_mut().for_each(|it| it.failure = failure);
    }
}

impl<D: Parts> Driver for Bus<D> {
    /// On CAN the bus keeps count itself, so that a stop never waits for room.
    fn most_in_flight(&self) -> usize {
        if self.is_on_can() { usize::MAX } else { 1 }
    }

    fn next_turn(&mut self, cx: &mut Context) -> Turn {
        self.watch(cx);
        if let Some((frame, pause)) = self.tuner.next_frame() {
            return Turn::Tell { frame, pause };
        }
        let is_scans_turn = self.is_on_can() || self.next_number.is_multiple_of(2);
        if let Some(probe) = is_scans_turn.then(|| self.next_probe(cx)).flatten() {
            return self.send(cx.now, None, probe);
        }
        if let Some((index, exchange)) = self.choose(cx) {
            return self.send(cx.now, Some(index), exchange);
        }
        if let Some(probe) = self.next_probe(cx) {
            return self.send(cx.now, None, probe);
        }
        let is_busy = |node: &Node<D>| node.axis.controller.is_armed() || node.must_stop();
        let tick = cx.now + if self.nodes.iter().any(is_busy) { ARMED_TICK } else { TICK };
        let cycles = self.nodes.iter().map(|node| node.cycle_due(cx)).filter(|due| *due > cx.now);
        Turn::IdleUntil(cycles.fold(tick, Instant::min))
    }

    fn handle_bytes(&mut self, cx: &mut Context, bytes: &[u8]) -> Vec<(Ticket, Outcome)> {
        if !self.is_on_can() {
            self.blame(Failure::Noise);
        }
        let mut answered = Vec::new();
        for &byte in bytes {
            match self.dialect.push(byte) {
                Some(Incoming::Reply(from, reply)) => {
                    answered.extend(self.take_reply(cx, from, reply).map(|ticket| (ticket, Ok(()))))
                }
                Some(Incoming::Foreign(id)) => {
                    self.heard_at = cx.now;
                    self.strangers.note(cx.now, id);
                }
                Some(Incoming::Trouble(failure)) => self.blame(failure),
                None => {}
            }
        }
        answered
    }

    fn handle_timeout(&mut self, cx: &mut Context, ticket: Ticket) -> Option<Outcome> {
        let index = self.in_flight.iter().position(|it| it.ticket() == ticket)?;
        let InFlight { owner, exchange, failure, .. } = self.in_flight.remove(index);
        let index = self.index_of(owner?)?;
        let Node { axis, conversation, .. } = &mut self.nodes[index];
        axis.has_missed = true;
        conversation.take_miss(cx, axis, exchange);
        (Some(exchange.to) == owner && !D::is_optional(exchange.request)).then_some(Err(failure))
    }

    fn needs_keepalive(&self, address: Address) -> bool {
        self.index_of(address).is_some_and(|index| self.nodes[index].axis.controller.is_armed())
    }

    fn obey(&mut self, cx: &mut Context, address: Address, verb: Verb) -> Result<(), Refusal> {
        self.take_verb(cx, address, verb)
    }

    fn send_together(&mut self, addresses: &[Address]) {
        self.volley.add(addresses);
    }

    fn run_tick(&self) -> Duration {
        if self.round_trip > FULL_LINE { USUAL_RUN_TICK } else { D::RUN_TICK }
    }

    fn hold_load(&mut self, cx: &mut Context, address: Address) -> bool {
        let drive = self.axis(address).and_then(|axis| axis.drive().ok());
        drive.map(|(drive, _)| drive.hold(cx.now)).is_some()
    }

    fn stop_one(&mut self, cx: &mut Context, address: Address, reason: StopReason) {
        self.axis(address).into_iter().for_each(|axis| axis.controller.disarm(cx, reason));
    }

    fn find(&mut self, _: &mut Context, addresses: Vec<Address>) -> Result<(), Refusal> {
        self.seek(addresses)
    }

    fn shortfall(&self, address: Address) -> Option<&Shortfall> {
        self.nodes[self.index_of(address)?].axis.joint.shortfall.as_ref()
    }

    /// A stop would drop the load, so an armed driver holds it instead.
    fn set_pause(&mut self, cx: &mut Context, pause: Option<Pause>) {
        let is_new = std::mem::replace(&mut self.pause, pause).is_none();
        let Some(pause) = pause.filter(|_| is_new) else { return };
        for Node { axis, .. } in &mut self.nodes {
            if let Ok((drive, _)) = axis.drive() {
                drive.hold(cx.now);
                axis.notify(cx, Notice::Holding(pause));
            } else {
                axis.controller.disarm(cx, StopReason::TabHidden);
            }
        }
    }

    fn is_paused(&self) -> bool {
        self.pause.is_some()
    }

    fn is_tidying(&self) -> bool {
        let can_tidy = |Node { axis, .. }: &&Node<D>| {
            axis.identity.is_some() && axis.controller.drive() == DriveState::Stopped
        };
        !self.is_shared && self.nodes.iter().filter(can_tidy).any(|it| it.conversation.is_tidying())
    }

    fn handle_port_lost(&mut self, cx: &mut Context) {
        self.scan = None;
        self.in_flight.clear();
        for node in &mut self.nodes {
            node.axis.controller.lose_port(cx);
            node.lose_contact(cx);
        }
    }

    fn handle_port_back(&mut self, cx: &mut Context) {
        let nodes = std::mem::take(&mut self.nodes);
        *self = Self { nodes, pause: self.pause, ..Self::new(cx.now, self.setup) };
        self.quiet_until =
            cx.now + self.tuner.time_left() + LISTENING_TIME * self.is_on_can().into();
        for node in &mut self.nodes {
            node.axis.is_new_port = true;
            node.restart_stop();
        }
    }

    fn stop(&mut self, cx: &mut Context, reason: StopReason) {
        if matches!(reason, StopReason::User | StopReason::Disconnecting) {
            self.cancel_work(cx);
        }
        if reason == StopReason::User {
            self.list_heard(cx);
        }
        // Earlier stops may have gone into a stalled port. Each gets out in full before any restarts.
        if reason == StopReason::User && !self.nodes.iter().any(Node::has_urgent_stop) {
            self.nodes.iter_mut().for_each(Node::restart_stop);
        }
        for Node { axis, .. } in &mut self.nodes {
            match reason {
                // A script may have left a driver running, so Stop all also reaches unarmed ones.
                StopReason::User if axis.was_heard => axis.controller.demand_stop(cx, reason),
                StopReason::User => axis.notify(cx, Notice::LeftAlone),
                _ => axis.controller.disarm(cx, reason),
            }
        }
    }

    fn controllers(&self) -> Vec<ControllerState> {
        let mut states = Vec::from_iter(self.nodes.iter().map(|node| node.axis.controller.state()));
        states.sort_by_key(|state| state.address);
        states
    }
}

impl<D: Parts> FamilyDriver for Bus<D> {
    type Setup = Setup;
    type Command = Command;
    type Detail = Detail;

    /// A search has listened to the bus before.
    fn new(now: Instant, setup: Setup) -> Self {
        let address = setup.place.id.filter(|id| D::has_address(*id)).unwrap_or(DEFAULT_ID);
        let mut first = Node::new(now, setup, address);
        first.axis.scale.ratio = setup.gear_ratio;
        Self {
            setup,
            nodes: vec![first],
            scan: None,
            sought: None,
            pause: None,
            is_shared: false,
            unlisted: Regulars::default(),
            strangers: Regulars::default(),
            dialect: D::new(setup),
            tuner: Tuner::new(now, setup.place.via, setup.place.bitrate),
            heard_at: now,
            quiet_until: now,
            in_flight: Vec::new(),
            next_number: 0,
            last_turn: 0,
            silent_turn_at: None,
            volley: Volley::default(),
            round_trip: Duration::ZERO,
        }
    }

    fn execute(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal> {
        self.take_command(cx, command)
    }

    /// The port is the same, so a driver that was heard gets its stop at once.
    fn inherit(&mut self, cx: &mut Context, _: &[ControllerState], detail: Detail) {
        self.nodes.clear();
        for earlier in detail.drivers {
            let mut node = Node::new(cx.now, self.setup, earlier.id);
            node.axis.was_heard = earlier.was_heard;
            node.axis.scale.ratio = earlier.gear_ratio;
            if earlier.was_heard {
                node.axis.controller.demand_stop(cx, StopReason::WorkerCrashed);
            }
            self.nodes.push(node);
        }
    }

    fn detail(&self) -> Detail {
        Detail {
            drivers: self.nodes.iter().map(Node::state).collect(),
            unlisted: self.unlisted.all().filter(|it| self.index_of(*it).is_none()).collect(),
            scan: self.scan,
            is_shared: self.is_shared,
        }
    }
}
