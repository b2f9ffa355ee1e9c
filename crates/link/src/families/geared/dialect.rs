//! What each of the two families provides.

use std::time::Duration;

use motorbench_protocol::can::{CanFrame, Id, Received};
use motorbench_protocol::{gdz, odrive};

use super::{Action, Axis, DriverState, Objection};
use crate::actuator::{GearRatio, Mode};
use crate::driver::{Context, Place, USUAL_RUN_TICK};
use crate::{Address, Failure, Fault, Instant, Reading, Value};

#[derive(Clone, Copy)]
pub(crate) struct Setup {
    pub place: Place,
    pub baud_rate: u32,
    pub addressing: gdz::can::Addressing,
    /// That of the first driver.
    pub gear_ratio: Option<GearRatio>,
}

/// A request of either family.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    Gdz(gdz::Request),
    Odrive(odrive::Request),
}

/// What has come in.
pub(crate) enum Incoming<Reply> {
    Reply(Address, Reply),
    /// A frame that no driver of this family sends.
    Foreign(Id),
    Trouble(Failure),
}

impl<Reply> Incoming<Reply> {
    pub fn of(received: Received, read: fn(CanFrame) -> Option<(Address, Reply)>) -> Self {
        match received {
            Received::Frame(frame) => read(frame)
                .map_or(Self::Foreign(frame.id()), |(from, reply)| Self::Reply(from, reply)),
            Received::AdapterError => Self::Trouble(Failure::Adapter),
            Received::Unreadable | Received::Damaged => Self::Trouble(Failure::Damaged),
        }
    }
}

/// Which part has asked.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Stop,
    Poll,
    /// The conversation has at most one request of its own in flight.
    Own,
}

#[derive(Clone, Copy)]
pub(crate) struct Exchange<Request> {
    pub to: Address,
    pub request: Request,
    pub purpose: Purpose,
    pub sent_at: Instant,
}

/// A whole family: its frames, and the parts that are built on them.
pub(crate) trait Parts: Dialect {
    type Gauge: Gauge<Self>;
    type Conversation: Conversation<Self>;
}

/// The frames on one line.
pub(crate) trait Dialect: Send + Sized {
    type Request: Copy + PartialEq + Send + 'static;
    type Reply: Copy;

    /// What takes the power off, in this order.
    const STOP: &[Self::Request];
    const STOP_REPEAT: Duration;
    /// What a scan asks. `None` if every driver announces itself.
    const PROBE: Option<Self::Request>;
    /// The steps of a run's ramps, while the line keeps up.
    const RUN_TICK: Duration = USUAL_RUN_TICK;

    fn new(setup: Setup) -> Self;

    fn has_address(address: Address) -> bool;

    /// `None` if this line has no such request.
    fn encode(&mut self, to: Address, request: Self::Request) -> Option<Vec<u8>>;

    /// Reads a recorded frame, and from then on expects what its sender did.
    fn decode_sent(&mut self, frame: &[u8]) -> Option<(Address, Self::Request)>;

    fn push(&mut self, byte: u8) -> Option<Incoming<Self::Reply>>;

    /// `None` for a request that gets no reply.
    fn patience(&self, request: Self::Request) -> Option<Duration>;

    fn answers(&self, reply: Self::Reply, request: Self::Request) -> bool;

    /// Whether some firmware lacks the request, so that silence says nothing about the line.
    fn is_optional(request: Self::Request) -> bool;

    fn is_keepalive(request: Self::Request) -> bool;

    /// Whether a driver sends this again and again, unasked.
    fn is_announcement(reply: Self::Reply) -> bool;

    fn widen(request: Self::Request) -> Request;

    /// The fault bits in a reply, for the list of traffic.
    fn faults_in(reply: Self::Reply) -> Vec<Fault>;

    fn settings_in(_reply: Self::Reply) -> Vec<(gdz::Item, Option<f64>)> {
        Vec::new()
    }
}

/// Turns one driver's replies into readings, live and in a recording.
pub(crate) trait Gauge<D: Dialect>: Default + Send {
    /// Takes every request. Returns the target in it as [`read`](Self::read) would give that, and
    /// the time in which the driver is to get there.
    fn note_request(&mut self, now: Instant, request: D::Request) -> Option<(Mode, f64, Duration)>;

    /// The speed and the position are those that the driver counts, and the torque is in A.
    fn read(&mut self, now: Instant, reply: D::Reply) -> Vec<(Reading, Value)>;
}

/// What to say to one driver, beside stops and polls.
pub(crate) trait Conversation<D: Dialect>: Send {
    fn new(setup: Setup) -> Self;

    /// Called before every turn, for what depends on time alone.
    fn watch(&mut self, cx: &mut Context, axis: &mut Axis);

    /// The requests of one cycle, the one for the speed last. Some cycles have room for slow readings.
    fn polls(&self, axis: &Axis, has_room: bool) -> Vec<D::Request>;

    /// Unless it `may_ask`, it may only send what gets no reply.
    fn next_request(
        &mut self,
        cx: &mut Context,
        axis: &mut Axis,
        may_ask: bool,
    ) -> Option<(Address, D::Request)>;

    /// Takes every request that goes out, also the stops.
    fn note_sent(&mut self, _now: Instant, _request: D::Request) {}

    /// Without an exchange, the reply has come unasked.
    fn take_reply(
        &mut self,
        cx: &mut Context,
        axis: &mut Axis,
        exchange: Option<Exchange<D::Request>>,
        reply: (Address, D::Reply),
    );

    fn take_miss(&mut self, cx: &mut Context, axis: &mut Axis, exchange: Exchange<D::Request>);

    /// The driver is about to be armed, unless this objects.
    fn prepare_arming(&mut self, now: Instant) -> Result<(), Objection>;

    /// The bus has checked that a permanent change may be made now.
    fn act(&mut self, cx: &mut Context, axis: &mut Axis, action: Action) -> Result<(), Objection>;

    /// Has the driver store its present position as zero. Returns `false` if it cannot.
    fn write_zero(&mut self) -> bool {
        false
    }

    /// Drops every change that has not been sent.
    fn cancel_changes(&mut self, cx: &mut Context, axis: &mut Axis);

    /// The driver is out of reach, and whatever answers next may be another one.
    fn lose_contact(&mut self, cx: &mut Context, axis: &mut Axis);

    /// Whether a permanent change is under way.
    fn is_writing(&self) -> bool;

    /// Whether something that was changed for driving has yet to be put back.
    fn is_tidying(&self) -> bool;

    /// How much longer than usual this driver takes to show a stop.
    fn stop_delay(&self) -> Duration {
        Duration::ZERO
    }

    /// Fills in what the axis does not know.
    fn describe(&self, state: &mut DriverState);
}
