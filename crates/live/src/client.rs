//! An MQTT 3.1.1 client with one topic each way. It reconnects, and limits what it takes in.

use std::collections::VecDeque;
use std::time::Duration;

use mqtt_proto::v3::{
    Connect, ConnectReturnCode, Header, Packet, Publish, Subscribe, SubscribeReturnCode,
};
use mqtt_proto::{Pid, QoS, QosPid};
use serde::{Deserialize, Serialize};

use crate::Relay;
use crate::budget::Budget;
use crate::envelope::{PeerId, Side};
use crate::secret::hex;

const KEEP_ALIVE_SECONDS: u16 = 30;
const PING_INTERVAL: Duration = Duration::from_secs(3);
/// A broker that says nothing for this long is dead.
const PATIENCE: Duration = Duration::from_secs(10);
const FIRST_RETRY: Duration = Duration::from_millis(500);
const SLOWEST_RETRY: Duration = Duration::from_secs(5);
/// Each packet counts as at least this many bytes, so that many small ones are a flood too.
const LEAST_COST: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum RelayState {
    #[default]
    Connecting,
    Open,
    Unreachable,
    /// The broker does not accept the login, or the topic.
    Refused,
    /// The broker sent too much, or something that is not MQTT.
    Misbehaving,
}

#[derive(Debug, PartialEq, Eq)]
pub enum SocketAction {
    /// Open a WebSocket with the subprotocol `mqtt`.
    Open,
    Send(Vec<u8>),
    /// Close the WebSocket, and pass on none of its events any more.
    Close,
}

/// After any `handle_*` call, and several times a second, drain [`poll_action`](Self::poll_action)
/// and [`poll_message`](Self::poll_message).
pub struct Client {
    login: Option<(String, Option<String>)>,
    name: String,
    own_topic: String,
    other_topic: String,
    largest_packet: usize,
    bytes_per_second: usize,
    budget: Budget,
    state: RelayState,
    /// When to open the next socket. `None` while there is one.
    open_at: Option<Duration>,
    retry: Duration,
    heard_at: Duration,
    ping_due: Duration,
    received: Vec<u8>,
    inbox: VecDeque<Vec<u8>>,
    inbox_cost: usize,
    actions: VecDeque<SocketAction>,
}

impl Client {
    /// `topic` is what HKDF gives for [`TOPIC_INFO`](crate::envelope::TOPIC_INFO).
    pub fn new(relay: &Relay, side: Side, id: PeerId, topic: [u8; 16]) -> Self {
        // A sharer gets only hellos.
        let largest_packet = if side == Side::Sharer { 1000 } else { 4096 };
        let bytes_per_second = if side == Side::Sharer { 400_000 } else { 4_000_000 };
        Self {
            login: relay.login(),
            // Every broker has to accept 23 letters and digits.
            name: hex(id.0)[..23].into(),
            own_topic: side.topic(topic),
            other_topic: side.other().topic(topic),
            largest_packet,
            bytes_per_second,
            budget: Budget::new(bytes_per_second),
            state: RelayState::Connecting,
            open_at: Some(Duration::ZERO),
            retry: FIRST_RETRY,
            heard_at: Duration::ZERO,
            ping_due: Duration::ZERO,
            received: Vec::new(),
            inbox: VecDeque::new(),
            inbox_cost: 0,
            actions: VecDeque::new(),
        }
    }

    pub fn state(&self) -> RelayState {
        self.state
    }

    pub fn handle_opened(&mut self) {
        let mut connect = Connect::new(self.name.as_str().into(), KEEP_ALIVE_SECONDS);
        if let Some((user, password)) = self.login.clone() {
            connect.username = Some(user.into());
            connect.password = password.map(Into::into);
        }
        self.send(connect.into());
    }

    pub fn handle_closed(&mut self, now: Duration) {
        self.hang_up(now, RelayState::Unreachable);
    }

    /// Takes one message of the WebSocket. `length` is its size, so that a huge one is not fetched.
    pub fn handle_bytes(&mut self, now: Duration, length: usize, bytes: impl FnOnce() -> Vec<u8>) {
        if self.open_at.is_some() {
            return;
        } else if length > self.bytes_per_second || !self.budget.has_any(now) {
            return self.hang_up(now, RelayState::Misbehaving);
        }
        self.budget.spend(length.max(LEAST_COST));
        let mut received = std::mem::take(&mut self.received);
        received.extend(bytes());
        let mut rest = &received[..];
        for count in 0.. {
            match self.next_packet(&mut rest) {
                Ok(None) => break,
                Ok(Some(packet)) if self.budget.has_any(now) || count == 0 => {
                    self.budget.spend(if count == 0 { 0 } else { LEAST_COST });
                    self.heard_at = now;
                    if let Err(state) = self.take_packet(packet) {
                        return self.hang_up(now, state);
                    }
                }
                _ => return self.hang_up(now, RelayState::Misbehaving),
            }
        }
        received.drain(..received.len() - rest.len());
        self.received = received;
    }

    fn next_packet(&self, bytes: &mut &[u8]) -> Result<Option<Packet>, ()> {
        let length = match Header::decode(bytes) {
            // `decode` does not fill in the header's own `total_len`.
            Ok(header) => mqtt_proto::total_len(header.remaining_len as usize).map_err(drop)?,
            Err(error) if error.is_eof() => return Ok(None),
            Err(_) => return Err(()),
        };
        if length > self.largest_packet {
            return Err(());
        }
        let Some(packet) = bytes.split_off(..length) else { return Ok(None) };
        Packet::decode(packet).ok().flatten().map(Some).ok_or(())
    }

    fn take_packet(&mut self, packet: Packet) -> Result<(), RelayState> {
        match packet {
            Packet::Connack(reply) if reply.code == ConnectReturnCode::Accepted => {
                let topic =
                    self.other_topic.as_str().try_into().map_err(|_| RelayState::Refused)?;
                self.send(Subscribe::new(Pid::default(), vec![(topic, QoS::Level0)]).into());
            }
            Packet::Suback(reply) if !reply.topics.contains(&SubscribeReturnCode::Failure) => {
                self.state = RelayState::Open;
            }
            Packet::Connack(_) | Packet::Suback(_) => return Err(RelayState::Refused),
            // No peer asks the broker to retain anything.
            Packet::Publish(message)
                if !message.retain && self.inbox_cost < self.bytes_per_second =>
            {
                self.inbox_cost += message.payload.len().max(LEAST_COST);
                self.inbox.push_back(message.payload.into());
            }
            Packet::Pingresp => self.retry = FIRST_RETRY,
            _ => {}
        }
        Ok(())
    }

    fn hang_up(&mut self, now: Duration, state: RelayState) {
        if self.open_at.is_some() {
            return;
        }
        let pause = if state == RelayState::Unreachable { self.retry } else { SLOWEST_RETRY };
        self.state = state;
        self.open_at = Some(now + pause);
        self.retry = (2 * self.retry).min(SLOWEST_RETRY);
        self.received = Vec::new();
        self.actions = [SocketAction::Close].into();
    }

    fn send(&mut self, packet: Packet) {
        let bytes = packet.encode().map(|bytes| SocketAction::Send(bytes.as_ref().into()));
        self.actions.extend(bytes);
    }

    /// Sends a message at most once, and not retained. It is dropped unless the relay is open.
    pub fn publish(&mut self, message: Vec<u8>) {
        if let (RelayState::Open, Ok(topic)) = (self.state, self.own_topic.as_str().try_into()) {
            self.send(Publish::new(QosPid::Level0, topic, message.into()).into());
        }
    }

    pub fn poll_action(&mut self, now: Duration) -> Option<SocketAction> {
        if self.open_at.take_if(|at| *at <= now).is_some() {
            self.heard_at = now;
            self.ping_due = now + PING_INTERVAL;
            self.actions.push_back(SocketAction::Open);
        } else if now > self.heard_at + PATIENCE {
            self.hang_up(now, RelayState::Unreachable);
        } else if self.state == RelayState::Open && self.ping_due <= now {
            self.ping_due = now + PING_INTERVAL;
            self.send(Packet::Pingreq);
        }
        self.actions.pop_front()
    }

    /// The next message that has arrived, still sealed.
    pub fn poll_message(&mut self) -> Option<Vec<u8>> {
        let message = self.inbox.pop_front()?;
        self.inbox_cost -= message.len().max(LEAST_COST);
        Some(message)
    }
}
