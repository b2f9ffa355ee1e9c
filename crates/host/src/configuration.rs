//! Reading and writing a driver's configuration.

use motorbench_link::configuration::{Configuration, Item, Setting};
use motorbench_link::{Intent, Refusal, StopReason, WriteState};

use crate::connection::SETTINGS_PATIENCE;
use crate::engine::{PORT, Request};
use crate::shared::View;
use crate::{Connection, Error};

fn configuration(view: &View) -> Option<Configuration> {
    view.port.detail.configuration(view.address())
}

impl Connection {
    /// The settings of a GIM or a GDZ, once all of them have been read.
    pub fn configuration(&self) -> Result<Configuration, Error> {
        let lack = || Error::NoSettings(self.family());
        Item::all(self.family()).first().ok_or_else(lack)?;
        self.wait_for_settings()?;
        configuration(&self.shared.look()).ok_or_else(lack)
    }

    /// Writes settings **for good**, each once, and reads them back. It asks nothing and
    /// takes no backup.
    ///
    /// Returns what became of each. After the interrupt, those that were left are not sent. An ID
    /// at which another driver answers is an error, and nothing is written.
    pub fn configure(
        &mut self,
        settings: Vec<Setting>,
    ) -> Result<Vec<(Setting, WriteState)>, Error> {
        let write =
            self.configuration()?.write(&settings).ok_or(Error::Refused(Refusal::Unsupported))?;
        if settings.is_empty() {
            return Ok(Vec::new());
        }
        let began = self.shared.look().at;
        self.intend(Intent::Command(PORT, write))?;
        let is_over = |view: &View| {
            let mut news = view.recent.iter().filter(|entry| entry.at > began);
            news.any(|entry| entry.notice.ends_writes())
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
        let taken = news.find_map(|entry| entry.notice.taken_id()).map(Error::IdTaken);
        taken.map_or(Ok(configuration(&view).map(|it| it.writes).unwrap_or_default()), Err)
    }
}
