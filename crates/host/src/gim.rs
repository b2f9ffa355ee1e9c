//! Reading and writing a GIM's configuration.

use motorbench_link::gim::{self, Action, ActuatorState, Setting, WriteState};
use motorbench_link::{Command, Detail, Intent, Notice, StopReason};

use crate::connection::SETTINGS_PATIENCE;
use crate::engine::{PORT, Request};
use crate::shared::View;
use crate::{Connection, Error};

fn actuator(view: &View) -> Option<&ActuatorState> {
    let Detail::Gim(bus) = &view.port.detail else { return None };
    bus.actuator(view.address())
}

impl Connection {
    /// A GIM's state, once its whole configuration has been read.
    pub fn configuration(&self) -> Result<ActuatorState, Error> {
        let not_a_gim = || Error::NoGim(self.family());
        actuator(&self.shared.look()).ok_or_else(not_a_gim)?;
        self.wait_for_settings()?;
        actuator(&self.shared.look()).cloned().ok_or_else(not_a_gim)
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
        let write = Command::Gim(gim::Command::To(id, Action::Write(settings)));
        self.intend(Intent::Command(PORT, write))?;
        let is_over = |view: &View| {
            let mut news = view.recent.iter().filter(|entry| entry.at > began);
            news.any(|entry| matches!(entry.notice, Notice::Gim(gim::Notice::WritesDone { .. })))
        };
        let ends = |view: &mut View| (is_over(view) || self.shared.is_interrupted()).then_some(());
        self.shared.wait_for(SETTINGS_PATIENCE, ends);
        if !is_over(&self.shared.look()) {
            // This drops the writes that wait. The one that is under way is still read back.
            self.ask(|caller| Request::Stop(StopReason::Disconnecting, caller))?;
            self.shared.wait_for(SETTINGS_PATIENCE, |view| is_over(view).then_some(()));
        }
        let view = self.shared.look();
        let mut news = view.recent.iter().filter(|entry| entry.at > began);
        let taken = news.find_map(|entry| match entry.notice {
            Notice::Gim(gim::Notice::IdTaken(id)) => Some(Error::IdTaken(id)),
            _ => None,
        });
        taken.map_or(Ok(actuator(&view).map(|state| state.writes.clone()).unwrap_or_default()), Err)
    }
}
