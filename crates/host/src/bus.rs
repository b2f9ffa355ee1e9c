//! Several controllers on one connection.

use std::time::Duration;

use motorbench_link::{Address, Command, Intent, Presence, Reading, Refusal};

use crate::connection::SETTINGS_PATIENCE;
use crate::engine::PORT;
use crate::shared::View;
use crate::stopping::HEARING_TIME;
use crate::{Connection, Error, diagnosis};

/// A scan asks each address once, and a noisy line may lose the reply.
const ATTEMPTS: usize = 3;
/// A controller that a scan has found answers for itself within this time.
const ANSWER_PATIENCE: Duration = Duration::from_secs(2);
/// An ODrive-style driver restarts twice for a new ID.
const MOVE_PATIENCE: Duration = Duration::from_secs(15);

fn answers(view: &View, id: Address) -> bool {
    view.port.controllers.iter().any(|it| it.address == id && it.presence == Presence::Answering)
}

impl Connection {
    /// Takes on the controllers at these IDs too. It only reads. Their readings and events come
    /// from then on, and they can be [selected](Self::select) and [armed](Self::arm_together).
    pub fn find(&mut self, ids: &[Address]) -> Result<(), Error> {
        self.shared.look().take_on(ids);
        let missing = |view: &View| ids.iter().copied().find(|id| !answers(view, *id));
        for _ in 0..ATTEMPTS {
            if missing(&self.shared.look()).is_some() {
                self.intend(Intent::Command(PORT, Command::Find(ids.into())))?;
                self.wait_for(ANSWER_PATIENCE, |view| missing(view).is_none().then_some(()))?;
            }
        }
        self.wait_for_scan()?;
        missing(&self.shared.look()).map_or(Ok(()), |id| Err(Error::NotFound(id)))
    }

    /// The IDs of the controllers that answer, of those that have been taken on.
    pub fn addresses(&self) -> Vec<Address> {
        let view = self.shared.look();
        let ids = view.port.controllers.iter().map(|state| state.address);
        ids.filter(|id| view.has_taken_on(*id) && answers(&view, *id)).collect()
    }

    /// Makes this the controller that all calls without an ID mean. It is [found](Self::find) first.
    pub fn select(&mut self, id: Address) -> Result<(), Error> {
        self.find(&[id])?;
        self.shared.look().selected = Some(id);
        Ok(())
    }

    /// As [`read`](Self::read), for a controller that has been [found](Self::find).
    pub fn read_at(&self, id: Address, reading: Reading) -> Result<f64, Error> {
        if !self.shared.look().has_taken_on(id) {
            return Err(Error::NotFound(id));
        }
        self.value(id, reading)?.map_err(|absence| Error::NoValue(reading, absence))
    }

    /// Gives a GIM another ID **for good**, and returns once it answers there.
    pub fn renumber(&mut self, id: Address) -> Result<(), Error> {
        self.wait_for_settings()?;
        let (from, began) = (self.state().address, self.shared.look().at);
        if from == id {
            return Ok(());
        }
        let command = self.family().renumbering(from, id).map_err(Error::Refused)?;
        self.intend(Intent::Command(PORT, command))?;
        let outcome = self.shared.wait_for(MOVE_PATIENCE, |view| {
            let is_done = view.address() == id && answers(view, id) && view.is_read(id);
            diagnosis::objection(view.recent.iter().filter(|it| it.at > began))
                .map(Err)
                .or(is_done.then_some(Ok(())))
        });
        outcome.unwrap_or(Err(Error::NotFound(id)))
    }

    /// The controller with which the connection began need not answer.
    pub(crate) fn scan(&mut self, last: Address) -> Result<(), Error> {
        if self.family().descriptor().announces_itself {
            self.shared.wait_for(HEARING_TIME, |_| None::<()>);
        }
        let scan = self.family().scan(last).ok_or(Error::Refused(Refusal::Unsupported))?;
        self.intend(Intent::Command(PORT, scan))?;
        self.wait_for_scan()?;
        let ids = |view: &View| Vec::from_iter(view.port.controllers.iter().map(|it| it.address));
        let all_answer =
            |view: &mut View| ids(view).iter().all(|id| answers(view, *id)).then_some(());
        self.shared.wait_for(ANSWER_PATIENCE, all_answer);
        let mut view = self.shared.look();
        let found = ids(&view);
        view.take_on(&found);
        Ok(())
    }

    fn wait_for_scan(&self) -> Result<(), Error> {
        let is_over =
            |view: &View| view.port.detail.scan().is_none() || self.shared.is_interrupted();
        self.shared.wait_for(SETTINGS_PATIENCE, |view| is_over(view).then_some(()));
        if self.shared.is_interrupted() { Err(Error::Interrupted) } else { Ok(()) }
    }
}
