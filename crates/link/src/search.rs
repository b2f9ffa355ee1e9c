//! Finds out what is on a port. It only reads, and never speaks to a CAN adapter.

use serde::{Deserialize, Serialize};

use crate::driver::Probe;
use crate::{Failure, Family, Found, Instant, Profile, Progress, Via};

/// A second pass makes up for one lost reply.
const PASSES: usize = 2;
/// A longer burst of bytes holds no reply that the last of them would not.
const HEARD_KEPT: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum SearchState {
    Running(Progress),
    Nothing(Failure),
    /// The chosen device is silent, but this one answers.
    Other(Found),
}

pub(crate) struct Search {
    /// Whether what the search finds replaces the chosen device.
    pub adopts: bool,
    /// Each probe with its baud rate.
    probes: Vec<(u32, Probe)>,
    done: usize,
    /// When the probe in flight has failed.
    deadline: Option<Instant>,
    heard: Vec<u8>,
    /// The most telling thing that came back.
    pub failure: Failure,
}

impl Search {
    /// `likely` is tried first.
    pub fn new(profile: &Profile, likely: Found, adopts: bool) -> Self {
        let probes_of = |family: &Family| {
            let likely_id = likely.id.filter(|_| likely.family == *family);
            let descriptor = family.descriptor();
            let probes = (descriptor.probes)(profile.id.or(likely_id));
            probes.into_iter().map(|probe| (descriptor.baud_rate, probe))
        };
        let passes = if adopts { PASSES } else { 1 };
        let mut probes = Vec::new();
        for _ in 0..passes {
            let mut pass: Vec<_> = Family::ALL.iter().flat_map(probes_of).collect();
            pass.sort_by_key(|(baud_rate, _)| *baud_rate != likely.family.descriptor().baud_rate);
            probes.append(&mut pass);
        }
        Self {
            adopts,
            probes,
            done: 0,
            deadline: None,
            heard: Vec::new(),
            failure: Failure::Silence,
        }
    }

    pub fn progress(&self) -> Progress {
        Progress { done: self.done as u16, total: self.probes.len() as u16 }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// The baud rate of the next probe. `None` when all have failed.
    pub fn baud_rate(&self) -> Option<u32> {
        Some(self.probes.get(self.done)?.0)
    }

    /// Starts the next probe. `None` if that only listens.
    pub fn begin_probe(&mut self, now: Instant) -> Option<Vec<u8>> {
        let (_, probe) = self.probes.get(self.done)?;
        self.deadline = Some(now + probe.patience);
        Some(probe.frame.clone()).filter(|frame| !frame.is_empty())
    }

    pub fn handle_bytes(&mut self, bytes: &[u8]) -> Option<Found> {
        self.heard.extend(bytes);
        self.heard.drain(..self.heard.len().saturating_sub(HEARD_KEPT));
        let (baud_rate, probe) = self.probes.get(self.done)?;
        let mut alike = Family::ALL.iter().filter(|it| it.descriptor().baud_rate == *baud_rate);
        alike.find_map(|&family| {
            let address = (family.descriptor().recognise)(&probe.frame, &self.heard)?;
            let is_on_bus = (family.descriptor().addresses)(Via::Rs485).is_some();
            Some(Found { family, id: is_on_bus.then_some(address) })
        })
    }

    /// Gives up on a probe whose patience has run out. Returns whether the next may go.
    pub fn time_out(&mut self, now: Instant) -> bool {
        if self.deadline.take_if(|deadline| *deadline <= now).is_some() {
            let heard = std::mem::take(&mut self.heard);
            let is_echo = self.probes.get(self.done).is_some_and(|(_, probe)| probe.frame == heard);
            self.failure = match self.failure {
                earlier if heard.is_empty() => earlier,
                Failure::Silence | Failure::Echo if is_echo => Failure::Echo,
                _ => Failure::Noise,
            };
            self.done += 1;
        }
        self.deadline.is_none()
    }
}
