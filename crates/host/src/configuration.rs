//! Reading and writing a GIM's configuration.

use std::time::Duration;

use motorbench_link::gim::{self, Action, ActuatorState, Setting, WriteState};
use motorbench_link::{Command, Detail, Notice, Refusal, StopReason};
use motorbench_text::{describe, t};

use crate::engine::Request;
use crate::shared::View;
use crate::{Connection, Error, ErrorKind, diagnosis};

/// Enough for every register, even on a line that damages many replies.
const PATIENCE: Duration = Duration::from_secs(60);

fn actuator(view: &View) -> Option<&ActuatorState> {
    let Detail::Gim(bus) = &view.port.detail else { return None };
    bus.actuator(view.address())
}

impl Connection {
    /// A GIM's state, once its whole configuration has been read.
    pub fn configuration(&self) -> Result<ActuatorState, Error> {
        if actuator(&self.shared.look()).is_none() {
            let device = describe::device(self.family());
            return Err(Error::new(ErrorKind::NoDevice, t!("host-no-gim", device)));
        }
        let read = |view: &View| actuator(view).filter(|state| state.ready && !state.busy).cloned();
        self.wait_for(PATIENCE, read)?.ok_or_else(|| diagnosis::refused(Refusal::Busy))
    }

    /// Writes settings to a GIM **for good**, each once, and reads them back. It asks nothing and
    /// takes no backup.
    ///
    /// Returns what became of each. After the interrupt, those that were left are not sent. An ID
    /// at which another driver answers is an error, and nothing is written.
    pub fn configure(
        &mut self,
        settings: Vec<Setting>,
    ) -> Result<Vec<(Setting, WriteState)>, Error> {
        let id = self.configuration()?.id;
        if settings.is_empty() {
            return Ok(Vec::new());
        }
        let began = self.shared.look().at;
        self.command(Command::Gim(gim::Command::To(id, Action::Write(settings))))?;
        let is_over = |view: &View| {
            let mut news = view.recent.iter().filter(|entry| entry.at > began);
            news.any(|entry| matches!(entry.notice, Notice::Gim(gim::Notice::WritesDone { .. })))
        };
        let ends = |view: &mut View| (is_over(view) || self.shared.is_interrupted()).then_some(());
        self.shared.wait_for(PATIENCE, ends);
        if !is_over(&self.shared.look()) {
            // This drops the writes that wait. The one that is under way is still read back.
            self.ask(|caller| Request::Stop(StopReason::Disconnecting, caller))?;
            self.shared.wait_for(PATIENCE, |view| is_over(view).then_some(()));
        }
        let view = self.shared.look();
        let mut news = view.recent.iter().filter(|entry| entry.at > began);
        match news.find(|entry| matches!(entry.notice, Notice::Gim(gim::Notice::IdTaken(_)))) {
            Some(taken) => Err(Error::new(ErrorKind::Input, describe::notice(&taken.notice).0)),
            None => Ok(actuator(&view).map(|state| state.writes.clone()).unwrap_or_default()),
        }
    }
}
