//! Finds out what is on a port. It only reads, and never speaks to a CAN adapter.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::{Address, Failure, Family, Profile, Progress};

/// A second pass makes up for one lost reply.
const PASSES: usize = 2;
/// A longer burst of bytes holds no reply that the last of them would not.
const HEARD_KEPT: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Found {
    pub family: Family,
    pub id: Option<Address>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum SearchState {
    Running(Progress),
    Nothing(Failure),
    /// The chosen device is silent, but this one answers.
    Other(Found),
}

/// One request of a search.
pub(crate) struct Probe {
    pub baud_rate: u32,
    /// Empty to only listen.
    pub frame: Vec<u8>,
    pub patience: Duration,
    pub recognise: Recogniser,
}

/// Names the device from the bytes that have come back so far.
type Recogniser = Box<dyn Fn(&[u8]) -> Option<Found> + Send>;

pub(crate) struct Search {
    /// Whether what it finds replaces the chosen device.
    pub adopts: bool,
    probes: Vec<Probe>,
    done: usize,
    heard: Vec<u8>,
    /// The most telling thing that came back.
    pub failure: Failure,
}

impl Search {
    /// `likely` is tried first.
    pub fn new(profile: &Profile, likely: Found, adopts: bool) -> Self {
        let probes_of = |family: &Family| {
            let likely_id = likely.id.filter(|_| likely.family == *family);
            family.descriptor().probes(profile.id.or(likely_id))
        };
        let likely_rate = Profile::new(likely.family).baud_rate();
        let passes = if adopts { PASSES } else { 1 };
        let mut probes = Vec::new();
        for _ in 0..passes {
            let mut pass: Vec<_> = Family::ALL.iter().flat_map(probes_of).collect();
            pass.sort_by_key(|probe| probe.baud_rate != likely_rate);
            probes.append(&mut pass);
        }
        Self { adopts, probes, done: 0, heard: Vec::new(), failure: Failure::Silence }
    }

    pub fn progress(&self) -> Progress {
        Progress { done: self.done as u16, total: self.probes.len() as u16 }
    }

    /// The baud rate, frame and patience of the next probe. `None` when all have failed.
    pub fn next_probe(&self) -> Option<(u32, Vec<u8>, Duration)> {
        self.probes
            .get(self.done)
            .map(|probe| (probe.baud_rate, probe.frame.clone(), probe.patience))
    }

    pub fn handle_bytes(&mut self, bytes: &[u8]) -> Option<Found> {
        self.heard.extend(bytes);
        self.heard.drain(..self.heard.len().saturating_sub(HEARD_KEPT));
        let probe = self.probes.get(self.done)?;
        (probe.recognise)(&self.heard)
    }

    pub fn handle_timeout(&mut self) {
        let heard = std::mem::take(&mut self.heard);
        let is_echo = self.probes.get(self.done).is_some_and(|probe| probe.frame == heard);
        self.failure = match self.failure {
            earlier if heard.is_empty() => earlier,
            Failure::Silence | Failure::Echo if is_echo => Failure::Echo,
            _ => Failure::Noise,
        };
        self.done += 1;
    }
}
