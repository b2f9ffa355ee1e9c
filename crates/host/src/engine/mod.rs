//! The thread that feeds the supervisor with bytes and time, and carries out what it decides.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use motorbench_link::{
    Clock, DriveState, Entry, Handover, Instant, Intent, Phase, PortAction, PortId, Report,
    StopReason,
};
use motorbench_recording::{Conductor, Output};

use crate::adapter::Adapter;
use crate::archive::Archive;
use crate::shared::{Reopening, Shared};
use crate::wire::{PortHandle, Wire};
use crate::{Error, Event, Options};

pub(crate) const PORT: PortId = PortId(0);
pub(crate) const THREAD_NAME: &str = "motorbench-link";
/// No read takes longer, so this is how soon a request or the interrupt is seen.
const SLICE: Duration = Duration::from_millis(4);
/// Samples reach the program in batches this far apart. Notices do not wait.
const REPORT_INTERVAL: Duration = Duration::from_millis(10);
/// For how long after closing a stop that has no confirmation is still repeated.
const LAST_CHANCE: Duration = Duration::from_secs(3);
/// How often an adapter that was unplugged is looked for.
const REOPEN_INTERVAL: Duration = Duration::from_millis(100);

pub(crate) enum Request {
    /// The sender gets the entries that it has caused.
    Intend(Intent, Sender<Vec<Entry>>),
    Stop(StopReason, Sender<Vec<Entry>>),
    /// The sender gets `None` if there is no real port.
    LendPort(Sender<Option<io::Result<Loan>>>),
    Close,
}

/// What the backstop gets of the port.
pub(crate) struct Loan {
    pub port: PortHandle,
    pub adapter: Option<Adapter>,
}

/// What an engine starts with.
pub(crate) struct Attachment {
    /// `None` if the adapter is unplugged already.
    pub line: Option<Box<dyn Wire>>,
    /// `None` if it could not be recognised when it comes back.
    pub adapter: Option<Adapter>,
}

pub(crate) struct Engine {
    pub conductor: Conductor,
    /// `None` while the adapter is gone, and once the port is closed.
    line: Option<Box<dyn Wire>>,
    adapter: Option<Adapter>,
    sought_at: Instant,
    requests: Receiver<Request>,
    pub shared: Arc<Shared>,
    archive: Option<Archive>,
    has_received: bool,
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
        Attachment { line, adapter }: Attachment,
        options: &Options,
        handover: Option<&Handover>,
        requests: Receiver<Request>,
    ) -> Result<Self, Error> {
        let mut conductor = Conductor::new(options.recording.is_some());
        let supervisor = &mut conductor.supervisor;
        supervisor.handle_port_opened(Instant::ORIGIN, PORT, options.profile, handover);
        if line.is_none() {
            supervisor.handle_port_lost(Instant::ORIGIN, PORT);
        }
        let reopening = match adapter {
            None => Reopening::Never,
            Some(_) if options.reconnect => Reopening::Always,
            Some(_) => Reopening::ForMissedStop,
        };
        let port = supervisor.take_report(Instant::ORIGIN).ports.remove(0);
        let shared = Arc::new(Shared::new(port, reopening, options.interrupt.clone()));
        let told = shared.clone();
        let tell = move |error| told.change(|view| view.events.push(Event::RecordingFailed(error)));
        let archive = options.recording.as_ref().map(|path| Archive::create(path, tell));
        Ok(Self {
            conductor,
            line,
            adapter,
            sought_at: Instant::ORIGIN,
            requests,
            shared,
            archive: archive.transpose()?,
            has_received: false,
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
            let crashed = std::mem::replace(&mut self.conductor, Conductor::new(false));
            _ = catch_unwind(AssertUnwindSafe(|| self.stop_after_crash()));
            self.conductor = crashed;
        }
        self.line = None;
        self.shared.change(|view| view.is_final = true);
        match self.archive {
            Some(mut archive) if self.has_received => {
                self.conductor.flush().into_iter().for_each(|chunk| archive.add(chunk));
                archive.finish()?;
            }
            Some(archive) => archive.withdraw(),
            None => {}
        }
        if has_crashed { Err(Error::Abandoned { has_crashed, alarm: None }) } else { Ok(()) }
    }

    /// A new supervisor inherits the stops that are due, as the page's next worker does.
    fn stop_after_crash(&mut self) {
        let profile = self.shared.lock().port.profile;
        if profile.device().is_none() || self.line.is_none() {
            return;
        }
        let handover = self.shared.lock().handover();
        self.conductor.supervisor.handle_port_opened(self.now, PORT, profile, Some(&handover));
        self.closing_since = Some(self.now);
        self.publish();
        self.serve();
    }

    fn serve(&mut self) {
        let mut buffer = [0; 4096];
        self.read_clock();
        while !self.conductor.supervisor.is_empty() {
            self.check_watchdog();
            while let Ok(request) = self.requests.try_recv() {
                self.handle(request);
            }
            if self.shared.is_interrupted() || self.shared.lock().has_lost_backstop() {
                self.conductor.supervisor.stop_all(self.now, StopReason::ByProgram);
            }
            self.check_closing();
            self.drain_outputs();
            if self.now.since(self.reported_at) >= REPORT_INTERVAL {
                self.publish();
            }
            self.receive(&mut buffer);
            self.seek_adapter();
        }
        self.drain_outputs();
    }

    fn read_clock(&mut self) {
        let millis = |time: Duration| time.as_secs_f64() * 1000.0;
        self.wall_ms = millis(SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default());
        self.now = self.clock.read(millis(self.started.elapsed()), self.wall_ms);
    }

    fn receive(&mut self, buffer: &mut [u8]) {
        let deadline = self.conductor.poll_deadline(self.now);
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
                self.conductor.handle_bytes(self.now, PORT, &buffer[..count]);
            }
            Err(_) => self.lose_line(),
        }
    }

    fn lose_line(&mut self) {
        self.line = None;
        if let Some(backstop) = &mut self.shared.lock().backstop {
            backstop.close_port();
        }
        self.conductor.supervisor.handle_port_lost(self.now, PORT);
        self.publish();
    }

    /// The link decides what the port may be sent then, because it may lead to another controller.
    fn seek_adapter(&mut self) {
        if self.line.is_some() || self.now.since(self.sought_at) < REOPEN_INTERVAL {
            return;
        }
        self.sought_at = self.now;
        let view = self.shared.lock();
        let is_wanted = view.has_missed_stop() || view.is_reconnecting();
        let baud_rate = view.port.profile.baud_rate();
        drop(view);
        let adapter = self.adapter.as_mut().filter(|_| is_wanted);
        let Some(port) = adapter.and_then(|adapter| adapter.reopen(baud_rate)) else { return };
        self.line = Some(port);
        self.read_clock();
        self.conductor.supervisor.handle_port_ready(self.now, PORT, baud_rate);
    }

    fn lend_port(&self) -> Option<io::Result<Loan>> {
        let port = self.line.as_ref()?.duplicate()?;
        Some(port.map(|port| Loan { port, adapter: self.adapter.clone() }))
    }

    fn check_watchdog(&mut self) {
        // The silence is judged first, so that a program that wakes late finds the motor stopped.
        if self.now.since(self.answered_at) >= self.watchdog {
            self.conductor.supervisor.stop_all(self.now, StopReason::ProgramSilent);
        }
        if self.shared.take_answer() {
            self.answered_at = self.now;
        }
    }

    fn handle(&mut self, request: Request) {
        self.publish();
        let caller = match request {
            Request::Intend(intent, caller) => {
                self.conductor.handle_intent(self.now, intent);
                caller
            }
            Request::Stop(reason, caller) => {
                self.conductor.supervisor.stop_all(self.now, reason);
                caller
            }
            Request::LendPort(caller) => {
                _ = caller.send(self.lend_port());
                return self.shared.change(|_| {});
            }
            Request::Close => {
                self.closing_since.get_or_insert(self.now);
                self.conductor.supervisor.stop_all(self.now, StopReason::Disconnecting);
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
        let has_way = self.line.is_some() || view.has_missed_stop();
        let may_get_through = has_way && self.now.since(since) < LAST_CHANCE;
        if !(is_owed && may_get_through) && matches!(view.port.phase, Phase::Open | Phase::Lost) {
            self.conductor.handle_intent(self.now, Intent::Disconnect(PORT));
        }
    }

    fn drain_outputs(&mut self) {
        while let Some(output) = self.conductor.poll_output(self.now, self.wall_ms) {
            match output {
                Output::Port(action) => self.carry_out(action).unwrap_or_else(|_| self.lose_line()),
                Output::Chunk(chunk) => self.archive_chunk(chunk),
                Output::Report(report) => self.pass_on(report),
            }
        }
    }

    fn carry_out(&mut self, action: PortAction) -> io::Result<()> {
        let Some(line) = &mut self.line else { return Ok(()) };
        match action {
            PortAction::Write { frame, discards_queued, .. } => {
                if discards_queued {
                    line.discard()?;
                }
                line.write(&frame)?;
            }
            PortAction::Reopen(_, baud_rate) => {
                line.set_baud_rate(baud_rate)?;
                self.conductor.supervisor.handle_port_ready(self.now, PORT, baud_rate);
            }
            PortAction::Close(_) => self.line = None,
        }
        Ok(())
    }

    fn archive_chunk(&mut self, chunk: Vec<u8>) {
        if let Some(archive) = &mut self.archive {
            archive.add(chunk);
        }
    }

    /// Returns the entries since the last report.
    fn publish(&mut self) -> Vec<Entry> {
        let report = self.conductor.supervisor.take_report(self.now);
        let entries = report.ports.iter().flat_map(|port| port.entries.clone()).collect();
        self.pass_on(report);
        entries
    }

    fn pass_on(&mut self, report: Report) {
        self.reported_at = self.now;
        // The supervisor's own rule for a silent page is met here. The watchdog takes its place.
        self.conductor.handle_intent(self.now, Intent::Acknowledge);
        for port in report.ports {
            self.shared.publish(report.at, port);
        }
    }
}

#[cfg(test)]
mod tests;
