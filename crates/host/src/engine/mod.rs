//! The thread that feeds the supervisor with bytes and time, and carries out what it decides.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use motorbench_link::{
    Clock, DriveState, Entry, Handover, Instant, Intent, Phase, PortAction, PortId, Profile,
    Report, StopReason, Supervisor,
};
use motorbench_recording::Recorder;
use motorbench_recording::format::Kind;
use motorbench_text::t;

use crate::archive::Archive;
use crate::line::Line;
use crate::shared::Shared;
use crate::{Error, ErrorKind, Event, Options};

pub(crate) const PORT: PortId = PortId(0);
pub(crate) const THREAD_NAME: &str = "motorbench-link";
/// No read takes longer, so this is how soon a request or the interrupt is seen.
const SLICE: Duration = Duration::from_millis(4);
/// Samples reach the program in batches this far apart. Notices do not wait.
const REPORT_INTERVAL: Duration = Duration::from_millis(10);
/// For how long after closing a stop that has no confirmation is still repeated.
const LAST_CHANCE: Duration = Duration::from_secs(3);

pub(crate) enum Request {
    /// The sender gets the entries that it has caused.
    Intend(Intent, Sender<Vec<Entry>>),
    Stop(StopReason, Sender<Vec<Entry>>),
    Close,
}

pub(crate) struct Engine {
    supervisor: Supervisor,
    /// `None` once the adapter is gone or the port is closed.
    line: Option<Box<dyn Line>>,
    requests: Receiver<Request>,
    pub shared: Arc<Shared>,
    pub recorder: Recorder,
    archive: Option<Archive>,
    has_received: bool,
    profile: Profile,
    watchdog: Duration,
    clock: Clock,
    started: std::time::Instant,
    now: Instant,
    wall_ms: f64,
    answered_at: Instant,
    reported_at: Instant,
    closing_since: Option<Instant>,
}

impl Engine {
    pub fn new(
        line: Box<dyn Line>,
        options: &Options,
        requests: Receiver<Request>,
    ) -> Result<Self, Error> {
        let mut supervisor = Supervisor::default();
        supervisor.handle_port_opened(Instant::ORIGIN, PORT, options.profile, None);
        let port = supervisor.take_report(Instant::ORIGIN).ports.remove(0);
        let shared = Arc::new(Shared::new(port, options.interrupt.clone()));
        let told = shared.clone();
        let tell = move |error| told.change(|view| view.events.push(Event::RecordingFailed(error)));
        let archive = options.recording.as_ref().map(|path| Archive::create(path, tell));
        Ok(Self {
            supervisor,
            line: Some(line),
            requests,
            shared,
            recorder: Recorder::default(),
            archive: archive.transpose()?,
            has_received: false,
            profile: options.profile,
            watchdog: options.watchdog,
            clock: Clock::default(),
            started: std::time::Instant::now(),
            now: Instant::ORIGIN,
            wall_ms: 0.0,
            answered_at: Instant::ORIGIN,
            reported_at: Instant::ORIGIN,
            closing_since: None,
        })
    }

    /// Returns when the port is closed and the recording is on the disk.
    pub fn run(mut self) -> Result<(), Error> {
        let has_crashed = catch_unwind(AssertUnwindSafe(|| self.serve())).is_err();
        if has_crashed {
            // The recorder may be what has crashed, so the stop is made without it.
            let (archive, recorder) = (self.archive.take(), std::mem::take(&mut self.recorder));
            _ = catch_unwind(AssertUnwindSafe(|| self.stop_after_crash()));
            (self.archive, self.recorder) = (archive, recorder);
        }
        self.line = None;
        self.shared.change(|view| view.is_final = true);
        match self.archive {
            Some(mut archive) if self.has_received => {
                self.recorder.flush().into_iter().for_each(|chunk| archive.add(chunk));
                archive.finish()?;
            }
            Some(archive) => archive.withdraw(),
            None => {}
        }
        if has_crashed { Err(Error::new(ErrorKind::Other, t!("host-crashed"))) } else { Ok(()) }
    }

    /// A new supervisor inherits the stops that are due, as the page's next worker does.
    fn stop_after_crash(&mut self) {
        let port = self.shared.lock().port.clone();
        let Some(found) = port.device.filter(|_| self.line.is_some()) else { return };
        let mut profile = self.profile;
        (profile.family, profile.id, profile.detect) = (found.family, found.id, None);
        let handover = Handover { controllers: port.controllers, detail: port.detail };
        self.supervisor = Supervisor::default();
        self.supervisor.handle_port_opened(self.now, PORT, profile, Some(&handover));
        self.closing_since = Some(self.now);
        self.publish();
        self.serve();
    }

    fn serve(&mut self) {
        let mut buffer = [0; 4096];
        self.read_clock();
        while !self.supervisor.is_empty() {
            self.check_watchdog();
            while let Ok(request) = self.requests.try_recv() {
                self.handle(request);
            }
            if self.shared.is_interrupted() {
                self.supervisor.stop_all(self.now, StopReason::ByProgram);
            }
            self.check_closing();
            while let Some(action) = self.supervisor.poll_action(self.now) {
                if self.carry_out(action).is_err() {
                    self.lose_line();
                }
            }
            // The frames are out by now, so neither of these delays them.
            self.follow_with_recorder();
            if let Some(report) = self.supervisor.poll_report(self.now) {
                self.pass_on(report);
            } else if self.now.since(self.reported_at) >= REPORT_INTERVAL {
                self.publish();
            }
            self.receive(&mut buffer);
        }
        self.follow_with_recorder();
    }

    fn read_clock(&mut self) {
        let millis = |time: Duration| time.as_secs_f64() * 1000.0;
        self.wall_ms = millis(SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default());
        self.now = self.clock.read(millis(self.started.elapsed()), self.wall_ms);
        if self.archive.is_some() {
            self.recorder.open(self.now, self.wall_ms, &self.supervisor);
        }
    }

    fn receive(&mut self, buffer: &mut [u8]) {
        let deadline = self.supervisor.poll_deadline(self.now);
        let patience = deadline.map_or(SLICE, |deadline| deadline.since(self.now).min(SLICE));
        let received = match &mut self.line {
            Some(line) => line.read(buffer, patience),
            None => {
                std::thread::sleep(SLICE);
                Ok(0)
            }
        };
        self.read_clock();
        match received {
            Ok(0) => {}
            Ok(count) => {
                self.has_received = true;
                self.recorder.record(self.now, PORT, Kind::Received, &buffer[..count]);
                self.supervisor.handle_bytes(self.now, PORT, &buffer[..count]);
            }
            Err(_) => self.lose_line(),
        }
    }

    /// The port is not opened again: by then its name may lead to another controller.
    fn lose_line(&mut self) {
        self.line = None;
        self.supervisor.handle_port_lost(self.now, PORT);
    }

    fn check_watchdog(&mut self) {
        // The silence is judged first, so that a program that wakes late finds the motor stopped.
        if self.now.since(self.answered_at) >= self.watchdog {
            self.supervisor.stop_all(self.now, StopReason::ProgramSilent);
        }
        if self.shared.take_answer() {
            self.answered_at = self.now;
        }
    }

    fn handle(&mut self, request: Request) {
        self.publish();
        self.recorder.expect_change();
        let caller = match request {
            Request::Intend(intent, caller) => {
                self.supervisor.handle_intent(self.now, intent);
                caller
            }
            Request::Stop(reason, caller) => {
                self.supervisor.stop_all(self.now, reason);
                caller
            }
            Request::Close => {
                self.closing_since.get_or_insert(self.now);
                self.supervisor.stop_all(self.now, StopReason::Disconnecting);
                self.publish();
                return;
            }
        };
        _ = caller.send(self.publish());
        self.shared.change(|_| {});
    }

    fn check_closing(&mut self) {
        let Some(since) = self.closing_since else { return };
        let view = self.shared.lock();
        let is_owed = matches!(view.drive(), DriveState::Stopping | DriveState::StopUnconfirmed);
        let may_get_through = self.line.is_some() && self.now.since(since) < LAST_CHANCE;
        if !(is_owed && may_get_through) && matches!(view.port.phase, Phase::Open | Phase::Lost) {
            self.supervisor.handle_intent(self.now, Intent::Disconnect(PORT));
        }
    }

    fn carry_out(&mut self, action: PortAction) -> io::Result<()> {
        let Some(line) = &mut self.line else { return Ok(()) };
        match action {
            PortAction::Write(_, frame) => {
                if self.supervisor.take_discard(PORT) {
                    line.discard()?;
                }
                line.write(&frame)?;
                self.recorder.record(self.now, PORT, Kind::Sent, &frame);
            }
            PortAction::Reopen(_, baud_rate) => {
                line.set_baud_rate(baud_rate)?;
                self.supervisor.handle_port_ready(self.now, PORT, baud_rate);
            }
            PortAction::Close(_) => self.line = None,
        }
        Ok(())
    }

    fn follow_with_recorder(&mut self) {
        let Some(archive) = &mut self.archive else { return };
        if let Some(chunk) = self.recorder.follow(self.now, self.wall_ms, &mut self.supervisor) {
            archive.add(chunk);
        }
    }

    /// Returns the entries since the last report.
    fn publish(&mut self) -> Vec<Entry> {
        let report = self.supervisor.take_report(self.now);
        let entries = report.ports.iter().flat_map(|port| port.entries.clone()).collect();
        self.pass_on(report);
        entries
    }

    fn pass_on(&mut self, report: Report) {
        self.reported_at = self.now;
        // The supervisor's own rule for a silent page is met here. The watchdog takes its place.
        self.supervisor.handle_intent(self.now, Intent::Acknowledge);
        for port in report.ports {
            self.shared.publish(report.at, port);
        }
    }
}

#[cfg(test)]
mod tests;
