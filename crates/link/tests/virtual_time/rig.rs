use std::collections::{BTreeMap, VecDeque};
use std::ops::{Deref, DerefMut};
use std::time::Duration;

use motorbench_link::*;
use motorbench_sim::{Mishap, Model, Quirk, Shaft, Simulator};

pub const PORT: PortId = PortId(1);
const REOPENING: Duration = Duration::from_millis(50);

/// Turns a request and its reply into the pieces that arrive, each with its delay in ms.
pub type Line = Box<dyn FnMut(&[u8], Vec<u8>) -> Vec<(u64, Vec<u8>)>>;

/// Changes a request on its way to the device.
pub type Outbound = Box<dyn FnMut(&mut [u8])>;

pub fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

/// A verb, or an action that only one family knows.
pub trait Deed {
    fn to(self, address: Address) -> Command;
}

impl Deed for Verb {
    fn to(self, address: Address) -> Command {
        Command::To(address, self)
    }
}

impl Deed for gim::Action {
    fn to(self, address: Address) -> Command {
        Command::Gim(gim::Command::To(address, self))
    }
}

impl Deed for geared::Action {
    fn to(self, address: Address) -> Command {
        Command::Geared(geared::Command::To(address, self))
    }
}

impl Deed for spc2200::Action {
    fn to(self, address: Address) -> Command {
        Command::Spc2200(spc2200::Command::To(address, self))
    }
}

pub fn to(address: Address, deed: impl Deed) -> Command {
    deed.to(address)
}

/// One port, the simulator behind it, and what the page has been told about it.
pub struct Wire {
    pub port: PortId,
    simulator: Simulator,
    arriving: VecDeque<(Duration, Vec<u8>)>,
    pub profile: Profile,
    baud_rate: u32,
    reopened: Option<Duration>,
    /// What has been written, and waits in the port.
    queued: Vec<Vec<u8>>,
    /// The port takes frames, but passes none on.
    pub is_stalled: bool,
    /// If set, the simulator hears nothing at any other.
    pub device_baud_rate: Option<u32>,
    /// At which each frame of `sent` went out.
    pub baud_rates: Vec<u32>,
    pub line: Line,
    /// How long each byte of a reply keeps the next reply waiting.
    pub byte_time: Duration,
    pub outbound: Outbound,
    pub closed: bool,
    /// The frames that have left the port.
    pub sent: Vec<(Duration, Vec<u8>)>,
    pub notices: Vec<Notice>,
    pub samples: Vec<Sample>,
    pub values: BTreeMap<(Address, Reading), Value>,
    pub report: Option<PortReport>,
}

/// A supervisor with its ports, and a page that answers. It stands for the port that was chosen
/// last.
pub struct Rig {
    supervisor: Supervisor,
    pub wires: Vec<Wire>,
    chosen: usize,
    owes_acknowledgement: bool,
    pub now: Duration,
    pub page_hung: bool,
}

impl Deref for Rig {
    type Target = Wire;

    fn deref(&self) -> &Wire {
        &self.wires[self.chosen]
    }
}

impl DerefMut for Rig {
    fn deref_mut(&mut self) -> &mut Wire {
        &mut self.wires[self.chosen]
    }
}

impl Wire {
    fn next_event(&self) -> Option<Duration> {
        let arrival = self.arriving.front().map(|(at, _)| *at);
        [arrival, self.reopened, self.simulator.next_reply_at()].into_iter().flatten().min()
    }

    fn feed(&mut self, supervisor: &mut Supervisor, now: Duration) {
        if self.reopened.take_if(|at| *at <= now).is_some() {
            supervisor.handle_port_ready(Instant::ORIGIN + now, self.port, self.baud_rate);
        }
        while let Some(reply) = self.simulator.poll_reply(now) {
            let request = self.sent.last().map_or(&[][..], |(_, frame)| frame);
            for (delay, piece) in (self.line)(request, reply) {
                // A serial line can delay bytes, but not reorder them.
                let earliest = self.arriving.back().map_or(now, |(at, _)| *at);
                let start = earliest.max(now + Duration::from_millis(delay));
                self.arriving.push_back((start + self.byte_time * piece.len() as u32, piece));
            }
        }
        while self.arriving.front().is_some_and(|(at, _)| *at <= now) {
            let (_, piece) = self.arriving.pop_front().unwrap();
            supervisor.handle_bytes(Instant::ORIGIN + now, self.port, &piece);
        }
    }

    fn pass_on(&mut self, now: Duration) {
        if self.is_stalled {
            return;
        }
        for frame in self.queued.drain(..) {
            if self.device_baud_rate.is_none_or(|rate| rate == self.baud_rate) {
                let mut heard = frame.clone();
                (self.outbound)(&mut heard);
                self.simulator.receive(now, &heard);
            }
            self.baud_rates.push(self.baud_rate);
            self.sent.push((now, frame));
        }
    }

    fn take_report(&mut self, mut report: PortReport) {
        self.notices.extend(report.entries.drain(..).map(|entry| entry.notice));
        for sample in report.samples.drain(..) {
            let values = sample.values.iter();
            self.values.extend(values.map(|(reading, value)| ((sample.address, *reading), *value)));
            self.samples.push(sample);
        }
        self.report = Some(report);
    }

    /// Keeps only the last frame, which a reply may still need.
    pub fn forget_sent(&mut self) {
        self.sent.drain(..self.sent.len().saturating_sub(1));
        self.baud_rates.clear();
    }

    pub fn adopt(&mut self, quirk: Quirk) {
        self.simulator.adopt(quirk);
    }

    /// Everything that a frame can change in the simulated drivers.
    pub fn memory(&self) -> String {
        self.simulator.memory()
    }
}

impl Rig {
    pub fn new(model: Model, profile: Profile) -> Self {
        Self::with(Simulator::new(model, Duration::ZERO), profile)
    }

    pub fn with(simulator: Simulator, profile: Profile) -> Self {
        let mut rig = Self {
            supervisor: Supervisor::default(),
            wires: Vec::new(),
            chosen: 0,
            owes_acknowledgement: false,
            now: Duration::ZERO,
            page_hung: false,
        };
        rig.open(simulator, profile);
        rig
    }

    /// Opens a further port, and chooses it.
    pub fn add_port(&mut self, model: Model, profile: Profile) {
        self.open(Simulator::new(model, self.now), profile);
    }

    pub fn open(&mut self, simulator: Simulator, profile: Profile) {
        self.chosen = self.wires.len();
        let port = PortId(PORT.0 + self.chosen as u32);
        self.supervisor.handle_port_opened(self.instant(), port, profile, None);
        self.wires.push(Wire {
            port,
            simulator,
            arriving: VecDeque::new(),
            profile,
            baud_rate: profile.baud_rate(),
            reopened: None,
            queued: Vec::new(),
            is_stalled: false,
            device_baud_rate: None,
            baud_rates: Vec::new(),
            byte_time: Duration::ZERO,
            line: Box::new(|_, reply| vec![(0, reply)]),
            outbound: Box::new(|_| {}),
            closed: false,
            sent: Vec::new(),
            notices: Vec::new(),
            samples: Vec::new(),
            values: BTreeMap::new(),
            report: None,
        });
    }

    /// Chooses a port, counted from 0.
    pub fn on(&mut self, index: usize) -> &mut Self {
        self.chosen = index;
        self
    }

    fn instant(&self) -> Instant {
        Instant::ORIGIN + self.now
    }

    pub fn intend(&mut self, intent: Intent) {
        self.supervisor.handle_intent(self.instant(), intent);
    }

    pub fn command(&mut self, command: Command) {
        self.intend(Intent::Command(self.port, command));
    }

    pub fn provoke(&mut self, mishap: Mishap, active: bool) {
        let now = self.now;
        self.simulator.provoke(now, mishap, active);
    }

    /// What the simulated motor really does.
    pub fn shaft(&mut self, address: Address) -> Shaft {
        let now = self.now;
        self.simulator.shaft(now, address).unwrap()
    }

    pub fn plug_in(&mut self, id: Address) {
        let now = self.now;
        self.simulator.plug_in(now, id);
    }

    pub fn turn_by_hand(&mut self, address: Address, angle: f64) {
        self.turn_within(address, angle, 0.5);
    }

    pub fn turn_within(&mut self, address: Address, angle: f64, seconds: f64) {
        let now = self.now;
        self.simulator.turn_by_hand(now, address, angle, seconds);
        self.run(1200);
    }

    /// Another host sends this, and takes the reply.
    pub fn script(&mut self, frame: &[u8]) {
        let now = self.now;
        self.simulator.receive(now, frame);
        while self.simulator.poll_reply(now + Duration::from_millis(20)).is_some() {}
    }

    /// Bytes that nothing asked for.
    pub fn receive(&mut self, bytes: &[u8]) {
        self.supervisor.handle_bytes(self.instant(), self.port, bytes);
    }

    pub fn unplug(&mut self) {
        self.queued.clear();
        self.supervisor.handle_port_lost(self.instant(), self.port);
    }

    pub fn replug(&mut self) {
        self.supervisor.handle_port_ready(self.instant(), self.port, self.baud_rate);
    }

    /// A new supervisor takes over, knowing only the last reports.
    pub fn crash(&mut self) {
        self.supervisor = Supervisor::default();
        for wire in &mut self.wires {
            let PortReport { profile, controllers, detail, .. } = wire.report.clone().unwrap();
            let (now, handover) = (Instant::ORIGIN + self.now, Handover { controllers, detail });
            wire.queued.clear();
            self.supervisor.handle_port_opened(now, wire.port, profile, Some(&handover));
        }
    }

    /// Time passes, but the worker does not run.
    pub fn stall(&mut self, millis: u64) {
        self.now += Duration::from_millis(millis);
    }

    pub fn run(&mut self, millis: u64) {
        let end = self.now + Duration::from_millis(millis);
        for _ in 0..100 + millis * 100 {
            self.step();
            if self.now >= end {
                return;
            }
            let deadline =
                self.supervisor.poll_deadline(self.instant()).map(|at| at.since(Instant::ORIGIN));
            let events = self.wires.iter().filter_map(Wire::next_event).chain(deadline);
            self.now = events.fold(end, Duration::min).max(self.now);
        }
        panic!("the supervisor spins without letting time pass");
    }

    /// Runs, and returns the shaft's highest speed meanwhile, either way.
    pub fn fastest(&mut self, address: Address, millis: u64) -> f64 {
        let speeds = (0..millis / 10).map(|_| {
            self.run(10);
            self.shaft(address).speed.abs()
        });
        speeds.fold(0.0, f64::max)
    }

    /// Runs, and returns the frames that were sent meanwhile.
    pub fn frames_during(&mut self, millis: u64) -> Vec<Vec<u8>> {
        let start = self.sent.len();
        self.run(millis);
        self.sent[start..].iter().map(|(_, frame)| frame.clone()).collect()
    }

    fn wire(&mut self, port: PortId) -> &mut Wire {
        &mut self.wires[(port.0 - PORT.0) as usize]
    }

    fn step(&mut self) {
        let now = self.now;
        for wire in &mut self.wires {
            wire.pass_on(now);
            wire.feed(&mut self.supervisor, now);
        }
        self.answer_as_page();
        while let Some(action) = self.supervisor.poll_action(self.instant()) {
            match action {
                PortAction::Write { port, frame, discards_queued } => {
                    let wire = self.wire(port);
                    wire.queued.retain(|_| !discards_queued);
                    assert!(!wire.closed, "wrote to a closed port");
                    assert!(wire.reopened.is_none(), "wrote to a port that is being reopened");
                    wire.queued.push(frame);
                    wire.pass_on(now);
                }
                PortAction::Reopen(port, baud_rate) => {
                    let wire = self.wire(port);
                    (wire.baud_rate, wire.reopened) = (baud_rate, Some(now + REOPENING))
                }
                PortAction::Close(port) => self.wire(port).closed = true,
            }
        }
        if let Some(report) = self.supervisor.poll_report(self.instant()) {
            report.ports.into_iter().for_each(|report| self.wire(report.port).take_report(report));
            self.owes_acknowledgement = true;
            self.answer_as_page();
        }
    }

    fn answer_as_page(&mut self) {
        if !self.page_hung && std::mem::take(&mut self.owes_acknowledgement) {
            self.intend(Intent::Acknowledge);
        }
    }

    pub fn report(&self) -> &PortReport {
        self.report.as_ref().unwrap()
    }

    pub fn controller(&self) -> &ControllerState {
        &self.report().controllers[0]
    }

    pub fn value(&self, reading: Reading) -> f64 {
        self.values[&(self.controller().address, reading)].unwrap()
    }

    pub fn fault_codes(&self) -> Vec<&str> {
        self.controller().faults.iter().map(|fault| fault.code.as_str()).collect()
    }

    #[track_caller]
    pub fn assert_refused(&mut self, command: Command, refusal: Refusal) {
        self.notices.clear();
        self.command(command);
        self.run(1);
        assert!(self.notices.contains(&Notice::Refused(refusal)), "{:?}", self.notices);
    }

    /// The longest time between frames that start with `prefix`, up to now.
    pub fn longest_gap(&self, prefix: &[u8]) -> Duration {
        let times =
            self.sent.iter().filter(|(_, frame)| frame.starts_with(prefix)).map(|(at, _)| *at);
        let times: Vec<_> = times.chain([self.now]).collect();
        times.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap()
    }
}

/// Damages about one reply in `one_in`: a flipped, dropped or inserted byte, or none at all.
pub fn bad_line(seed: u64, one_in: u8) -> Line {
    let mut random = fastrand::Rng::with_seed(seed);
    Box::new(move |_, mut reply| {
        let at = random.usize(..reply.len());
        match random.u8(..4 * one_in) {
            0 => reply[at] ^= random.u8(1..),
            1 => drop(reply.remove(at)),
            2 => reply.insert(at, random.u8(..)),
            3 => reply.clear(),
            _ => {}
        }
        let tail = reply.split_off(at.min(reply.len()));
        vec![(0, reply), (random.u64(..3), tail)]
    })
}

/// Flips one bit in about one frame in `one_in`.
pub fn flipping(seed: u64, one_in: u32) -> Outbound {
    let mut random = fastrand::Rng::with_seed(seed);
    Box::new(move |frame| {
        if random.u32(..one_in) == 0 {
            frame[random.usize(..frame.len())] ^= 1 << random.u8(..8);
        }
    })
}
