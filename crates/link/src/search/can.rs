//! A search behind a CAN adapter. A frame at the wrong bit rate disturbs a bus, and one at the wrong
//! ID can move a motor. So it listens first, and greets only a bus that has stayed silent.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::can::Received;
use motorbench_protocol::odrive::Node;

use super::inquiry::{Inquiry, Outcome};
use crate::adapter::{CanLine, Tuner};
use crate::driver::Probe;
use crate::families::{Census, Greeting, Verdict};
use crate::time::millis;
use crate::{Bitrate, Failure, Family, Instant, Profile, Progress, Via};

/// Enough for two reports of a GDZ in a fault, and for five heartbeats.
const LISTENING_TIME: Duration = millis(500);
const PATIENCE: Duration = millis(60);

/// `None` only listens.
type Step = (Bitrate, Option<Greeting>);

pub(super) struct CanInquiry {
    profile: Profile,
    tuner: Tuner,
    line: CanLine,
    steps: VecDeque<Step>,
    total: usize,
    /// The probe in flight is the first step's, and not a part of the adapter's set-up.
    is_in_step: bool,
    /// What has been heard at the present bit rate.
    census: Census,
    outcome: Option<Outcome>,
}

/// The rate that the user has chosen and those of new drivers come first. The system sets the rate
/// of a SocketCAN interface, so that has no others.
fn plan(profile: Profile) -> VecDeque<Step> {
    let mut usual = vec![profile.bitrate];
    let mut others = Vec::new();
    for &rate in Bitrate::ALL.iter().rev().filter(|rate| **rate != profile.bitrate) {
        match Family::ALL.iter().any(|family| family.descriptor().can_bitrate == Some(rate)) {
            _ if profile.via == Via::SocketCan => {}
            true => usual.push(rate),
            false => others.push(rate),
        }
    }
    let greetings = |rate| Greeting::all(profile).map(move |greeting| (rate, Some(greeting)));
    let mut steps: VecDeque<_> = usual.iter().map(|rate| (*rate, None)).collect();
    steps.extend(usual.into_iter().flat_map(greetings));
    for rate in others {
        steps.push_back((rate, None));
        steps.extend(greetings(rate));
    }
    // An adapter repeats a greeting that nobody has acknowledged, until it is set up again.
    steps.push_back((profile.bitrate, None));
    steps
}

impl CanInquiry {
    pub fn new(now: Instant, profile: Profile) -> Self {
        let steps = plan(profile);
        Self {
            profile,
            tuner: Tuner::new(now, profile.via, profile.bitrate),
            line: CanLine::new(profile.via),
            total: steps.len(),
            steps,
            is_in_step: false,
            census: Census::default(),
            outcome: None,
        }
    }
}

impl Inquiry for CanInquiry {
    fn progress(&self) -> Progress {
        Progress { done: (self.total - self.steps.len()) as u16, total: self.total as u16 }
    }

    fn baud_rate(&self) -> Option<u32> {
        (self.outcome.is_none() && !self.steps.is_empty()).then(|| self.profile.baud_rate())
    }

    fn begin_probe(&mut self, now: Instant) -> Option<Probe> {
        let &(bitrate, greeting) = self.steps.front()?;
        if bitrate != self.tuner.bitrate() {
            self.tuner.change_to(now, bitrate);
        }
        if let Some((frame, patience)) = self.tuner.next_frame() {
            return Some(Probe { frame, patience });
        }
        self.is_in_step = true;
        Some(match greeting {
            Some(greeting) => {
                self.census.note_greeting(greeting);
                let frame = greeting.frame().map(|frame| self.line.encode(frame));
                Probe { frame: frame.unwrap_or_default(), patience: PATIENCE }
            }
            None => Probe { frame: Vec::new(), patience: LISTENING_TIME },
        })
    }

    fn handle_bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if let Some(Received::Frame(frame)) = self.line.push(byte, |_| false) {
                self.census.take(frame);
            }
        }
    }

    fn end_probe(&mut self) {
        if !std::mem::take(&mut self.is_in_step) {
            // Whatever comes during a set-up was left in the adapter, or is from another bit rate.
            self.census = Census::default();
            return;
        }
        self.steps.pop_front();
        let here = Profile { bitrate: self.tuner.bitrate(), ..self.profile };
        self.outcome = match self.census.verdict(here) {
            Verdict::Silent => None,
            Verdict::Ask(greeting) => {
                self.steps = [(here.bitrate, Some(greeting))].into();
                None
            }
            Verdict::Found(found) => Some(Outcome::Found(found)),
            Verdict::Unknown => Some(Outcome::assuming(here)),
            Verdict::Unusable(why) => Some(Outcome::Unusable(why)),
        };
    }

    fn outcome(&self) -> Outcome {
        // Such an ID may be meant as a node. Probes that went on there would be commands to node 0
        // or 1, once that is switched on.
        let is_a_node =
            self.profile.id.is_some_and(|id| (2..=Node::MAX.get().into()).contains(&id));
        self.outcome.unwrap_or(match self.profile.family {
            Family::Gim if is_a_node => Outcome::Nothing(Failure::Silence),
            _ => Outcome::assuming(self.profile),
        })
    }
}
