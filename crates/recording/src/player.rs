//! Decodes chunks, one after another.

use std::collections::BTreeMap;
use std::time::Duration;

use motorbench_link::{Asked, Circumstances, Heard, Instant, Notice, Observer, PortId};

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
    pub bytes: Vec<u8>,
    pub said: Said,
}

pub enum Moment {
    /// With the time until which its readings are fresh.
    Row(Row, Instant),
    Note(Instant, PortId, Note),
}

#[derive(Default)]
struct Port {
    /// `None` until the device is known.
    listener: Option<(Box<dyn Observer>, Circumstances)>,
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
                        settings.correct(
                            self.corrections.get(&record.port.0).copied().unwrap_or_default(),
                        );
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
        self.listener = note.circumstances().map(|known| {
            let kept = earlier.filter(|(_, old)| {
                (old.profile.family, old.profile.via) == (known.profile.family, known.profile.via)
            });
            let mut observer =
                kept.map_or_else(|| known.profile.observer(), |(observer, _)| observer);
            observer.handle_states(&note.controllers);
            (observer, known)
        });
    }

    /// No reply outlasts its port. An observer that still awaited one would take each later reply
    /// for the late answer to the request before it.
    fn forget_requests(&mut self) {
        if let Some((observer, known)) = &mut self.listener {
            *observer = known.profile.observer();
        }
    }

    fn take_sent(&mut self, record: Record, tell: &mut dyn FnMut(Moment)) {
        let Record { at, port, bytes, .. } = record;
        let heard = self.listener.as_mut().and_then(|(observer, known)| observer.finish(at, known));
        if heard.is_some() || self.pending.is_some() {
            self.end_row(record, heard, tell);
        }
        let asked = self
            .listener
            .as_mut()
            .map_or(Asked::Other, |(observer, _)| observer.handle_sent(at, bytes));
        tell(Moment::Row(Row { at, port, bytes: bytes.into(), said: Said::Request(asked) }, at));
    }

    fn take_received(&mut self, record: Record, tell: &mut dyn FnMut(Moment)) {
        let (_, pending) = self.pending.get_or_insert_with(|| (record.at, Vec::new()));
        pending.extend(&record.bytes[..record.bytes.len().min(LONGEST_ROW - pending.len())]);
        let heard = self
            .listener
            .as_mut()
            .and_then(|(observer, known)| observer.handle_received(record.at, record.bytes, known));
        if heard.is_some() {
            self.end_row(record, heard, tell);
        }
    }

    fn end_row(&mut self, record: Record, heard: Option<Heard>, tell: &mut dyn FnMut(Moment)) {
        let (began, bytes) = self.pending.take().unwrap_or((record.at, Vec::new()));
        let at = if heard.is_some() { record.at } else { began };
        let expires =
            self.listener.as_ref().map_or(at, |(_, known)| at + known.profile.freshness());
        tell(Moment::Row(Row { at, port: record.port, bytes, said: Said::Reply(heard) }, expires));
    }
}
