//! When a search takes the line, and what follows from its result.

use super::Port;
use super::turns::Turns;
use crate::search::{Outcome, Search};
use crate::{
    DriveState, Failure, Found, Instant, Notice, Phase, Presence, Profile, Refusal, SearchState,
};

impl Port {
    /// Searches the port and takes what it finds. Refused while there is a motor to look after.
    pub fn detect(&mut self, now: Instant) {
        self.advance_to(now);
        self.commanded = true;
        if self.phase != Phase::Open || !self.is_abandoned() {
            return self.cx.notify(None, Notice::Refused(Refusal::Busy));
        }
        self.begin_detection();
    }

    pub(super) fn begin_detection(&mut self) {
        // Only what is sold as a GIM can be behind a CAN adapter.
        self.profile.identifies |= self.has_device() && self.profile.is_on_can();
        let likely = match self.search_outcome {
            Some(SearchState::Other(found)) => found,
            _ => self.profile.detect.unwrap_or(self.chosen()),
        };
        if self.profile.identifies {
            self.profile.detect = Some(likely);
        }
        self.begin_search(Search::new(self.cx.now, self.profile, likely, true));
    }

    fn chosen(&self) -> Found {
        Found { family: self.profile.family, id: self.profile.id }
    }

    pub(super) fn is_abandoned(&self) -> bool {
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

    pub(super) fn end_search(&mut self) {
        let Some(search) = self.search.take() else { return };
        self.search_outcome = match search.outcome() {
            Outcome::Found(found) if search.adopts => {
                let missed =
                    self.profile.id.filter(|id| found.is_on_can() && found.id != Some(*id));
                self.adopt(found);
                self.cx.notify(None, Notice::Detected(found.family));
                missed.into_iter().for_each(|id| self.cx.notify(None, Notice::NotHeard(id)));
                None
            }
            Outcome::Found(found) => found.device().map(SearchState::Other),
            Outcome::Assumed(assumed) => {
                self.adopt(assumed);
                None
            }
            Outcome::Unusable(why) => Some(SearchState::Unusable(why)),
            Outcome::Nothing(failure) => Some(SearchState::Nothing(failure)),
        };
    }

    fn adopt(&mut self, profile: Profile) {
        self.profile = self.profile.with_line_of(profile);
        self.driver = self.profile.driver(self.cx.now);
        self.turns = Turns::new(self.cx.now);
    }

    pub(super) fn look_around(&mut self) {
        let controllers = self.driver.controllers();
        // A reply of the wrong length names the other family already.
        let is_explained = matches!(
            self.turns.meter.health().failure,
            None | Some(Failure::TooShort { .. } | Failure::TooLong { .. } | Failure::Damaged)
        );
        if controllers.iter().all(|state| state.presence == Presence::Silent) && !is_explained {
            self.begin_search(Search::new(self.cx.now, self.profile, self.chosen(), false));
        }
    }
}
