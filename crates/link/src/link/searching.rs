//! When a search takes the line, and what follows from its result.

use super::{LineState, Link, Phase};
use crate::health::HealthMeter;
use crate::search::Search;
use crate::{DriveState, Failure, Found, Instant, Notice, Presence, Profile, Refusal, SearchState};

impl Link {
    /// Searches the port and takes what it finds. Refused while there is a motor to look after.
    pub fn detect(&mut self, now: Instant) {
        self.advance_to(now);
        self.commanded = true;
        let profile = self.cx.profile;
        if self.phase != Phase::Open || !self.is_abandoned() || profile.is_on_can() {
            return self.cx.notify(None, Notice::Refused(Refusal::Busy));
        }
        let likely = match self.search_outcome {
            Some(SearchState::Other(found)) => found,
            _ => profile.detect.unwrap_or(Found { family: profile.family, id: profile.id }),
        };
        self.begin_search(Search::new(&profile, likely, true));
    }

    fn is_abandoned(&self) -> bool {
        let controllers = self.driver.controllers();
        controllers.iter().all(|state| {
            state.presence != Presence::Answering && state.drive == DriveState::Watching
        })
    }

    fn begin_search(&mut self, search: Search) {
        if matches!(self.line, LineState::Asking(_)) && self.search.is_none() {
            self.driver.handle_timeout(&mut self.cx);
        }
        (self.search, self.search_outcome, self.may_look_around) = (Some(search), None, false);
        self.free_line();
    }

    /// A search must not delay what the user asks of the chosen device.
    pub(super) fn yield_to_user(&mut self) {
        self.may_look_around = false;
        if self.search.take().is_some() {
            self.free_line();
        }
    }

    pub(super) fn free_line(&mut self) {
        if !matches!(self.line, LineState::Reopening) {
            self.line = LineState::Free { next_turn: self.cx.now };
        }
    }

    pub(super) fn end_search(&mut self, found: Option<Found>) {
        let Some(search) = self.search.take() else { return };
        let profile = self.cx.profile;
        self.free_line();
        self.search_outcome = match found {
            Some(Found { family, id }) if search.adopts => {
                self.cx.profile =
                    Profile { family, id, detect: None, via: Default::default(), ..profile };
                self.driver = self.cx.profile.driver(self.cx.now);
                self.meter = HealthMeter::new(self.cx.now);
                self.cx.notify(None, Notice::Detected(family));
                None
            }
            Some(found) => Some(SearchState::Other(found)),
            None => Some(SearchState::Nothing(search.failure)),
        };
        if !self.has_device() {
            self.line = LineState::Unused;
        }
    }

    pub(super) fn look_around(&mut self) {
        let controllers = self.driver.controllers();
        // A reply of the wrong length names the other family already.
        let is_explained = matches!(
            self.meter.health().failure,
            None | Some(Failure::TooShort { .. } | Failure::TooLong { .. } | Failure::Damaged)
        );
        if controllers.iter().all(|state| state.presence == Presence::Silent) && !is_explained {
            let profile = self.cx.profile;
            self.begin_search(Search::new(
                &profile,
                Found { family: profile.family, id: profile.id },
                false,
            ));
        }
    }
}
