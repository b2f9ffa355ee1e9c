use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use motorbench_link::*;
use motorbench_sim::{Mishap, Model, Simulator};

pub const PORT: PortId = PortId(1);
const REOPENING: Duration = Duration::from_millis(50);

/// Turns a request and its reply into the pieces that arrive, each with its delay in ms.
pub type Line = Box<dyn FnMut(&[u8], Vec<u8>) -> Vec<(u64, Vec<u8>)>>;

pub fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

/// A bench with one port, a simulator behind it, and a page that answers.
pub struct Rig {
    bench: Bench,
    simulator: Simulator,
    arriving: VecDeque<(Duration, Vec<u8>)>,
    owes_acknowledgement: bool,
    profile: Profile,
    baud_rate: u32,
    reopened: Option<Duration>,
    /// If set, the simulator hears nothing at any other.
    pub device_baud_rate: Option<u32>,
    /// At which each frame of `sent` went out.
    pub baud_rates: Vec<u32>,
    pub now: Duration,
    pub line: Line,
    pub page_hung: bool,
    pub closed: bool,
    pub sent: Vec<(Duration, Vec<u8>)>,
    pub notices: Vec<Notice>,
    pub samples: Vec<Sample>,
    pub values: BTreeMap<(Address, Reading), Value>,
    pub report: Option<PortReport>,
}

impl Rig {
    pub fn new(model: Model, profile: Profile) -> Self {
        let mut bench = Bench::default();
        bench.handle_port_opened(Instant::ORIGIN, PORT, profile, None);
        Self {
            baud_rate: profile.baud_rate(),
            device_baud_rate: None,
            reopened: None,
            baud_rates: Vec::new(),
            profile,
            bench,
            simulator: Simulator::new(model, Duration::ZERO),
            arriving: VecDeque::new(),
            owes_acknowledgement: false,
            now: Duration::ZERO,
            line: Box::new(|_, reply| vec![(0, reply)]),
            page_hung: false,
            closed: false,
            sent: Vec::new(),
            notices: Vec::new(),
            samples: Vec::new(),
            values: BTreeMap::new(),
            report: None,
        }
    }

    fn instant(&self) -> Instant {
        Instant::ORIGIN + self.now
    }

    pub fn intend(&mut self, intent: Intent) {
        self.bench.handle_intent(self.instant(), intent);
    }

    pub fn command(&mut self, command: Command) {
        self.intend(Intent::Command(PORT, command));
    }

    pub fn provoke(&mut self, mishap: Mishap, active: bool) {
        self.simulator.provoke(self.now, mishap, active);
    }

    /// Bytes that nothing asked for.
    pub fn receive(&mut self, bytes: &[u8]) {
        self.bench.handle_bytes(self.instant(), PORT, bytes);
    }

    pub fn unplug(&mut self) {
        self.bench.handle_port_lost(self.instant(), PORT);
    }

    pub fn replug(&mut self) {
        self.bench.handle_port_ready(self.instant(), PORT, self.baud_rate);
    }

    /// A new bench takes over, knowing only the last report.
    pub fn crash(&mut self) {
        let PortReport { controllers, detail, .. } = self.report().clone();
        self.bench = Bench::default();
        self.bench.handle_port_opened(
            self.instant(),
            PORT,
            self.profile,
            Some(&Legacy { controllers, detail }),
        );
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
                self.bench.poll_deadline(self.instant()).map(|at| at.since(Instant::ORIGIN));
            let arrival = self.arriving.front().map(|(at, _)| *at);
            let events =
                [deadline, arrival, self.reopened, self.simulator.next_reply_at(), Some(end)];
            self.now = events.into_iter().flatten().min().unwrap().max(self.now);
        }
        panic!("the bench spins without letting time pass");
    }

    /// Runs, and returns the frames that were sent meanwhile.
    pub fn frames_during(&mut self, millis: u64) -> Vec<Vec<u8>> {
        let start = self.sent.len();
        self.run(millis);
        self.sent[start..].iter().map(|(_, frame)| frame.clone()).collect()
    }

    fn step(&mut self) {
        if self.reopened.take_if(|at| *at <= self.now).is_some() {
            self.bench.handle_port_ready(self.instant(), PORT, self.baud_rate);
        }
        while let Some(reply) = self.simulator.poll_reply(self.now) {
            for (delay, piece) in (self.line)(&self.sent.last().unwrap().1, reply) {
                // A serial line can delay bytes, but not reorder them.
                let earliest = self.arriving.back().map_or(self.now, |(at, _)| *at);
                self.arriving
                    .push_back((earliest.max(self.now + Duration::from_millis(delay)), piece));
            }
        }
        while self.arriving.front().is_some_and(|(at, _)| *at <= self.now) {
            let (_, piece) = self.arriving.pop_front().unwrap();
            self.bench.handle_bytes(self.instant(), PORT, &piece);
        }
        self.answer_as_page();
        while let Some(action) = self.bench.poll_action(self.instant()) {
            match action {
                PortAction::Write(_, frame) => {
                    assert!(!self.closed, "wrote to a closed port");
                    assert!(self.reopened.is_none(), "wrote to a port that is being reopened");
                    if self.device_baud_rate.is_none_or(|rate| rate == self.baud_rate) {
                        self.simulator.receive(self.now, &frame);
                    }
                    self.baud_rates.push(self.baud_rate);
                    self.sent.push((self.now, frame));
                }
                PortAction::Reopen(_, baud_rate) => {
                    (self.baud_rate, self.reopened) = (baud_rate, Some(self.now + REOPENING))
                }
                PortAction::Close(_) => self.closed = true,
            }
        }
        if let Some(mut report) =
            self.bench.poll_report(self.instant()).and_then(|mut report| report.ports.pop())
        {
            self.notices.extend(report.entries.drain(..).map(|entry| entry.notice));
            for sample in report.samples.drain(..) {
                self.values.extend(
                    sample
                        .values
                        .iter()
                        .map(|(reading, value)| ((sample.address, *reading), *value)),
                );
                self.samples.push(sample);
            }
            (self.report, self.owes_acknowledgement) = (Some(report), true);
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
