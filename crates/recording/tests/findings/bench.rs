//! A simulated device that is driven and recorded, in virtual time.

use std::time::Duration;

use motorbench_link::run::Channel;
use motorbench_link::*;
use motorbench_recording::findings::{Cause, Finding};
use motorbench_recording::{Conductor, Output, Recording};
use motorbench_sim::{Mishap, Model, Simulator};

pub const PORT: PortId = PortId(0);

pub struct Bench {
    conductor: Conductor,
    pub device: Simulator,
    pub recording: Recording,
    pub profile: Profile,
    elapsed: Duration,
}

pub fn model_of(family: Family) -> Model {
    Model::NAMED.iter().find(|(name, _)| name.starts_with(family.name())).unwrap().1
}

impl Bench {
    pub fn new(family: Family, rate: u16) -> Self {
        let (mut conductor, mut profile) = (Conductor::default(), Profile::new(family));
        profile.voltage_class = Some(VoltageClass::V42);
        profile.rate = Rate::per_second(rate.into()).unwrap();
        profile.gear_ratio = 8.0.try_into().ok();
        if profile.lacks_line() {
            profile.via = Via::Slcan;
        }
        conductor.supervisor.handle_port_opened(Instant::ORIGIN, PORT, profile, None);
        Self {
            conductor,
            device: Simulator::new(model_of(family), Duration::ZERO),
            recording: Recording::live(),
            profile,
            elapsed: Duration::ZERO,
        }
    }

    fn now(&self) -> Instant {
        Instant::ORIGIN + self.elapsed
    }

    pub fn wait(&mut self, seconds: f64) -> &mut Self {
        let end = self.elapsed + Duration::from_secs_f64(seconds);
        while self.elapsed < end {
            self.step();
            let timer =
                self.conductor.poll_deadline(self.now()).map(|at| at.since(Instant::ORIGIN));
            let next =
                timer.into_iter().chain(self.device.next_reply_at()).fold(end, Duration::min);
            self.elapsed = next.max(self.elapsed + Duration::from_micros(100));
        }
        self
    }

    fn step(&mut self) {
        let now = self.now();
        let wall_ms = self.elapsed.as_millis() as f64;
        while let Some(reply) = self.device.poll_reply(self.elapsed) {
            self.conductor.handle_bytes(now, PORT, &reply);
        }
        while let Some(output) = self.conductor.poll_output(now, wall_ms) {
            match output {
                Output::Port(PortAction::Write { frame, .. }) => {
                    self.device.receive(self.elapsed, &frame)
                }
                Output::Port(_) => {}
                Output::Chunk(chunk) => self.recording.append(&chunk),
                Output::Report(_) => self.conductor.handle_intent(now, Intent::Acknowledge),
            }
        }
    }

    pub fn intend(&mut self, intent: Intent) -> &mut Self {
        self.conductor.handle_intent(self.now(), intent);
        self
    }

    pub fn configure(&mut self, change: impl FnOnce(&mut Profile)) -> &mut Self {
        change(&mut self.profile);
        self.intend(Intent::Configure(PORT, self.profile))
    }

    pub fn command(&mut self, command: Command) -> &mut Self {
        self.intend(Intent::Command(PORT, command))
    }

    pub fn sinus(&mut self, command: sinus::Command) -> &mut Self {
        self.command(Command::Sinus(command))
    }

    fn tell(&mut self, verb: Verb) -> &mut Self {
        self.command(Command::To((self.profile.family.sold_as() == Family::Gim).into(), verb))
    }

    pub fn provoke(&mut self, mishap: Mishap, active: bool) -> &mut Self {
        self.device.provoke(self.elapsed, mishap, active);
        self
    }

    /// Pulls the adapter out while a reply is on its way, and plugs it in again.
    pub fn replug(&mut self, seconds: f64) -> &mut Self {
        while self.device.next_reply_at().is_none() {
            self.wait(0.001);
        }
        self.conductor.supervisor.handle_port_lost(self.now(), PORT);
        self.device.poll_reply(self.elapsed + Duration::from_secs_f64(seconds));
        self.wait(seconds);
        self.conductor.supervisor.handle_port_ready(self.now(), PORT, self.profile.baud_rate());
        self
    }

    /// Opens a further port, on which nothing answers.
    pub fn open(&mut self, port: PortId) -> &mut Self {
        self.conductor.supervisor.handle_port_opened(self.now(), port, self.profile, None);
        self
    }

    pub fn arm(&mut self) -> &mut Self {
        let arming = match self.profile.family.sold_as() {
            Family::Gim => {
                Arming { limits: vec![Limit::Speed(200.0)], ..Arming::new(Channel::Speed) }
            }
            Family::Spc2200 => Arming::new(Channel::Step),
            _ => Arming { idle: ServoSignal::new(1000).ok(), ..Arming::new(Channel::Signal) },
        };
        self.tell(Verb::Arm(arming)).wait(1.0)
    }

    /// `share` is of the full speed.
    pub fn throttle(&mut self, share: f64) -> &mut Self {
        let (channel, value) = match self.profile.family.sold_as() {
            Family::Gim => (Channel::Speed, 150.0 * share),
            Family::Spc2200 => (Channel::Step, (100.0 * share).round()),
            _ => (Channel::Signal, 1000.0 + 1000.0 * share),
        };
        self.tell(Verb::Set {
            channel,
            value,
            approach: Approach::Within(Duration::from_millis(100)),
        })
    }

    pub fn findings(&self) -> Vec<Finding> {
        self.recording.findings.list()
    }

    pub fn causes(&self) -> Vec<Cause> {
        self.findings().iter().map(|finding| finding.cause).collect()
    }
}
