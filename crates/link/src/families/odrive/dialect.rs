//! An ODrive-style driver's frames.

use std::time::Duration;

use motorbench_protocol::can::CanFrame;
use motorbench_protocol::odrive::{Node, Query, Reply, Request, State};

use crate::adapter::CanLine;
use crate::families::geared::{self, Dialect, Incoming, Setup};
use crate::time::millis;
use crate::{Address, Fault, Severity};

const PATIENCE: Duration = millis(60);

pub(super) fn node(id: Address) -> Option<Node> {
    Node::new(id.try_into().ok()?).ok()
}

fn read(frame: CanFrame) -> Option<(Address, Reply)> {
    Reply::decode(frame).map(|(from, reply)| (from.get().into(), reply))
}

pub(crate) struct Odrive(CanLine);

impl Dialect for Odrive {
    type Request = Request;
    type Reply = Reply;

    /// The speed target would otherwise survive, and run for whoever starts the motor next.
    const STOP: &[Request] = &[Request::Speed(0.0), Request::SetState(State::Idle)];
    const STOP_REPEAT: Duration = millis(100);
    const PROBE: Option<Request> = None;
    /// A target needs no reply, so it takes little of the bus.
    const RUN_TICK: Duration = millis(10);

    fn new(setup: Setup) -> Self {
        Self(CanLine::new(setup.place.via))
    }

    fn has_address(id: Address) -> bool {
        node(id).is_some()
    }

    fn encode(&mut self, to: Address, request: Request) -> Option<Vec<u8>> {
        Some(self.0.encode(request.encode(node(to)?)))
    }

    fn decode_sent(&mut self, frame: &[u8]) -> Option<(Address, Request)> {
        let (to, request) = Request::decode(self.0.decode_sent(frame)?)?;
        Some((to.get().into(), request))
    }

    fn push(&mut self, byte: u8) -> Option<Incoming<Reply>> {
        Some(Incoming::of(self.0.push(byte, |frame| read(frame).is_some())?, read))
    }

    fn patience(&self, request: Request) -> Option<Duration> {
        matches!(request, Request::Ask(_) | Request::Errors(_) | Request::Read(_))
            .then_some(PATIENCE)
    }

    fn answers(&self, reply: Reply, request: Request) -> bool {
        reply.answers(request)
    }

    fn is_optional(request: Request) -> bool {
        matches!(request, Request::Ask(Query::Version) | Request::Errors(_) | Request::Read(_))
    }

    /// Some firmware counts only targets.
    fn is_keepalive(request: Request) -> bool {
        matches!(request, Request::Speed(_) | Request::Position(_))
    }

    fn is_announcement(reply: Reply) -> bool {
        matches!(reply, Reply::Heartbeat(_))
    }

    fn widen(request: Request) -> geared::Request {
        geared::Request::Odrive(request)
    }

    /// What the bits mean depends on the firmware, so they stay a number here.
    fn faults_in(reply: Reply) -> Vec<Fault> {
        let Reply::Heartbeat(heartbeat) = reply else { return Vec::new() };
        let fault = |bits| Fault { code: format!("{bits:#x}"), severity: Severity::SwitchedOff };
        Vec::from_iter((heartbeat.errors != 0).then(|| fault(heartbeat.errors)))
    }
}
