//! Tells the reply to the request in flight from echoes, late replies and other nodes' traffic.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::gim::{Answer, Mistake, Payload, Request, ResultCode};

use super::other_protocols::{self as other, OtherProtocol};
use super::transport::{Decoded, Transport};
use crate::time::millis;
use crate::{Address, Failure, Instant, Via};

/// How long after its time-out a reply may still turn up.
const LATE_LIMIT: Duration = millis(500);
/// How long an ID counts as another device's after that was last heard.
const CLAIM_TIME: Duration = millis(2000);
const CLAIMS_KEPT: usize = 64;
/// More than an echo and a reply.
const RECEIVED_KEPT: usize = 32;

/// What came back to a request. `None` if nothing did.
pub(super) type Reply = Option<Result<Answer, ResultCode>>;

#[derive(Clone, Copy)]
pub(super) struct Question {
    pub id: Address,
    pub request: Request,
    /// What was sent for the request, and what an echo would bring back.
    pub payload: Payload,
    /// The ID that this driver's replies bear. `None` accepts any.
    pub reply_id: Option<Address>,
}

impl Question {
    pub fn new(id: Address, request: Request, reply_id: Option<Address>) -> Self {
        Self { id, request, payload: request.payload(), reply_id }
    }
}

/// A reply to a command that we never sent.
#[derive(Clone, Copy)]
pub(super) struct Misheard {
    pub mistake: Mistake,
    /// What the reply says if only its own command code was damaged.
    pub as_asked: Reply,
}

pub(super) struct ExchangeResult {
    pub question: Question,
    /// The ID that the reply bore.
    pub reply_id: Option<Address>,
    pub reply: Reply,
    /// `None` if the line is not to blame.
    pub failure: Option<Failure>,
    /// Nothing but a frame of the MIT protocol came in the place of the reply.
    pub drew_mit_reply: bool,
    pub misheard: Option<Misheard>,
}

impl ExchangeResult {
    pub fn unanswered(question: Question, failure: Option<Failure>) -> Self {
        Self {
            question,
            reply_id: None,
            reply: None,
            failure,
            drew_mit_reply: false,
            misheard: None,
        }
    }
}

struct Exchange {
    question: Question,
    echo_seen: bool,
    suspect_seen: bool,
    /// A fitting reply came, but it may have been another driver's late one, missed since this
    /// time.
    ambiguous: Option<Instant>,
    failure: Failure,
    has_heard_mit: bool,
    /// The first bytes that came back, until a driver of ours has been heard.
    received: Vec<u8>,
}

/// Who has been heard on the line besides our drivers.
#[derive(Clone, Copy, PartialEq)]
enum Strangers {
    Nobody,
    /// Only GIM frames on this one ID. If our driver turns out to reply on it, they were replies
    /// that an earlier connection left unread.
    Unexplained(Address),
    Somebody,
}

pub(super) struct Matcher {
    pub via: Via,
    pub other_protocols: Vec<OtherProtocol>,
    /// When the last frame came, from anyone.
    pub heard_at: Instant,
    strangers: Strangers,
    pub transport: Transport,
    echoes: bool,
    exchange: Option<Exchange>,
    /// Replies bear the host's ID, so a late one looks like the next driver's.
    unanswered: Vec<(Question, Instant)>,
    /// The last request that was answered. A faulty line may bring its reply twice.
    answered: Option<Request>,
    /// The IDs on which other devices have sent.
    claims: VecDeque<(Address, Instant)>,
    /// The IDs on which our drivers have replied.
    reply_ids: Vec<Address>,
}

impl Matcher {
    pub fn new(via: Via) -> Self {
        Self {
            via,
            other_protocols: Vec::new(),
            heard_at: Instant::ORIGIN,
            strangers: Strangers::Nobody,
            transport: Transport::new(via),
            echoes: false,
            exchange: None,
            unanswered: Vec::new(),
            answered: None,
            claims: VecDeque::new(),
            reply_ids: Vec::new(),
        }
    }

    /// Whether something that is no GIM of ours has been heard.
    pub fn has_foreign_traffic(&self) -> bool {
        self.strangers != Strangers::Nobody
    }

    /// Whether a frame to `id` would reach a device that is not a GIM. An ODrive-style node takes
    /// all 32 IDs around its heartbeat as commands.
    pub fn is_claimed(&self, now: Instant, id: Address) -> bool {
        let covers = |claimed: Address| {
            claimed == id || (other::is_heartbeat_id(claimed) && claimed / 32 == id / 32)
        };
        self.claims.iter().any(|&(claimed, at)| covers(claimed) && now.since(at) < CLAIM_TIME)
    }

    pub fn hears_odrive(&self, now: Instant) -> bool {
        let is_heartbeat = |&(id, at): &(Address, Instant)| {
            other::is_heartbeat_id(id) && now.since(at) < CLAIM_TIME
        };
        self.other_protocols.contains(&OtherProtocol::Odrive)
            && self.claims.iter().any(is_heartbeat)
    }

    pub fn ask(&mut self, now: Instant, question: Question) {
        self.transport.begin_exchange();
        self.unanswered.retain(|(_, at)| now.since(*at) < LATE_LIMIT);
        self.exchange = Some(Exchange {
            question,
            echo_seen: false,
            suspect_seen: false,
            ambiguous: None,
            failure: Failure::Silence,
            has_heard_mit: false,
            received: Vec::new(),
        });
    }

    pub fn handle_bytes(&mut self, now: Instant, bytes: &[u8]) -> Option<ExchangeResult> {
        let mut result = None;
        if !self.via.is_can()
            && self.exchange.as_ref().is_some_and(|open| open.failure == Failure::Silence)
        {
            self.blame(Failure::Noise);
        }
        if let Some(open) = self.exchange.as_mut().filter(|_| self.reply_ids.is_empty()) {
            open.received.extend(bytes.iter().take(RECEIVED_KEPT - open.received.len()));
        }
        for &byte in bytes {
            match self.transport.push(byte) {
                Some(Decoded::Packet(id, payload)) => {
                    result = self.take_packet(now, id, payload).or(result)
                }
                Some(Decoded::Foreign(id, protocol)) => {
                    self.note_foreign(now, id);
                    protocol.into_iter().for_each(|heard| self.note_other(heard));
                }
                Some(Decoded::Trouble(Failure::Nack)) if self.exchange.is_some() => {
                    self.blame(Failure::Nack);
                    result = self.give_up(now);
                }
                Some(Decoded::Trouble(failure)) => self.blame(failure),
                None => {}
            }
        }
        result
    }

    pub fn give_up(&mut self, now: Instant) -> Option<ExchangeResult> {
        let Exchange { question, ambiguous, failure, has_heard_mit, received, .. } =
            self.exchange.take()?;
        if !self.via.is_can() && other::is_bare_answer(question.id, &received) {
            self.note_other(OtherProtocol::Revision18);
        }
        // The answer to a probe names its driver, so it cannot be mistaken.
        // A request with an ambiguous reply takes the age of the earlier one, or the doubt would be
        // handed from request to request for ever.
        if question.request != Request::PROBE {
            self.unanswered.push((question, ambiguous.unwrap_or(now)));
        }
        let failure = ambiguous.is_none().then_some(failure);
        let unanswered = ExchangeResult::unanswered(question, failure);
        Some(ExchangeResult { drew_mit_reply: has_heard_mit, ..unanswered })
    }

    fn blame(&mut self, failure: Failure) {
        if let Some(exchange) = &mut self.exchange {
            exchange.failure = failure;
        }
    }

    fn take_packet(
        &mut self,
        now: Instant,
        id: Address,
        payload: Payload,
    ) -> Option<ExchangeResult> {
        self.heard_at = now;
        if self.is_echo(id, payload) {
            return None;
        }
        let asked = self.exchange.as_ref().map(|exchange| exchange.question);
        let late = self.unanswered.iter().position(|(earlier, _)| {
            asked.is_none_or(|asked| asked.id != earlier.id)
                && self.read(*earlier, id, payload).is_some()
        });
        let reply = asked.and_then(|asked| self.read(asked, id, payload));
        if let Some(index) = late {
            let (_, missed_at) = self.unanswered.remove(index);
            let exchange = self.exchange.as_mut()?;
            exchange.ambiguous = reply.and(Some(missed_at)).or(exchange.ambiguous);
            return None;
        }
        if let Some(misheard) = asked.and_then(|asked| self.read_mistake(asked, id, payload)) {
            self.blame(Failure::Damaged);
            return Some(ExchangeResult { misheard: Some(misheard), ..self.give_up(now)? });
        }
        if reply.is_none() {
            let is_late_probe = Request::PROBE.read_reply(payload).is_some();
            if !is_late_probe && !self.reply_ids.contains(&id) {
                // What answers our question on a stray ID is a damaged reply, and claims nothing.
                let is_stray =
                    asked.is_some_and(|asked| asked.request.read_reply(payload).is_some());
                let is_repeated = self.claims.iter().any(|(claimed, _)| *claimed == id);
                if is_repeated && other::is_heartbeat(id, payload) {
                    self.note_other(OtherProtocol::Odrive);
                }
                let may_be_left_over = self.reply_ids.is_empty()
                    && other::is_gim_frame(payload)
                    && [Strangers::Nobody, Strangers::Unexplained(id)].contains(&self.strangers);
                self.note_foreign(now, (!is_stray).then_some(id));
                if may_be_left_over {
                    self.strangers = Strangers::Unexplained(id);
                }
            }
            return None;
        }
        let question = self.exchange.take()?.question;
        // A driver answers in order, so nothing older is still to come from it.
        self.unanswered.retain(|(earlier, _)| earlier.id != question.id);
        if !self.reply_ids.contains(&id) {
            self.reply_ids.push(id);
        }
        if self.strangers == Strangers::Unexplained(id) {
            self.strangers = Strangers::Nobody;
        }
        self.answered = Some(question.request);
        Some(ExchangeResult {
            reply_id: Some(id),
            reply,
            ..ExchangeResult::unanswered(question, None)
        })
    }

    /// Reads a frame as the reply to a request that was damaged on its way, unless it can be one to
    /// an earlier request or to another host.
    fn read_mistake(&self, asked: Question, id: Address, payload: Payload) -> Option<Misheard> {
        let mistake = asked.request.read_mistake(payload)?;
        let answers = |request: Request| request.read_reply(payload).is_some();
        let is_one_bit_off = (payload[0] ^ asked.payload[0]).is_power_of_two();
        let has_other_cause = self.unanswered.iter().any(|(earlier, _)| answers(earlier.request))
            || (self.answered.is_some_and(answers) && !is_one_bit_off)
            || (self.via.is_can() && self.has_foreign_traffic());
        let is_from_driver = self.reply_ids.contains(&id) && self.fits(asked, id);
        let mut restored = payload;
        restored[0] = asked.payload[0];
        let as_asked = asked.request.read_reply(restored);
        (is_from_driver && !has_other_cause).then_some(Misheard { mistake, as_asked })
    }

    /// A reply can equal its request, unless it answers the probe or bears the host's ID. Those
    /// cases show whether the line echoes. If it does, nothing with the driver's ID counts until
    /// the echo has passed, or one frame that may have been a damaged echo.
    fn is_echo(&mut self, id: Address, payload: Payload) -> bool {
        let Some(exchange) = self.exchange.as_mut().filter(|open| open.question.id == id) else {
            return false;
        };
        let Question { request, reply_id, payload: sent, .. } = exchange.question;
        let is_exact = payload == sent;
        let is_certain =
            is_exact && (request == Request::PROBE || reply_id.is_some_and(|other| other != id));
        self.echoes |= is_certain;
        let is_awaited = self.echoes && !exchange.echo_seen && (is_exact || !exchange.suspect_seen);
        if is_certain || is_awaited {
            exchange.echo_seen |= is_exact;
            exchange.suspect_seen = true;
            exchange.failure = Failure::Echo;
        }
        is_certain || is_awaited
    }

    /// Whether the reply to `question` can bear this ID.
    fn fits(&self, question: Question, id: Address) -> bool {
        let bears_own_id = !self.via.is_can() && id == question.id;
        bears_own_id || question.reply_id.is_none_or(|expected| expected == id)
    }

    fn read(&self, question: Question, id: Address, payload: Payload) -> Reply {
        let old = other::is_old_indicator(question.request, payload)
            .then_some(Err(other::OLD_INDICATOR_CODE));
        old.or(question.request.read_reply(payload)).filter(|_| self.fits(question, id))
    }

    fn note_other(&mut self, heard: OtherProtocol) {
        if let Some(exchange) = &mut self.exchange {
            exchange.has_heard_mit |= heard == OtherProtocol::Mit;
        }
        if !self.other_protocols.contains(&heard) {
            self.other_protocols.push(heard);
        }
        // An MIT host's commands to ID 1 look like a heartbeat.
        if self.other_protocols.contains(&OtherProtocol::Mit) {
            self.other_protocols.retain(|other| *other != OtherProtocol::Odrive);
        }
    }

    /// An RS485 frame with a stray ID is more likely noise than a claim to that ID.
    fn note_foreign(&mut self, now: Instant, id: Option<Address>) {
        self.strangers = Strangers::Somebody;
        self.heard_at = now;
        if let Some(id) = id.filter(|_| self.via.is_can()) {
            self.claims.retain(|(claimed, _)| *claimed != id);
            self.claims.push_front((id, now));
            self.claims.truncate(CLAIMS_KEPT);
        }
    }
}
