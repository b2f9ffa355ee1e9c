//! No real family has a heartbeat or several requests in flight, so a toy one shows both.

use motorbench_protocol::can::{CanFrame, Id, Received, StandardId};

use super::*;
use crate::adapter::CanCodec;
use crate::driver::Controller;
use crate::time::millis;
use crate::{ControllerState, Presence, Refusal, StopReason, Verb, Via};

/// Node `n` sends an empty heartbeat on ID `n`, and answers a remote frame there with data.
struct Nodes {
    codec: CanCodec,
    nodes: Vec<(Controller<()>, Instant)>,
    unasked: Vec<Address>,
}

impl Driver for Nodes {
    fn most_in_flight(&self) -> usize {
        2
    }

    fn next_turn(&mut self, cx: &mut Context) -> Turn {
        self.nodes.iter_mut().for_each(|(node, heard_at)| node.missed(cx, *heard_at));
        let Some(address) = self.unasked.pop() else {
            return Turn::IdleUntil(cx.now + millis(100));
        };
        let request = CanFrame::remote(Id::Standard(StandardId::new(address).unwrap()), 1).unwrap();
        let frame = self.codec.encode(request);
        Turn::Ask(Ask { address, frame, patience: millis(50), is_keepalive: false })
    }

    fn handle_bytes(&mut self, cx: &mut Context, bytes: &[u8]) -> Vec<(Address, Outcome)> {
        let answer = |byte: &u8| {
            let Received::Frame(frame) = self.codec.push(*byte)? else { return None };
            let Id::Standard(id) = frame.id() else { return None };
            let (node, heard_at) = &mut self.nodes[usize::from(id.get())];
            node.answered(cx);
            *heard_at = cx.now;
            (frame.length() > 0).then_some((id.get(), Ok(())))
        };
        bytes.iter().filter_map(answer).collect()
    }

    fn handle_timeout(&mut self, _: &mut Context, _: Address) -> Option<Outcome> {
        Some(Err(Failure::Silence))
    }

    fn controllers(&self) -> Vec<ControllerState> {
        self.nodes.iter().map(|(node, _)| node.state()).collect()
    }

    fn needs_keepalive(&self, _: Address) -> bool {
        false
    }

    fn obey(&mut self, _: &mut Context, _: Address, _: Verb) -> Result<(), Refusal> {
        Err(Refusal::Unsupported)
    }

    fn handle_port_lost(&mut self, _: &mut Context) {}
    fn handle_port_back(&mut self, _: &mut Context) {}
    fn stop(&mut self, _: &mut Context, _: StopReason) {}
}

struct Bus(Turns, Nodes, Context);

impl Bus {
    fn asking(unasked: &[Address]) -> Self {
        let nodes = (0..3).map(|address| (Controller::new(address), Instant::ORIGIN)).collect();
        let codec = CanCodec::of(Via::Slcan).unwrap();
        let driver = Nodes { codec, nodes, unasked: unasked.into() };
        Self(Turns::new(Instant::ORIGIN), driver, Context::default())
    }

    /// Delivers `received` at this time, and returns all that is sent then.
    fn at(&mut self, ms: u64, received: &str) -> String {
        let Self(turns, driver, cx) = self;
        cx.now = Instant::ORIGIN + millis(ms);
        turns.handle_bytes(driver, cx, received.as_bytes());
        let next = || turns.time_out(driver, cx).then(|| turns.take(driver, cx, None))?;
        String::from_utf8(std::iter::from_fn(next).flatten().collect()).unwrap()
    }
}

#[test]
fn several_requests_are_in_flight_and_each_ends_by_its_own_reply_or_time() {
    let mut bus = Bus::asking(&[1, 2, 1, 0]);
    assert_eq!(bus.at(0, ""), "r0001\rr0011\r");
    assert_eq!(bus.at(10, "t0000\r"), "", "a heartbeat answers nothing");
    assert_eq!(bus.at(20, "t001142\r"), "r0021\r", "the later request is answered first");
    assert_eq!(bus.0.deadline(&bus.1), Some(Instant::ORIGIN + millis(50)));
    assert_eq!(bus.at(50, ""), "r0011\r");
    assert_eq!(bus.at(60, "t002142\rt001142\r"), "");
    bus.at(1000, "");
    bus.0.meter.update_rates(bus.2.now);
    let health = bus.0.meter.health();
    assert_eq!((health.timeouts, health.polls_per_second), (1, Some(3.0)));
    assert_eq!(health.round_trip_ms.map(f64::round), Some(23.0));
}

#[test]
fn a_node_is_present_for_as_long_as_its_heartbeat_is_heard() {
    let mut bus = Bus::asking(&[]);
    for ms in (0..=1000).step_by(100) {
        assert_eq!(bus.at(ms, if ms <= 400 { "t0000\rt0010\r" } else { "t0000\r" }), "");
    }
    let presence = Vec::from_iter(bus.1.controllers().iter().map(|state| state.presence));
    assert_eq!(presence, [Presence::Answering, Presence::Silent, Presence::Silent]);
}
