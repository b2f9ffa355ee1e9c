//! The bus as a whole: broadcasts, the scan, and matching replies to requests.

use std::mem::discriminant;
use std::time::Duration;

use motorbench_protocol::spc2200::{Address, Decoder, Received, Reply, Request};

use super::schedule::{PATIENCE, Schedule, Slot};
use super::station::Station;
use super::{Command, Detail, Notice};
use crate::driver::{Arrivals, Ask, Context, Driver, FamilyDriver, Outcome, Place, Ticket, Turn};
use crate::time::millis;
use crate::{
    ControllerState, DriveState, Failure, Instant, Presence, Progress, Refusal, StopReason, Verb,
};

const EMERGENCY_STOPS: u8 = 3;
const EMERGENCY_REPEAT: Duration = millis(250);
/// A frame's 3 ms on the wire, and a gap.
const BROADCAST_TIME: Duration = millis(5);

struct Exchange {
    request: Request,
    /// What has come back so far, if no reply comes.
    failure: Failure,
    arrivals: Arrivals<Reply>,
}

#[derive(Default)]
pub(crate) struct Bus {
    /// In the order of their addresses.
    pub(super) stations: Vec<Station>,
    /// The next address to try.
    pub(super) scan: Option<u8>,
    pub(super) synchronisation_owed: bool,
    emergency_stops_owed: u8,
    emergency_stop_at: Instant,
    schedule: Schedule,
    decoder: Decoder,
    exchange: Option<Exchange>,
}

impl Bus {
    fn any_armed(&self) -> bool {
        self.stations.iter().any(|station| station.controller.is_armed())
    }

    pub(super) fn is_stopping_all(&self) -> bool {
        self.emergency_stops_owed > 0
    }

    fn station(&mut self, address: Address) -> Option<&mut Station> {
        self.stations.iter_mut().find(|station| station.address == address)
    }

    fn next_broadcast(&mut self, cx: &mut Context) -> Option<Request> {
        // A repeat would also stop whatever the user has armed since.
        let repeat = self.stations.iter().any(|station| station.emergency)
            && cx.now.since(self.emergency_stop_at) >= EMERGENCY_REPEAT
            && !self.any_armed();
        if self.is_stopping_all() || repeat {
            self.emergency_stops_owed = self.emergency_stops_owed.saturating_sub(1);
            self.emergency_stop_at = cx.now;
            return Some(Request::EmergencyStop);
        }
        std::mem::take(&mut self.synchronisation_owed).then(|| {
            cx.notify(None, Notice::Synchronised);
            Request::Synchronise
        })
    }

    /// Moves the scan past the addresses that are polled anyway, and returns the next to try.
    fn scan_target(&mut self, cx: &mut Context) -> Option<Address> {
        let is_polled = |address: &Address| {
            self.stations.iter().any(|station| station.address == *address && !station.is_silent())
        };
        let mut addresses = (self.scan?..).map_while(|number| Address::new(number).ok());
        let target = addresses.find(|address| !is_polled(address));
        self.scan = target.map(Address::get);
        if target.is_none() {
            let answers = |station: &Station| station.controller.require_answering().is_ok();
            let found = self.stations.iter().filter(|station| answers(station)).count();
            if found > 0 {
                // The address in the form was only a guess.
                self.stations.retain(|station| station.reported.is_some());
            }
            cx.notify(None, Notice::ScanDone { found });
        }
        target
    }

    /// Returns whether `reply` ends the exchange.
    fn take_reply(&mut self, cx: &mut Context, reply: &Reply) -> bool {
        // A late reply answers nothing, but may be the only report of a short circuit.
        if let Some(station) = self.station(reply.address) {
            station.tripped |= reply.switched_off_by_short_circuit;
        }
        let open = self.exchange.as_mut().filter(|open| open.request.is_answered_by(reply));
        let is_answer = open.and_then(|open| open.arrivals.offer(*reply, cx.now)).is_some();
        let Some(exchange) = self.exchange.take_if(|_| is_answer) else { return false };
        let place = self.stations.binary_search_by_key(&reply.address, |station| station.address);
        let index = place.unwrap_or_else(|index| {
            self.stations.insert(index, Station::new(cx.now, reply.address));
            index
        });
        self.deliver(cx, index, exchange.request, reply);
        true
    }

    fn deliver(&mut self, cx: &mut Context, index: usize, request: Request, reply: &Reply) {
        // A station's own stop does not reach the controllers that have no card.
        if self.stations[index].may_have_missed_emergency() && !self.any_armed() {
            self.emergency_stops_owed = EMERGENCY_STOPS;
        }
        self.stations[index].handle_reply(cx, request, reply);
    }
}

impl Driver for Bus {
    fn next_turn(&mut self, cx: &mut Context) -> Turn {
        let round = PATIENCE * self.stations.len() as u32;
        for station in &mut self.stations {
            station.check(cx, round);
        }
        if let Some(broadcast) = self.next_broadcast(cx) {
            return Turn::Tell { frame: broadcast.encode().to_vec(), pause: BROADCAST_TIME };
        }
        let scan_target = self.scan_target(cx);
        let request =
            match (self.schedule.next(cx, &self.stations, scan_target.is_some()), scan_target) {
                (Slot::Station(index), _) => self.stations[index].take_request(cx),
                (Slot::Scan, Some(address)) => {
                    self.scan = Some(address.get() + 1);
                    Request::Status(address)
                }
                (Slot::IdleUntil(time), _) => return Turn::IdleUntil(time),
                (Slot::Scan, None) => return Turn::IdleUntil(cx.now),
            };
        let station = request.address().and_then(|address| self.station(address));
        // An armed controller gets only Setup and Drive, and both feed its watchdog.
        let is_keepalive = station.as_deref().is_some_and(|station| station.controller.is_armed());
        let arrivals = station.map_or_else(Arrivals::default, |station| {
            station.unanswered.expect(&discriminant(&request), cx.now)
        });
        self.exchange = Some(Exchange { request, failure: Failure::Silence, arrivals });
        let address = request.address().map_or(0, |address| address.get().into());
        Turn::Ask(Ask {
            ticket: Ticket::from(address),
            frame: request.encode().to_vec(),
            patience: PATIENCE,
            is_keepalive,
        })
    }

    fn handle_bytes(&mut self, cx: &mut Context, bytes: &[u8]) -> Vec<(Ticket, Outcome)> {
        let mut answered = Vec::new();
        let mut failure = Failure::Noise;
        for &byte in bytes {
            match self.decoder.push(byte) {
                Some(Received::Reply(reply)) if self.take_reply(cx, &reply) => {
                    answered.push((crate::Address::from(reply.address.get()).into(), Ok(())))
                }
                Some(Received::Damaged) => failure = Failure::Damaged,
                _ => {}
            }
        }
        if let Some(exchange) =
            self.exchange.as_mut().filter(|open| open.failure != Failure::Damaged)
        {
            exchange.failure = failure;
        }
        answered
    }

    fn handle_timeout(&mut self, cx: &mut Context, _: Ticket) -> Option<Outcome> {
        let Exchange { request, failure, mut arrivals } = self.exchange.take()?;
        // Silence at an address that a scan only tries is no failure of the line.
        let index =
            self.stations.iter().position(|station| Some(station.address) == request.address())?;
        let reply = arrivals.finish().filter(|_| failure != Failure::Damaged).ok_or(failure);
        match reply {
            Ok(reply) => self.deliver(cx, index, request, &reply),
            Err(_) => self.stations[index].handle_miss(cx, request),
        }
        Some(reply.map(|_| ()))
    }

    /// There are only 16 addresses, and asking them all is harmless.
    fn find(&mut self, cx: &mut Context, _: Vec<crate::Address>) -> Result<(), Refusal> {
        self.take_command(cx, Command::Scan)
    }

    fn needs_keepalive(&self, address: crate::Address) -> bool {
        self.stations.iter().any(|station| station.id() == address && station.controller.is_armed())
    }

    fn obey(
        &mut self,
        cx: &mut Context,
        address: crate::Address,
        verb: Verb,
    ) -> Result<(), Refusal> {
        self.take_verb(cx, address, verb)
    }

    fn hurry(&mut self, address: crate::Address) {
        self.stations.iter_mut().filter(|station| station.id() == address).for_each(Station::hurry);
    }

    fn handle_port_lost(&mut self, cx: &mut Context) {
        self.scan = None;
        self.exchange = None;
        self.synchronisation_owed = false;
        self.stop(cx, StopReason::LinkLost);
        // What was on its way may be lost, so the emergency stop starts over when the port is back.
        if self.is_stopping_all() || self.stations.iter().any(|station| station.emergency) {
            self.emergency_stops_owed = EMERGENCY_STOPS;
        }
        for station in &mut self.stations {
            station.drop_setup(cx);
            station.controller.lose_port(cx);
        }
    }

    fn handle_port_back(&mut self, _: &mut Context) {
        self.schedule = Schedule::default();
    }

    fn stop(&mut self, cx: &mut Context, reason: StopReason) {
        if reason != StopReason::User && !self.any_armed() {
            return;
        }
        self.emergency_stops_owed = EMERGENCY_STOPS;
        self.synchronisation_owed = false;
        for station in &mut self.stations {
            station.drop_setup(cx);
            // Only a controller that has been heard can be expected to confirm.
            if reason == StopReason::User && station.reported.is_some() {
                station.controller.demand_stop(cx, reason);
            }
            station.controller.disarm(cx, reason);
            station.emergency = station.controller.needs_stop();
        }
    }

    fn controllers(&self) -> Vec<ControllerState> {
        self.stations.iter().map(|station| station.controller.state()).collect()
    }
}

impl FamilyDriver for Bus {
    type Setup = Place;
    type Command = Command;
    type Detail = Detail;

    fn new(now: Instant, place: Place) -> Self {
        let first = place.id.and_then(|id| Address::nearest(id.into()).ok());
        Self { stations: vec![Station::new(now, first.unwrap_or(Address::MIN))], ..Self::default() }
    }

    fn execute(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal> {
        self.take_command(cx, command)
    }

    fn inherit(&mut self, cx: &mut Context, controllers: &[ControllerState], _: Detail) {
        // The address in the form stays if there is no other.
        self.stations.retain(|_| controllers.is_empty());
        for state in controllers {
            let Ok(address) = Address::nearest(state.address.into()) else { continue };
            let mut station = Station::new(cx.now, address);
            if state.presence == Presence::Answering || state.drive > DriveState::Stopped {
                station.controller.demand_stop(cx, StopReason::WorkerCrashed);
                station.emergency = true;
                self.emergency_stops_owed = EMERGENCY_STOPS;
            }
            self.stations.push(station);
        }
    }

    fn detail(&self) -> Detail {
        let total = u16::from(Address::MAX.get()) + 1;
        Detail {
            stations: self.stations.iter().map(Station::state).collect(),
            scan: self.scan.map(|next| Progress { done: next.into(), total }),
        }
    }
}
