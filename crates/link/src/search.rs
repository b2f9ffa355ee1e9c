//! Finds out what is on a port. It only reads, and never speaks to a CAN adapter.

use std::time::Duration;

use motorbench_protocol::sinus::{self, Reply, ReplyBuffer};
use motorbench_protocol::{gim, slr, sls, spc2200};
use serde::{Deserialize, Serialize};

use crate::time::millis;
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

#[derive(Clone, Copy, PartialEq)]
enum Probe {
    Sls,
    Slr,
    Spc2200(spc2200::Address),
    /// Sends nothing. A GIM's look-alikes may announce themselves.
    Listen,
    Gim(u8),
}

impl Probe {
    fn baud_rate(self) -> u32 {
        match self {
            Self::Sls | Self::Slr => sinus::BAUD_RATE,
            Self::Spc2200(_) => spc2200::BAUD_RATE,
            Self::Listen | Self::Gim(_) => gim::serial::BAUD_RATE,
        }
    }

    fn frame(self) -> Vec<u8> {
        match self {
            Self::Sls => sls::Request::Status.encode().to_vec(),
            Self::Slr => slr::Request::Status.encode().to_vec(),
            Self::Spc2200(address) => spc2200::Request::Status(address).encode().to_vec(),
            Self::Listen => Vec::new(),
            Self::Gim(id) => gim::serial::encode(id, gim::Request::PROBE.payload()).to_vec(),
        }
    }

    fn patience(self) -> Duration {
        millis(match self {
            Self::Sls | Self::Slr => 60,
            Self::Spc2200(_) | Self::Gim(_) => 50,
            Self::Listen => 300,
        })
    }

    fn recognise(self, heard: &[u8]) -> Option<Found> {
        let (family, id) = match self {
            // Either family may answer the other's request. The length tells them apart.
            Self::Sls | Self::Slr => {
                let replies = [
                    (Family::Sls, sls::Request::Status.expected_reply()),
                    (Family::Slr, slr::Request::Status.expected_reply()),
                ];
                let found = replies.into_iter().find(|(_, expected)| {
                    let mut buffer = ReplyBuffer::new(*expected);
                    buffer.extend(heard);
                    matches!(buffer.reply(), Some(Reply::Accepted(_)))
                });
                (found?.0, None)
            }
            Self::Spc2200(_) => {
                let mut decoder = spc2200::Decoder::default();
                let sender = heard.iter().find_map(|byte| match decoder.push(*byte)? {
                    spc2200::Received::Reply(reply) => Some(reply.address.get()),
                    _ => None,
                });
                (Family::Spc2200, Some(sender?.into()))
            }
            Self::Listen => return None,
            Self::Gim(id) => {
                let mut decoder = gim::serial::Decoder::default();
                let names_id = Some(Ok(gim::Answer::Value(Some(id.into()))));
                heard.iter().filter_map(|byte| decoder.push(*byte)).find(|received| {
                    matches!(received, gim::serial::Received::Data(_, reply) if gim::Request::PROBE.read_reply(*reply) == names_id)
                })?;
                (Family::Gim, Some(id.into()))
            }
        };
        Some(Found { family, id })
    }
}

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
        let id_for =
            |family| if likely.family == family { profile.id.or(likely.id) } else { profile.id };
        let mut addresses: Vec<_> =
            (0..).map_while(|address| spc2200::Address::new(address).ok()).collect();
        addresses.sort_by_key(|address| Some(address.get().into()) != id_for(Family::Spc2200));
        let gim_id = id_for(Family::Gim).and_then(|id| u8::try_from(id).ok()).filter(|id| *id > 0);
        let mut groups = [
            // What the SLR's request does to an SLS is not documented, so the SLS gets two chances.
            vec![Probe::Sls, Probe::Sls, Probe::Slr],
            addresses.into_iter().map(Probe::Spc2200).collect(),
            vec![Probe::Listen, Probe::Gim(gim_id.unwrap_or(crate::gim::DEFAULT_ID as u8))],
        ];
        let likely_rate = Profile::new(likely.family).baud_rate();
        groups.sort_by_key(|group| group[0].baud_rate() != likely_rate);
        let probes = groups.concat().repeat(if adopts { PASSES } else { 1 });
        Self { adopts, probes, done: 0, heard: Vec::new(), failure: Failure::Silence }
    }

    pub fn progress(&self) -> Progress {
        Progress { done: self.done as u16, total: self.probes.len() as u16 }
    }

    /// The baud rate, frame and patience of the next probe. `None` when all have failed.
    pub fn next_probe(&self) -> Option<(u32, Vec<u8>, Duration)> {
        self.probes.get(self.done).map(|probe| (probe.baud_rate(), probe.frame(), probe.patience()))
    }

    pub fn handle_bytes(&mut self, bytes: &[u8]) -> Option<Found> {
        self.heard.extend(bytes);
        self.heard.drain(..self.heard.len().saturating_sub(HEARD_KEPT));
        self.probes.get(self.done)?.recognise(&self.heard)
    }

    pub fn handle_timeout(&mut self) {
        let heard = std::mem::take(&mut self.heard);
        let is_echo = self.probes.get(self.done).is_some_and(|probe| probe.frame() == heard);
        self.failure = match self.failure {
            earlier if heard.is_empty() => earlier,
            Failure::Silence | Failure::Echo if is_echo => Failure::Echo,
            _ => Failure::Noise,
        };
        self.done += 1;
    }
}
