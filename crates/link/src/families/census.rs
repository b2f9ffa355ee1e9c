//! Tells the drivers that are sold as a GIM apart, by their frames on CAN.

use std::collections::BTreeSet;

use motorbench_protocol::can::CanFrame;
use motorbench_protocol::gdz::can::Addressing;
use motorbench_protocol::{gdz, gim, odrive};
use serde::{Deserialize, Serialize};
use strum::IntoStaticStr;

use super::{Family, Found, Profile};
use crate::Address;

/// Two frames of each ID show what it is used for, so a flood needs no more room.
const FRAMES_PER_ID: usize = 2;
const FRAMES_KEPT: usize = 1024;

/// What is spoken on a bus.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, IntoStaticStr,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Protocol {
    Odrive,
    Gdz,
    Gim,
    Mit,
    /// 29-bit frames.
    Extended,
    /// Any other frames, such as another host's.
    Unknown,
}

/// Why a bus cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unusable {
    /// Every further frame would be a motion command.
    Mit,
    /// The frames of each are commands to the other.
    Mixed(Protocol, Protocol),
}

/// A request that one kind of driver answers, and that moves or changes no other kind.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Greeting {
    Gdz(Addressing, gdz::Address),
    Gim(Address),
}

impl Greeting {
    /// In the order in which they are harmless. A frame to a plain address would move a driver in MIT
    /// mode, so it comes after the greeting that finds one, and only if the user has named a GDZ.
    pub fn all(profile: Profile) -> impl Iterator<Item = Self> {
        let id = profile.id.filter(|id| *id > 0).unwrap_or(1);
        let own = u8::try_from(id).ok().and_then(|id| gdz::Address::new(id).ok());
        // A GDZ takes a frame at 0x400 or 0x500 plus its address for a motion command, so it has to
        // be ruled out first. There 0 and 255 stand for all, and the likeliest is asked.
        let behind_offset = (0x400..0x600)
            .contains(&id)
            .then(|| gdz::Address::new(id as u8).unwrap_or(gdz::Address::DEFAULT));
        let (address, plain) =
            (own.or(behind_offset), own.filter(|_| profile.family == Family::Gdz));
        let all = [
            address.map(|address| Self::Gdz(Addressing::Offset, address)),
            Some(Self::Gim(id)),
            plain.map(|address| Self::Gdz(Addressing::Plain, address)),
        ];
        all.into_iter().flatten()
    }

    pub fn frame(self) -> Option<CanFrame> {
        match self {
            Self::Gdz(addressing, to) => gdz::can::encode(addressing, to, gdz::Request::Version),
            Self::Gim(id) => CanFrame::standard(id, &gim::Request::PROBE.payload()),
        }
    }
}

pub(crate) enum Verdict {
    Silent,
    /// Only this is left to ask.
    Ask(Greeting),
    Found(Profile),
    /// Something is there that no greeting may disturb, or that has answered one strangely.
    Unknown,
    Unusable(Unusable),
}

#[derive(Default)]
pub(crate) struct Census {
    frames: Vec<CanFrame>,
    greetings: Vec<Greeting>,
}

fn gdz_address(frame: CanFrame) -> Option<Address> {
    let (address, command, _) = gdz::can::decode_reply(frame)?;
    matches!(command, 0xA0 | 0xAE).then_some(address.get().into())
}

/// A GDZ's report and another host's request to a GIM can bear the ID of a heartbeat. Both start with
/// a command of 0x81 or more, which as error bits are next to impossible.
fn heartbeat_node(frame: CanFrame) -> Option<Address> {
    let (node, odrive::Reply::Heartbeat(heartbeat)) = odrive::Reply::decode(frame)? else {
        return None;
    };
    (heartbeat.errors as u8 <= 0x80).then_some(node.get().into())
}

impl Census {
    pub fn note_greeting(&mut self, greeting: Greeting) {
        self.greetings.push(greeting);
    }

    pub fn take(&mut self, frame: CanFrame) {
        let is_alike =
            |kept: &&CanFrame| (kept.id(), kept.length()) == (frame.id(), frame.length());
        // The answer to a greeting may follow other frames of its ID.
        let has_room = self.frames.iter().filter(is_alike).count() < FRAMES_PER_ID;
        if (has_room || !self.greetings.is_empty()) && self.frames.len() < FRAMES_KEPT {
            self.frames.push(frame);
        }
    }

    fn greeted_id(&self) -> Option<Address> {
        self.greetings
            .iter()
            .find_map(|it| if let Greeting::Gim(id) = it { Some(*id) } else { None })
    }

    /// Those whose heartbeat has come twice.
    fn nodes(&self) -> BTreeSet<Address> {
        let mut once = BTreeSet::new();
        let beats = self.frames.iter().filter_map(|frame| heartbeat_node(*frame));
        beats.filter(|node| !once.insert(*node)).collect()
    }

    fn protocol_of(&self, frame: CanFrame, nodes: &BTreeSet<Address>) -> Protocol {
        // A node tells its version only when asked. Unasked, that ID is a GIM's reply to node 0.
        let is_of_node = odrive::Reply::decode(frame).is_some_and(|(node, reply)| match reply {
            odrive::Reply::Version(_) => false,
            odrive::Reply::Heartbeat(_) if heartbeat_node(frame).is_none() => false,
            _ => nodes.contains(&node.get().into()),
        });
        let (greeted, data) = (self.greeted_id(), frame.data().unwrap_or_default());
        let gim_reply =
            data.try_into().ok().and_then(|reply| gim::Request::PROBE.read_reply(reply));
        let names_id = |id: Address| gim_reply == Some(Ok(gim::Answer::Value(Some(id.into()))));
        match frame.standard_id() {
            None => Protocol::Extended,
            _ if is_of_node => Protocol::Odrive,
            _ if gdz_address(frame).is_some() => Protocol::Gdz,
            _ if greeted.is_some_and(names_id) => Protocol::Gim,
            _ if gim_reply.is_none() && data.len() >= 6 && greeted == Some(data[0].into()) => {
                Protocol::Mit
            }
            _ => Protocol::Unknown,
        }
    }

    pub fn verdict(&self, profile: Profile) -> Verdict {
        let nodes = self.nodes();
        let spoken = self.frames.iter().map(|frame| self.protocol_of(*frame, &nodes));
        let protocols = Vec::from_iter(BTreeSet::from_iter(spoken));
        let found = |family, ids: BTreeSet<Address>| {
            let id = profile.id.filter(|id| ids.contains(id)).or(ids.first().copied());
            profile.with_device(Found { family, id })
        };
        match protocols[..] {
            [] => Verdict::Silent,
            [Protocol::Odrive] => Verdict::Found(found(Family::Odrive, nodes)),
            [Protocol::Gdz] => {
                let heard = self.frames.iter().filter_map(|frame| gdz_address(*frame));
                self.confirm_gdz(found(Family::Gdz, heard.collect()))
            }
            // A GIM shares its bus with whatever keeps off its ID, and makes sure of that itself.
            [Protocol::Gim] | [Protocol::Gim, Protocol::Extended | Protocol::Unknown, ..] => {
                Verdict::Found(found(Family::Gim, self.greeted_id().into_iter().collect()))
            }
            [Protocol::Mit, ..] => Verdict::Unusable(Unusable::Mit),
            [Protocol::Extended | Protocol::Unknown, ..] => Verdict::Unknown,
            [first, second, ..] => Verdict::Unusable(Unusable::Mixed(first, second)),
        }
    }

    /// A GDZ's replies bear its address, and would be commands to a GIM with that ID.
    fn confirm_gdz(&self, found: Profile) -> Verdict {
        let confirmation = Greeting::Gim(found.id.unwrap_or_default());
        match self.greetings.last() {
            Some(Greeting::Gdz(Addressing::Plain, _)) => {
                Verdict::Found(Profile { addressing: Addressing::Plain, ..found })
            }
            Some(last) if *last == confirmation => {
                Verdict::Found(Profile { addressing: Addressing::Offset, ..found })
            }
            _ => Verdict::Ask(confirmation),
        }
    }
}
