use std::collections::{BTreeMap, VecDeque};

use motorbench_protocol::gdz::{self, Item};
use motorbench_protocol::odrive;

use super::{Gauge, Incoming, Parts, Request, Scale, Setup};
use crate::driver::{FamilyAsked, FamilyObserver, Heard};
use crate::run::Demand;
use crate::{Address, Circumstances, Failure, Instant};

/// More than a bus has in flight. A file can claim any number.
const REQUESTS_KEPT: usize = 64;

/// A recorded request, and the driver that it went to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Asked {
    pub address: Address,
    pub request: Request,
    /// The target in it at the output shaft, if the gear ratio is known.
    pub demand: Option<Demand>,
}

impl FamilyAsked for Asked {
    fn address(&self) -> Address {
        self.address
    }

    fn is_read(&self) -> bool {
        use gdz::Request::{Angle, Current, Read, ReadItem, Speed, Status, Version};
        use odrive::Request::{Ask, Errors};
        matches!(
            self.request,
            Request::Gdz(Version | Status | Current | Speed | Angle | Read(_) | ReadItem(_))
                | Request::Odrive(Ask(_) | Errors(_) | odrive::Request::Read(_))
        )
    }

    fn demand(&self) -> Option<Demand> {
        self.demand
    }

    fn may_restart(&self) -> bool {
        use odrive::Request::{Restart, Save};
        matches!(
            self.request,
            Request::Gdz(gdz::Request::Restart) | Request::Odrive(Restart | Save)
        )
    }
}

struct Pending<Request> {
    to: Address,
    request: Request,
    sent_at: Instant,
    deadline: Instant,
    failure: Failure,
}

pub(crate) struct BusObserver<D: Parts> {
    is_on_can: bool,
    dialect: D,
    pending: VecDeque<Pending<D::Request>>,
    gauges: BTreeMap<Address, D::Gauge>,
    known: Circumstances,
}

fn value_at<T: Copy>(values: &[(Address, T)], address: Address) -> Option<T> {
    values.iter().find(|(owner, _)| *owner == address).map(|(_, value)| *value)
}

impl<D: Parts> BusObserver<D> {
    fn scale(&self, address: Address) -> Scale {
        Scale {
            ratio: value_at(&self.known.gear_ratios, address),
            torque_constant: value_at(&self.known.torque_per_amp, address),
        }
    }

    fn take_reply(&mut self, now: Instant, address: Address, reply: D::Reply) -> Heard<Item> {
        let is_answered =
            |it: &Pending<_>| it.to == address && self.dialect.answers(reply, it.request);
        let answered = self.pending.iter().position(is_answered);
        answered.and_then(|index| self.pending.remove(index));
        let counted = self.gauges.entry(address).or_default().read(now, reply);
        // A driver that was never taken on has no gear ratio, and no place among the readings.
        let is_listed = self.known.controllers.iter().any(|state| state.address == address);
        match (
            self.known.bearing(address).apply(self.scale(address).apply(counted)),
            D::settings_in(reply),
        ) {
            (values, _) if is_listed && !values.is_empty() => {
                Heard::Readings { address, values, faults: D::faults_in(reply) }
            }
            (_, values) if !values.is_empty() => Heard::Registers { address, values },
            _ => Heard::Answered(address),
        }
    }

    fn blame(&mut self, failure: Failure) {
        self.pending.iter_mut().for_each(|it| it.failure = failure);
    }
}

impl<D: Parts> FamilyObserver for BusObserver<D> {
    type Setup = Setup;
    type Asked = Asked;
    type Register = Item;

    const IS_STREAM: bool = true;

    fn new(setup: Setup) -> Self {
        Self {
            is_on_can: setup.place.via.is_can(),
            dialect: D::new(setup),
            pending: VecDeque::new(),
            gauges: BTreeMap::new(),
            known: Circumstances::default(),
        }
    }

    fn configure(&mut self, _: Setup, known: &Circumstances) {
        self.known.clone_from(known);
    }

    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Option<Asked> {
        let (to, request) = self.dialect.decode_sent(frame)?;
        if let Some(patience) = self.dialect.patience(request).filter(|_| !D::is_optional(request))
        {
            self.pending.drain(..self.pending.len().saturating_sub(REQUESTS_KEPT));
            let (deadline, failure) = (now + patience, Failure::Silence);
            self.pending.push_back(Pending { to, request, sent_at: now, deadline, failure });
        }
        let target = self.gauges.entry(to).or_default().note_request(now, request);
        let demand = target.and_then(|(mode, counted, ramp)| {
            let value = counted / self.scale(to).factor(mode).ok()?;
            Some(Demand { ramp, ..Demand::at_once(to, mode.channel(), value) })
        });
        Some(Asked { address: to, request: D::widen(request), demand })
    }

    fn handle_received(&mut self, now: Instant, bytes: &[u8]) -> Option<Heard<Item>> {
        if !self.is_on_can {
            self.blame(Failure::Noise);
        }
        match bytes.iter().find_map(|byte| self.dialect.push(*byte))? {
            Incoming::Reply(from, reply) => return Some(self.take_reply(now, from, reply)),
            Incoming::Trouble(failure) => self.blame(failure),
            Incoming::Foreign(_) => {}
        }
        None
    }

    /// RS485 has one request in flight, so the next one ends it.
    fn finish(&mut self, now: Instant) -> Option<Heard<Item>> {
        let index = self.pending.iter().position(|it| it.deadline <= now || !self.is_on_can)?;
        let Pending { to, sent_at, failure, .. } = self.pending.remove(index)?;
        Some(Heard::Missed { address: to, asked_at: sent_at, failure })
    }
}
