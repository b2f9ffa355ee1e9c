//! When a search takes the line, and what follows from its result.

use super::Port;
use super::turns::Turns;
use crate::search::Search;
use crate::{
    DriveState, Failure, Found, Instant, Notice, Phase, Presence, Profile, Refusal, SearchState,
    Via,
};

impl Port {
    /// Searches the port and takes what it finds. Refused while there is a motor to look after.
    pub fn detect(&mut self, now: Instant) {
        self.advance_to(now);
        self.commanded = true;
        if self.phase != Phase::Open || !self.is_abandoned() || self.profile.is_on_can() {
            return self.cx.notify(None, Notice::Refused(Refusal::Busy));
        }
        let likely = match self.search_outcome {
            Some(SearchState::Other(found)) => found,
            _ => self.profile.detect.unwrap_or(self.chosen()),
        };
        self.begin_search(Search::new(&self.profile, likely, true));
    }

    fn chosen(&self) -> Found {
        Found { family: self.profile.family, id: self.profile.id }
    }

    fn is_abandoned(&self) -> bool {
        let controllers = self.driver.controllers();
        controllers.iter().all(|state| {
            state.presence != Presence::Answering && state.drive == DriveState::Watching
        })
    }

    fn begin_search(&mut self, search: Search) {
        self.turns.abandon(&mut *self.driver, &mut self.cx);
        self.search = Some(search);
        self.search_outcome = None;
        self.may_look_around = false;
    }

    /// A search must not delay what the user asks of the chosen device.
    pub(super) fn yield_to_user(&mut self) {
        self.may_look_around = false;
        self.search = None;
    }

    /// Once the chosen device has answered, no other is of interest.
    pub(super) fn note_success(&mut self) {
        if std::mem::take(&mut self.turns.has_succeeded) {
            self.may_look_around = false;
            self.search_outcome = None;
        }
    }

    pub(super) fn end_search(&mut self, found: Option<Found>) {
        let Some(search) = self.search.take() else { return };
        self.search_outcome = match found {
            Some(found) if search.adopts => {
                self.profile = Profile { via: Via::default(), ..self.profile.with_device(found) };
                self.driver = self.profile.driver(self.cx.now);
                self.turns = Turns::new(self.cx.now);
                self.cx.notify(None, Notice::Detected(found.family));
                None
            }
            Some(found) => Some(SearchState::Other(found)),
            None => Some(SearchState::Nothing(search.failure)),
        };
    }

    pub(super) fn look_around(&mut self) {
        let controllers = self.driver.controllers();
        // A reply of the wrong length names the other family already.
        let is_explained = matches!(
            self.turns.meter.health().failure,
            None | Some(Failure::TooShort { .. } | Failure::TooLong { .. } | Failure::Damaged)
        );
        if controllers.iter().all(|state| state.presence == Presence::Silent) && !is_explained {
            self.begin_search(Search::new(&self.profile, self.chosen(), false));
        }
    }
}
