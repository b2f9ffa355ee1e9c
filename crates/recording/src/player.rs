//! Decodes chunks, one after another.

use std::collections::BTreeMap;
use std::time::Duration;

use motorbench_link::{
    Asked, Circumstances, Family, Heard, Instant, Notice, Observer, PortId, Profile,
};

use crate::format::{Chunk, Kind, Record};
use crate::{Corrections, Note, PortNote};

/// Of a flood, this much is shown in one row.
const LONGEST_ROW: usize = 512;

#[derive(Clone, Debug, PartialEq)]
pub enum Said {
    Request(Asked),
    /// `None` for bytes that answer nothing.
    Reply(Option<Heard>),
}

/// A frame, or the lack of a reply.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub at: Instant,
    pub port: PortId,
    /// `None` while the device is being detected.
    pub family: Option<Family>,
    pub bytes: Vec<u8>,
    pub said: Said,
}

pub enum Moment {
    /// With the time until which its readings are fresh.
    Row(Row, Instant),
    Note(Instant, PortId, Note),
}

struct Listener {
    observer: Box<dyn Observer>,
    profile: Profile,
    known: Circumstances,
}

#[derive(Default)]
struct Port {
    /// `None` until the device is known.
    listener: Option<Listener>,
    /// What has been received since the last row, and when it began.
    pending: Option<(Instant, Vec<u8>)>,
}

#[derive(Default)]
pub struct Player {
    ports: BTreeMap<u32, Port>,
    corrections: BTreeMap<u32, Corrections>,
}

impl Player {
    /// Decoding has to start at a keyframe this much earlier, to learn what replies alone do not say.
    pub const RUN_UP: Duration = Duration::from_secs(3);

    pub fn new(corrections: BTreeMap<u32, Corrections>) -> Self {
        Self { ports: BTreeMap::new(), corrections }
    }

    /// After a gap, no reply belongs to a request from before it.
    pub fn forget(&mut self) {
        self.ports.clear();
    }

    pub fn play(&mut self, chunk: Chunk, tell: &mut dyn FnMut(Moment)) {
        for record in chunk.records() {
            let port = self.ports.entry(record.port.0).or_default();
            match record.kind {
                Kind::Sent => port.take_sent(record, tell),
                Kind::Received => port.take_received(record, tell),
                Kind::Remarks => {}
                Kind::Note => {
                    // A note from a later release is skipped.
                    let Ok(mut note) = serde_json::from_slice(record.bytes) else { continue };
                    if let Note::Port(settings) = &mut note {
                        self.corrections.get(&record.port.0).inspect(|it| settings.correct(it));
                        port.configure(settings);
                    }
                    if matches!(note, Note::Event { notice: Notice::PortLost, .. }) {
                        port.forget_requests();
                    }
                    tell(Moment::Note(record.at, record.port, note));
                }
            }
        }
    }
}

impl Port {
    fn configure(&mut self, note: &PortNote) {
        let earlier = self.listener.take();
        self.listener = note.profile().map(|profile| {
            let is_alike = |old: &Profile| (old.family, old.via) == (profile.family, profile.via);
            let kept = earlier.filter(|listener| is_alike(&listener.profile));
            let mut observer =
                kept.map_or_else(|| profile.observer(), |listener| listener.observer);
            let known = note.circumstances();
            observer.configure(profile, &known);
            Listener { observer, profile, known }
        });
    }

    /// No reply outlasts its port. An observer that still awaited one would take each later reply
    /// for the late answer to the request before it.
    fn forget_requests(&mut self) {
        if let Some(Listener { observer, profile, known }) = &mut self.listener {
            *observer = profile.observer();
            observer.configure(*profile, known);
        }
    }

    fn family(&self) -> Option<Family> {
        Some(self.listener.as_ref()?.profile.family)
    }

    fn take_sent(&mut self, record: Record, tell: &mut dyn FnMut(Moment)) {
        let Record { at, port, bytes, .. } = record;
        let heard = self.listener.as_mut().and_then(|it| it.observer.finish(at));
        // In a stream, the bytes that wait are the start of a frame that is still coming.
        let is_stream = self.listener.as_ref().is_some_and(|it| it.observer.is_stream());
        if heard.is_some() || (self.pending.is_some() && !is_stream) {
            self.end_row(record, heard, tell);
        }
        let asked =
            self.listener.as_mut().map_or(Asked::Other, |it| it.observer.handle_sent(at, bytes));
        tell(Moment::Row(
            Row {
                at,
                port,
                family: self.family(),
                bytes: bytes.into(),
                said: Said::Request(asked),
            },
            at,
        ));
    }

    fn take_received(&mut self, record: Record, tell: &mut dyn FnMut(Moment)) {
        let mut rest = record.bytes;
        while !rest.is_empty() {
            let heard =
                self.listener.as_mut().and_then(|it| it.observer.handle_received(record.at, rest));
            let taken;
            (taken, rest) = rest.split_at(heard.as_ref().map_or(rest.len(), |(_, count)| *count));
            let (_, pending) = self.pending.get_or_insert_with(|| (record.at, Vec::new()));
            pending.extend(&taken[..taken.len().min(LONGEST_ROW - pending.len())]);
            if let Some((heard, _)) = heard {
                self.end_row(record, Some(heard), tell);
            }
        }
    }

    fn end_row(&mut self, record: Record, heard: Option<Heard>, tell: &mut dyn FnMut(Moment)) {
        let (began, bytes) = self.pending.take().unwrap_or((record.at, Vec::new()));
        let at = if heard.is_some() { record.at } else { began };
        let expires = self.listener.as_ref().map_or(at, |it| at + it.profile.freshness());
        tell(Moment::Row(
            Row { at, port: record.port, family: self.family(), bytes, said: Said::Reply(heard) },
            expires,
        ));
    }
}
