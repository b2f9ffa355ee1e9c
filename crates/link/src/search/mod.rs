//! Finds out what is on a port. It only reads.

mod can;
mod inquiry;
mod serial;

use inquiry::Inquiry;
pub(crate) use inquiry::Outcome;
use serde::{Deserialize, Serialize};

use crate::{Failure, Found, Instant, Profile, Progress, Unusable};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum SearchState {
    Running(Progress),
    Nothing(Failure),
    /// The chosen device is silent, but this one answers.
    Other(Found),
    /// Nothing more is sent, until the user asks for another search.
    Unusable(Unusable),
}

pub(crate) struct Search {
    /// Whether what the search finds replaces the chosen device.
    pub adopts: bool,
    inquiry: Box<dyn Inquiry>,
    /// When the probe in flight is over.
    deadline: Option<Instant>,
}

impl Search {
    /// `likely` is tried first.
    pub fn new(now: Instant, profile: Profile, likely: Found, adopts: bool) -> Self {
        let inquiry: Box<dyn Inquiry> = match profile.identifies && profile.is_on_can() {
            true => Box::new(can::CanInquiry::new(now, profile)),
            false => Box::new(serial::SerialInquiry::new(profile, likely, adopts)),
        };
        Self { adopts, inquiry, deadline: None }
    }

    pub fn progress(&self) -> Progress {
        self.inquiry.progress()
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// The baud rate of the next probe. `None` when the search is over.
    pub fn baud_rate(&self) -> Option<u32> {
        self.inquiry.baud_rate()
    }

    /// Starts the next probe. `None` if that only listens.
    pub fn begin_probe(&mut self, now: Instant) -> Option<Vec<u8>> {
        let probe = self.inquiry.begin_probe(now)?;
        self.deadline = Some(now + probe.patience);
        Some(probe.frame).filter(|frame| !frame.is_empty())
    }

    pub fn handle_bytes(&mut self, bytes: &[u8]) {
        self.inquiry.handle_bytes(bytes);
    }

    /// Ends a probe whose time is over. Returns whether the next may go.
    pub fn time_out(&mut self, now: Instant) -> bool {
        if self.deadline.take_if(|deadline| *deadline <= now).is_some() {
            self.inquiry.end_probe();
        }
        self.deadline.is_none()
    }

    pub fn outcome(&self) -> Outcome {
        self.inquiry.outcome()
    }
}
