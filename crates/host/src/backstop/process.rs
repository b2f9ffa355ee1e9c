//! The program's side: starting the backstop, and dismissing it.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use motorbench_link::{DriveState, Handover};
use motorbench_text::Language;

use super::{Backstop, Briefing, Order, READY, system};
use crate::engine::{Loan, Request};
use crate::wire::PortHandle;
use crate::{Connection, Error};

/// Enough for an interpreter on a busy computer.
const START_PATIENCE: Duration = Duration::from_secs(10);
/// A backstop that has not ended by then is killed.
const END_PATIENCE: Duration = Duration::from_secs(1);

pub(crate) struct BackstopProcess {
    child: Child,
    /// It reads the backstop's output, and ends with it.
    listener: JoinHandle<()>,
    ready: Receiver<()>,
}

impl BackstopProcess {
    fn start(backstop: &Backstop, port: &PortHandle, briefing: &Briefing) -> io::Result<Self> {
        let briefing = postcard::to_allocvec_cobs(briefing).map_err(io::Error::other)?;
        let (output, output_writer) = io::pipe()?;
        let (tell_ready, ready) = mpsc::channel();
        let listener = thread::Builder::new().spawn(move || {
            let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
            let ready_lines = lines.filter(|line| line.ends_with(READY.as_bytes()));
            ready_lines.for_each(|_| _ = tell_ready.send(()));
        })?;
        let mut command = backstop.command()?;
        command.stdin(Stdio::piped()).stdout(output_writer);
        // A shell waits until every writer has closed a pipe.
        command.stderr(if system::is_stderr_a_pipe() { Stdio::null() } else { Stdio::inherit() });
        let mut process = Self { child: system::spawn(command, port)?, listener, ready };
        process.send(&briefing);
        Ok(process)
    }

    /// A backstop that cannot be written to has ended, which the listener notices.
    fn send(&mut self, bytes: &[u8]) {
        if let Some(pipe) = &mut self.child.stdin {
            _ = pipe.write_all(bytes);
        }
    }

    /// `None` while it is starting, and `false` if it has ended without getting ready.
    fn is_ready(&self) -> Option<bool> {
        match self.ready.try_recv() {
            Err(TryRecvError::Empty) => None,
            said => Some(said.is_ok()),
        }
    }

    pub fn has_ended(&self) -> bool {
        self.listener.is_finished()
    }

    pub fn close_port(&mut self) {
        self.send(&[Order::ClosePort as u8]);
    }

    /// Returns once the backstop has ended, so that it no longer has the port.
    fn dismiss(mut self) {
        self.send(&[Order::Dismiss as u8]);
        _ = self.ready.recv_timeout(END_PATIENCE);
        _ = self.child.kill();
        _ = self.child.wait();
    }

    /// Waiting for a child closes its input, which the backstop takes for the program's end.
    fn call_for_stop(mut self) {
        _ = thread::Builder::new().spawn(move || self.child.wait());
    }
}

fn not_started(error: io::Error) -> Error {
    Error::BackstopNotStarted(Some(error.to_string()))
}

impl Connection {
    /// Returns once the backstop would make the stop, if the options ask for one and it is needed.
    pub(crate) fn start_backstop(&self) -> Result<(), Error> {
        let Some(backstop) = &self.backstop else { return Ok(()) };
        if self.shared.look().has_receiver() {
            return Ok(());
        }
        let Some(loan) = self.ask(Request::LendPort)? else { return Ok(()) };
        let Loan { port, adapter } = loan.map_err(not_started)?;
        let briefing = Briefing {
            port: system::PortTicket::of(&port),
            adapter,
            profile: self.profile(),
            handover: self.handover_once_armed(),
            language: Language::current(),
        };
        let process = BackstopProcess::start(backstop, &port, &briefing).map_err(not_started)?;
        let readiness = self.wait_for(START_PATIENCE, |_| process.is_ready());
        if readiness != Ok(Some(true)) {
            process.dismiss();
            return readiness.and(Err(Error::BackstopNotStarted(None)));
        }
        let earlier = self.shared.look().backstop.replace(process);
        earlier.into_iter().for_each(BackstopProcess::dismiss);
        Ok(())
    }

    fn handover_once_armed(&self) -> Handover {
        let mut handover = self.shared.look().handover();
        handover.controllers.iter_mut().for_each(|state| state.drive = DriveState::Armed);
        handover
    }

    /// If an engine that hangs or has crashed still owes the stop, the backstop makes it first.
    pub(crate) fn end_backstop(&self) {
        let mut view = self.shared.lock();
        let Some(process) = view.backstop.take() else { return };
        let has_settled = view.has_settled();
        drop(view);
        if has_settled { process.dismiss() } else { process.call_for_stop() }
    }
}
