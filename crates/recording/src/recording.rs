//! A recording in memory, with an index and an overview. Details are decoded when they are wanted.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;
use std::time::Duration;

use motorbench_link::gim::Register;
use motorbench_link::{Address, Fault, Heard, Instant, Notice, PortId};
use strum::{EnumCount, VariantArray};

use crate::findings::Findings;
use crate::format::{self, Chunk, GAP_MARK, HEADER};
use crate::player::Player;
use crate::{Corrections, FileError, Filter, History, Moment, Note, PortNote, Row, Said, Span};

/// A live recording keeps between half of this and all of it.
const LIVE_BYTES: usize = 32 << 20;
const MARKS_KEPT: usize = 20_000;
const GAPS_KEPT: usize = 100;
/// Decoding starts this much earlier, to learn what replies alone do not say.
const RUN_UP: Duration = Duration::from_secs(3);

struct Entry {
    bytes: Range<usize>,
    start: Instant,
    wall_ms: f64,
    is_keyframe: bool,
    follows_gap: bool,
    /// How many rows precede it, under each [`Filter`].
    rows_before: [u64; Filter::COUNT],
}

/// An event or a setpoint.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub at: Instant,
    pub port: PortId,
    pub note: Note,
}

impl Mark {
    pub fn raised_fault(&self) -> Option<&Fault> {
        if let Note::Event { notice: Notice::FaultRaised(fault), .. } = &self.note {
            Some(fault)
        } else {
            None
        }
    }
}

/// Bytes that could not be read, or none where a live view missed some.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    pub bytes: usize,
    /// `None` at the start of the file, and at its end.
    pub after: Option<Instant>,
    pub before: Option<Instant>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PortLog {
    /// From 1, in the order of appearance.
    pub number: usize,
    /// The latest.
    pub note: PortNote,
    pub registers: BTreeMap<(Address, Register), f64>,
}

pub struct Recording {
    bytes: Vec<u8>,
    /// How far they have been indexed.
    cursor: usize,
    chunks: Vec<Entry>,
    player: Player,
    rows: [u64; Filter::COUNT],
    pub whole: History,
    /// Only on a live recording.
    pub recent: Option<History>,
    pub marks: VecDeque<Mark>,
    pub findings: Findings,
    pub ports: BTreeMap<u32, PortLog>,
    pub gaps: Vec<Gap>,
    /// Of everything that was ever on it.
    pub span: Option<Span>,
    pub last_reading_at: Option<Instant>,
    /// Its oldest chunks have been dropped.
    pub is_trimmed: bool,
}

impl Recording {
    fn new(bytes: Vec<u8>, corrections: BTreeMap<u32, Corrections>) -> Self {
        Self {
            bytes,
            cursor: HEADER.len(),
            chunks: Vec::new(),
            player: Player::new(corrections),
            rows: Default::default(),
            whole: History::whole(),
            recent: None,
            marks: VecDeque::new(),
            findings: Findings::default(),
            ports: BTreeMap::new(),
            gaps: Vec::new(),
            span: None,
            last_reading_at: None,
            is_trimmed: false,
        }
    }

    pub fn live() -> Self {
        Self { recent: Some(History::recent()), ..Self::new(HEADER.into(), BTreeMap::new()) }
    }

    /// Nothing is known of the file until [`advance`](Self::advance) has gone through it.
    pub fn open(file: Vec<u8>) -> Result<Self, FileError> {
        format::check_header(&file)?;
        Ok(Self::new(file, BTreeMap::new()))
    }

    /// Starts over with other settings for one port.
    pub fn correct(&mut self, port: PortId, edit: impl FnOnce(&mut Corrections)) {
        let mut corrections = std::mem::take(&mut self.player.corrections);
        edit(corrections.entry(port.0).or_default());
        *self = Self {
            recent: self.recent.as_ref().map(|_| History::recent()),
            is_trimmed: self.is_trimmed,
            ..Self::new(std::mem::take(&mut self.bytes), corrections)
        };
    }

    pub fn file(&self) -> &[u8] {
        &self.bytes
    }

    /// A whole recording of at most `limit` bytes, without its oldest chunks if need be.
    pub fn tail(&self, limit: usize) -> [&[u8]; 2] {
        let fits = |entry: &&Entry| self.bytes.len() - entry.bytes.start <= limit;
        let first = self.chunks.iter().filter(|entry| entry.is_keyframe).find(fits);
        let start = first
            .filter(|_| self.bytes.len() > limit)
            .map_or(HEADER.len(), |entry| entry.bytes.start);
        [HEADER, self.bytes.get(start..).unwrap_or_default()]
    }

    /// The chunks of the last `length` of time, from a keyframe on.
    pub fn latest_chunks(&self, length: Duration) -> impl Iterator<Item = &[u8]> {
        let end = self.span.unwrap_or_default().to;
        let is_first = move |entry: &Entry| entry.is_keyframe && end.since(entry.start) <= length;
        let chunks = self.chunks.iter().skip_while(move |entry| !is_first(entry));
        chunks.map(|entry| &self.bytes[entry.bytes.clone()])
    }

    pub fn append(&mut self, chunk: &[u8]) {
        if self.bytes.len() + chunk.len() > LIVE_BYTES {
            self.trim();
        }
        // Doubling would go past the limit.
        if self.bytes.capacity() < self.bytes.len() + chunk.len() {
            let wanted = (2 * self.bytes.len()).min(LIVE_BYTES).max(self.bytes.len() + chunk.len());
            self.bytes.reserve_exact(wanted - self.bytes.len());
        }
        self.bytes.extend(chunk);
        while self.advance() {}
    }

    fn trim(&mut self) {
        let is_late = |entry: &Entry| entry.bytes.start > LIVE_BYTES / 2;
        let keyframe = self.chunks.iter().position(|entry| is_late(entry) && entry.is_keyframe);
        // What a live view is sent need not have any.
        let first = keyframe.or_else(|| self.chunks.iter().position(is_late));
        let Some(first) = first else { return };
        let dropped = self.bytes.drain(HEADER.len()..self.chunks[first].bytes.start).len();
        self.chunks.drain(..first);
        for entry in &mut self.chunks {
            entry.bytes = entry.bytes.start - dropped..entry.bytes.end - dropped;
        }
        (self.cursor, self.is_trimmed) = (self.cursor - dropped, true);
    }

    /// The share of the bytes that has been gone through.
    pub fn progress(&self) -> f64 {
        self.cursor as f64 / self.bytes.len() as f64
    }

    /// Takes in one more chunk, or skips some damage. Returns `false` at the end.
    pub fn advance(&mut self) -> bool {
        if self.cursor >= self.bytes.len() {
            return false;
        }
        let last_start = self.chunks.last().map(|entry| entry.start);
        let found = format::chunk_at(&self.bytes, self.cursor);
        match found.filter(|place| Some(Chunk(&self.bytes[place.clone()]).start()) >= last_start) {
            Some(place) => self.take_chunk(place),
            None => self.skip_damage(),
        }
        true
    }

    fn skip_damage(&mut self) {
        let next = format::next_start(&self.bytes, self.cursor);
        let skipped = &self.bytes[std::mem::replace(&mut self.cursor, next)..next];
        let bytes = if skipped == GAP_MARK { 0 } else { skipped.len() };
        let is_full = self.gaps.len() >= GAPS_KEPT;
        match self.gaps.last_mut().filter(|gap| gap.before.is_none() || is_full) {
            Some(gap) => (gap.bytes, gap.before) = (gap.bytes + bytes, None),
            None => {
                self.gaps.push(Gap { bytes, after: self.span.map(|span| span.to), before: None })
            }
        }
    }

    fn take_chunk(&mut self, place: Range<usize>) {
        let chunk = Chunk(&self.bytes[place.clone()]);
        let start = chunk.start();
        let follows_gap = self
            .gaps
            .last_mut()
            .is_some_and(|gap| gap.before.is_none() && gap.before.replace(start).is_none());
        if follows_gap {
            self.player.forget();
            self.findings.interrupt();
            self.ports.keys().for_each(|port| self.whole.interrupt(PortId(*port), None));
        }
        self.cursor = place.end;
        let (wall_ms, is_keyframe) = (chunk.wall_ms(), chunk.is_keyframe());
        self.chunks.push(Entry {
            bytes: place,
            start,
            wall_ms,
            is_keyframe,
            follows_gap,
            rows_before: self.rows,
        });
        let span = self.span.get_or_insert(Span { from: start, to: start });
        self.player.play(chunk, &mut |moment| {
            for history in [Some(&mut self.whole), self.recent.as_mut()].into_iter().flatten() {
                trace(history, &moment);
            }
            self.findings.take(&moment);
            match moment {
                Moment::Row(row, _) => {
                    span.to = span.to.max(row.at);
                    for (count, filter) in self.rows.iter_mut().zip(Filter::VARIANTS) {
                        *count += u64::from(filter.passes(&row));
                    }
                    match row.said {
                        Said::Reply(Some(Heard::Readings { .. })) => {
                            self.last_reading_at = Some(row.at)
                        }
                        Said::Reply(Some(Heard::Register {
                            address,
                            register,
                            value: Some(value),
                        })) => {
                            self.ports
                                .entry(row.port.0)
                                .or_default()
                                .registers
                                .insert((address, register), value);
                        }
                        _ => {}
                    }
                }
                Moment::Note(_, port, Note::Port(note)) => {
                    let number = self.ports.len() + 1;
                    self.ports
                        .entry(port.0)
                        .or_insert_with(|| PortLog { number, ..PortLog::default() })
                        .note = *note;
                }
                Moment::Note(_, port, Note::Registers { address, values }) => {
                    if let Some(log) = self.ports.get_mut(&port.0) {
                        let placed = |(register, value)| ((address, register), value);
                        log.registers.extend(values.into_iter().map(placed));
                    }
                }
                Moment::Note(at, port, note) => {
                    span.to = span.to.max(at);
                    keep(&mut self.marks, Mark { at, port, note });
                }
            }
        });
    }

    /// The part of [`span`](Self::span) whose bytes are still there.
    pub fn kept_span(&self) -> Option<Span> {
        Some(Span { from: self.chunks.first()?.start, to: self.span?.to })
    }

    pub fn wall_ms(&self, at: Instant) -> f64 {
        let entry = self.chunks.get(self.chunk_at(at));
        entry.map_or(0.0, |entry| {
            entry.wall_ms
                + (at.since(entry.start).as_secs_f64() - entry.start.since(at).as_secs_f64())
                    * 1000.0
        })
    }

    fn chunk_at(&self, at: Instant) -> usize {
        self.chunks.partition_point(|entry| entry.start <= at).saturating_sub(1)
    }

    /// Tells what is in these chunks. The notes on ports are also told for the run-up.
    fn play(&self, chunks: Range<usize>, tell: &mut dyn FnMut(Moment)) {
        let Some(first) = self.chunks.get(chunks.start) else { return };
        let early = |entry: &Entry| entry.is_keyframe && first.start.since(entry.start) >= RUN_UP;
        let run_up = self.chunks[..chunks.start].iter().rposition(early).unwrap_or(0);
        let mut player = Player::new(self.player.corrections.clone());
        for (index, entry) in self.chunks.iter().enumerate().take(chunks.end).skip(run_up) {
            if entry.follows_gap {
                player.forget();
            }
            player.play(Chunk(&self.bytes[entry.bytes.clone()]), &mut |moment| {
                if index >= chunks.start || matches!(moment, Moment::Note(_, _, Note::Port(_))) {
                    tell(moment);
                }
            });
        }
    }

    /// Tells what happened in `span`, after the notes that say how the ports were set before it.
    pub fn replay(&self, span: Span, tell: &mut dyn FnMut(Moment)) {
        self.play(self.chunk_at(span.from)..self.chunk_at(span.to) + 1, &mut |moment| {
            let is_wanted = match &moment {
                Moment::Note(at, _, Note::Port(_)) => *at <= span.to,
                Moment::Note(at, ..) | Moment::Row(Row { at, .. }, _) => span.contains(*at),
            };
            if is_wanted {
                tell(moment);
            }
        });
    }

    /// How many bytes decoding `span` would go through.
    pub fn size_of(&self, span: Span) -> usize {
        let place = |at| self.chunks.get(self.chunk_at(at)).map_or(0, |entry| entry.bytes.start);
        place(span.to).saturating_sub(place(span.from))
    }

    /// The readings in `span`, as finely as they can be kept.
    pub fn detail(&self, span: Span) -> History {
        let mut history = History::whole();
        self.replay(span, &mut |moment| trace(&mut history, &moment));
        history
    }

    /// The numbers of the rows that are still there.
    pub fn row_numbers(&self, filter: Filter) -> Range<u64> {
        self.chunks.first().map_or(0, |entry| entry.rows_before[filter as usize])
            ..self.rows[filter as usize]
    }

    pub fn row_number_at(&self, filter: Filter, at: Instant) -> u64 {
        self.chunks.get(self.chunk_at(at)).map_or(0, |entry| entry.rows_before[filter as usize])
    }

    pub fn rows(&self, filter: Filter, numbers: Range<u64>) -> Vec<Row> {
        let before = |index: usize| {
            self.chunks.get(index).map_or(u64::MAX, |entry| entry.rows_before[filter as usize])
        };
        let holding = |number: u64| {
            self.chunks
                .partition_point(|entry| entry.rows_before[filter as usize] <= number)
                .saturating_sub(1)
        };
        let (mut rows, mut next) = (Vec::new(), numbers.start);
        // Under a filter the rows may lie hours apart, so each stretch is decoded by itself.
        while next < numbers.end.min(self.rows[filter as usize]) {
            let first = holding(next);
            let last = (first..=holding(numbers.end - 1)).take(20).last().unwrap_or(first);
            let mut number = before(first);
            self.play(first..last + 1, &mut |moment| match moment {
                Moment::Row(row, _) if filter.passes(&row) => {
                    rows.extend((next..numbers.end).contains(&number).then_some(row));
                    number += 1;
                }
                _ => {}
            });
            next = before(last + 1);
        }
        rows
    }
}

fn trace(history: &mut History, moment: &Moment) {
    match moment {
        Moment::Row(
            Row {
                at, port, said: Said::Reply(Some(Heard::Readings { address, values, .. })), ..
            },
            expires,
        ) => history.push(*port, *address, Span { from: *at, to: *expires }, values),
        Moment::Note(
            _,
            port,
            Note::Event { address, notice: Notice::FellSilent | Notice::PortLost },
        ) => history.interrupt(*port, *address),
        _ => {}
    }
}

/// When there are too many, a tenth goes: setpoints before events, and the oldest first.
fn keep(marks: &mut VecDeque<Mark>, mark: Mark) {
    if marks.len() >= MARKS_KEPT {
        let mut excess = MARKS_KEPT / 10;
        marks.retain(|mark| {
            let goes = excess > 0 && matches!(mark.note, Note::Setpoint { .. });
            excess -= usize::from(goes);
            !goes
        });
        marks.drain(..excess);
    }
    marks.push_back(mark);
}
