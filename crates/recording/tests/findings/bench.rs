//! A simulated device that is driven and recorded, in virtual time.

use std::time::Duration;

use motorbench_link::gim::{self, Limit, Millis, Mode};
use motorbench_link::sinus::{self, ServoSignal};
use motorbench_link::*;
use motorbench_recording::findings::{Cause, Finding};
use motorbench_recording::format::Kind;
use motorbench_recording::{Recorder, Recording};
use motorbench_sim::{Mishap, Model, Simulator};

pub const PORT: PortId = PortId(0);

pub struct Bench {
    supervisor: Supervisor,
    pub device: Simulator,
    recorder: Recorder,
    pub recording: Recording,
    pub profile: Profile,
    elapsed: Duration,
}

impl Bench {
    pub fn new(family: Family, rate: u16) -> Self {
        let (mut supervisor, mut profile) = (Supervisor::default(), Profile::new(family));
        profile.voltage_class = Some(VoltageClass::V42);
        profile.rate = Rate::per_second(rate.into()).unwrap();
        supervisor.handle_port_opened(Instant::ORIGIN, PORT, profile, None);
        let (_, model) = Model::NAMED.iter().find(|(name, _)| *name == family.name()).unwrap();
        Self {
            supervisor,
            device: Simulator::new(*model, Duration::ZERO),
            recorder: Recorder::default(),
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
            let timers = [self.supervisor.poll_deadline(self.now()), self.recorder.deadline()];
            let timers = timers.into_iter().flatten().map(|at| at.since(Instant::ORIGIN));
            let next = timers.chain(self.device.next_reply_at()).fold(end, Duration::min);
            self.elapsed = next.max(self.elapsed + Duration::from_micros(100));
        }
        self
    }

    fn step(&mut self) {
        let now = self.now();
        let wall_ms = self.elapsed.as_millis() as f64;
        self.recorder.open(now, wall_ms, &self.supervisor);
        while let Some(reply) = self.device.poll_reply(self.elapsed) {
            self.recorder.record(now, PORT, Kind::Received, &reply);
            self.supervisor.handle_bytes(now, PORT, &reply);
        }
        while let Some(PortAction::Write(_, request)) = self.supervisor.poll_action(now) {
            self.recorder.record(now, PORT, Kind::Sent, &request);
            self.device.receive(self.elapsed, &request);
        }
        let chunk = self.recorder.follow(now, wall_ms, &mut self.supervisor);
        chunk.iter().for_each(|chunk| self.recording.append(chunk));
        if self.supervisor.poll_report(now).is_some() {
            self.intend_quietly(Intent::Acknowledge);
        }
    }

    fn intend_quietly(&mut self, intent: Intent) {
        self.supervisor.handle_intent(self.now(), intent);
    }

    pub fn intend(&mut self, intent: Intent) -> &mut Self {
        self.intend_quietly(intent);
        self.recorder.expect_change();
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

    fn gim(&mut self, action: gim::Action) -> &mut Self {
        self.command(Command::Gim(gim::Command::To(1, action)))
    }

    fn spc2200(&mut self, action: spc2200::Action) -> &mut Self {
        self.command(Command::Spc2200(spc2200::Command::To(0, action)))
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
        self.supervisor.handle_port_lost(self.now(), PORT);
        self.device.poll_reply(self.elapsed + Duration::from_secs_f64(seconds));
        self.wait(seconds);
        self.supervisor.handle_port_ready(self.now(), PORT, self.profile.baud_rate());
        self
    }

    /// Opens a further port, on which nothing answers.
    pub fn open(&mut self, port: PortId) -> &mut Self {
        self.supervisor.handle_port_opened(self.now(), port, self.profile, None);
        self
    }

    pub fn arm(&mut self) -> &mut Self {
        match self.profile.family {
            Family::Gim => self
                .gim(gim::Action::SetLimit(Limit::Speed(200.0)))
                .gim(gim::Action::Arm(Mode::Speed)),
            Family::Spc2200 => self.spc2200(spc2200::Action::Arm(Default::default())),
            _ => self.sinus(sinus::Command::ArmServo { idle: ServoSignal::new(1000).unwrap() }),
        }
        .wait(1.0)
    }

    /// `share` is of the full speed.
    pub fn throttle(&mut self, share: f64) -> &mut Self {
        match self.profile.family {
            Family::Gim => self.gim(gim::Action::SetTarget {
                mode: Mode::Speed,
                target: 150.0 * share,
                duration: Millis::new(100).unwrap(),
            }),
            Family::Spc2200 => {
                let step = spc2200::Step::from_percent((100.0 * share).round()).unwrap();
                self.spc2200(spc2200::Action::SetStep(step))
            }
            _ => {
                let signal = ServoSignal::nearest(1000.0 + 1000.0 * share).unwrap();
                self.sinus(sinus::Command::SetSignal(signal))
            }
        }
    }

    pub fn findings(&self) -> Vec<Finding> {
        self.recording.findings.list()
    }

    pub fn causes(&self) -> Vec<Cause> {
        self.findings().iter().map(|finding| finding.cause).collect()
    }
}
