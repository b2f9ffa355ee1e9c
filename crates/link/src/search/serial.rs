//! A search on a plain serial line: each family's probes, at that family's baud rates.

use super::inquiry::{Inquiry, Outcome};
use crate::driver::Probe;
use crate::{Failure, Family, Found, Instant, Profile, Progress, Via};

/// A second pass makes up for one lost reply.
const PASSES: usize = 2;
/// A longer burst of bytes holds no reply that the last of them would not.
const HEARD_KEPT: usize = 512;

pub(super) struct SerialInquiry {
    profile: Profile,
    /// Each probe with its baud rate.
    probes: Vec<(u32, Probe)>,
    done: usize,
    heard: Vec<u8>,
    found: Option<Profile>,
    /// The most telling thing that came back.
    failure: Failure,
}

impl SerialInquiry {
    /// A thorough search makes a second pass, and then tries the rates that no new device has.
    pub fn new(profile: Profile, likely: Found, is_thorough: bool) -> Self {
        let is_sought =
            |family: &&Family| !profile.identifies || family.sold_as() == likely.family.sold_as();
        let pass = |is_usual: bool| {
            let mut pass = Vec::new();
            for family in Family::ALL.iter().filter(is_sought) {
                let descriptor = family.descriptor();
                let id = profile.id.or(likely.id.filter(|_| likely.family == *family && is_usual));
                let (usual, others) = descriptor.baud_rates.split_at_checked(1).unwrap_or_default();
                for &rate in if is_usual { usual } else { others } {
                    pass.extend((descriptor.probes)(id).into_iter().map(|probe| (rate, probe)));
                }
            }
            pass.sort_by_key(|(rate, _)| {
                likely.family.descriptor().baud_rates.first() != Some(rate)
            });
            pass
        };
        // At the wrong rate, the probes for some IDs sound like a command to an SPC2200.
        let tries_all_rates = profile.identifies || profile.id.is_none_or(|id| id == 1);
        let probes = match is_thorough {
            true => [true; PASSES]
                .into_iter()
                .chain(tries_all_rates.then_some(false))
                .flat_map(pass)
                .collect(),
            false => pass(true),
        };
        Self { profile, probes, done: 0, heard: Vec::new(), found: None, failure: Failure::Silence }
    }
}

impl Inquiry for SerialInquiry {
    fn progress(&self) -> Progress {
        Progress { done: self.done as u16, total: self.probes.len() as u16 }
    }

    fn baud_rate(&self) -> Option<u32> {
        Some(self.probes.get(self.done).filter(|_| self.found.is_none())?.0)
    }

    fn begin_probe(&mut self, _: Instant) -> Option<Probe> {
        Some(self.probes.get(self.done)?.1.clone())
    }

    fn handle_bytes(&mut self, bytes: &[u8]) {
        self.heard.extend(bytes);
        self.heard.drain(..self.heard.len().saturating_sub(HEARD_KEPT));
        let Some((rate, probe)) = self.probes.get(self.done) else { return };
        let mut alike = Family::ALL.iter().filter(|it| it.descriptor().baud_rates.contains(rate));
        self.found = alike.find_map(|&family| {
            let address = (family.descriptor().recognise)(&probe.frame, &self.heard)?;
            let is_on_bus = (family.descriptor().addresses)(Via::Rs485).is_some();
            let found =
                self.profile.with_device(Found { family, id: is_on_bus.then_some(address) });
            Some(Profile { via: Via::Rs485, serial_rate: Some(*rate), ..found })
        });
    }

    fn end_probe(&mut self) {
        let heard = std::mem::take(&mut self.heard);
        let is_echo = self.probes.get(self.done).is_some_and(|(_, probe)| probe.frame == heard);
        self.failure = match self.failure {
            earlier if heard.is_empty() => earlier,
            Failure::Silence | Failure::Echo if is_echo => Failure::Echo,
            _ => Failure::Noise,
        };
        self.done += 1;
    }

    fn outcome(&self) -> Outcome {
        match self.found {
            Some(found) => Outcome::Found(found),
            None if self.profile.identifies => Outcome::assuming(self.profile),
            None => Outcome::Nothing(self.failure),
        }
    }
}
