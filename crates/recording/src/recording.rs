//! A recording in memory, with an index and an overview. Details are decoded when they are wanted.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;
use std::time::Duration;

use motorbench_link::{Address, Fault, Heard, Instant, Notice, PortId, Register};
use strum::{EnumCount, VariantArray};

use crate::findings::Findings;
use crate::format::{self, Chunk, GAP_MARK, HEADER, LONGEST_PAUSE, Piece};
use crate::{
    Corrections, FileError, Filter, Gap, History, Moment, Note, Player, PortNote, Remarks, Row,
    Said, Span,
};

/// A live recording keeps between half of this and all of it.
const LIVE_BYTES: usize = 32 << 20;
const MARKS_KEPT: usize = 20_000;
const GAPS_KEPT: usize = 100;
/// A port is noted every second, so one without a note for this long is no longer connected.
const NOTE_LIFE: Duration = Duration::from_secs(3);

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

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PortLog {
    /// What the page called it, or else its place in the order of appearance.
    pub number: usize,
    /// A later connection has got the same number.
    pub is_superseded: bool,
    /// The latest.
    pub note: PortNote,
    pub registers: BTreeMap<(Address, Register), f64>,
}

/// What a live recording has let go of.
#[derive(Clone, Copy, Default)]
struct Dropped {
    chunks: usize,
    bytes: u64,
}

pub struct Recording {
    bytes: Vec<u8>,
    /// Where the header and the remarks end.
    body_start: usize,
    /// How far the bytes have been indexed.
    cursor: usize,
    chunks: Vec<Entry>,
    dropped: Dropped,
    player: Player,
    rows: [u64; Filter::COUNT],
    /// Change its corrections with [`correct`](Self::correct).
    pub remarks: Remarks,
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
}

impl Recording {
    fn new(bytes: Vec<u8>, body_start: usize, remarks: Remarks) -> Self {
        Self {
            bytes,
            body_start,
            cursor: body_start,
            chunks: Vec::new(),
            dropped: Dropped::default(),
            player: Player::new(remarks.corrections.clone()),
            rows: Default::default(),
            remarks,
            whole: History::whole(),
            recent: None,
            marks: VecDeque::new(),
            findings: Findings::default(),
            ports: BTreeMap::new(),
            gaps: Vec::new(),
            span: None,
            last_reading_at: None,
        }
    }

    pub fn live() -> Self {
        Self::live_with(Remarks::default())
    }

    pub fn live_with(remarks: Remarks) -> Self {
        let empty = Self::new(HEADER.into(), HEADER.len(), remarks);
        Self { recent: Some(History::recent()), ..empty }
    }

    /// Only its remarks are known until [`advance`](Self::advance) has gone through the file.
    pub fn open(file: Vec<u8>) -> Result<Self, FileError> {
        let after_header = format::check_header(&file)?;
        let (remarks, start) =
            Remarks::of_file(&file).unwrap_or((Remarks::default(), after_header));
        Ok(Self::new(file, start, remarks))
    }

    /// Starts over with other settings for one port. What it has dropped is then unknown to it.
    pub fn correct(&mut self, port: PortId, edit: impl FnOnce(&mut Corrections)) {
        let mut remarks = std::mem::take(&mut self.remarks);
        edit(remarks.corrections.entry(port.0).or_default());
        *self = Self {
            recent: self.recent.as_ref().map(|_| History::recent()),
            ..Self::new(std::mem::take(&mut self.bytes), self.body_start, remarks)
        };
    }

    /// As it was opened, or as far as it has been kept.
    pub fn file(&self) -> &[u8] {
        &self.bytes
    }

    /// Names its devices, for a list of recordings.
    pub fn title(&self) -> String {
        crate::note::title(self.ports.values().map(|log| &log.note))
    }

    /// In bytes, of everything that was ever on it.
    pub fn size(&self) -> u64 {
        self.dropped.bytes + self.bytes.len() as u64
    }

    /// Whether its oldest chunks have been dropped.
    pub fn is_trimmed(&self) -> bool {
        self.dropped.chunks > 0
    }

    /// The numbers of the chunks that are still there.
    pub fn kept_chunks(&self) -> Range<usize> {
        self.dropped.chunks..self.dropped.chunks + self.chunks.len()
    }

    /// The chunk with this number, after the gap before it and before a gap at the very end.
    pub fn pieces_at(&self, number: usize) -> impl Iterator<Item = Piece<'_>> {
        let entry = number.checked_sub(self.dropped.chunks).and_then(|at| self.chunks.get(at));
        let is_cut_off = number + 1 == self.kept_chunks().end
            && self.gaps.last().is_some_and(|gap| gap.before.is_none());
        let pieces = entry.map(|entry| {
            let chunk = Piece::Chunk(Chunk(&self.bytes[entry.bytes.clone()]));
            [entry.follows_gap.then_some(Piece::Gap), Some(chunk), is_cut_off.then_some(Piece::Gap)]
        });
        pieces.into_iter().flatten().flatten()
    }

    /// All that is still there.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        self.kept_chunks().flat_map(|number| self.pieces_at(number))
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
        let dropped = self.bytes.drain(self.body_start..self.chunks[first].bytes.start).len();
        self.chunks.drain(..first);
        for entry in &mut self.chunks {
            entry.bytes = entry.bytes.start - dropped..entry.bytes.end - dropped;
        }
        self.cursor -= dropped;
        self.dropped.chunks += first;
        self.dropped.bytes += dropped as u64;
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
        let is_marked = skipped.chunks(GAP_MARK.len()).all(|mark| mark == GAP_MARK);
        let bytes = if is_marked { 0 } else { skipped.len() };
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
        let paused_at = self.chunks.last().map(|last| last.start).filter(|_| !follows_gap);
        if paused_at.is_some_and(|at| start.since(at) > LONGEST_PAUSE)
            && self.gaps.len() < GAPS_KEPT
        {
            self.gaps.push(Gap { bytes: 0, after: paused_at, before: Some(start) });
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
        span.to = span.to.max(start);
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
                        Said::Reply(Some(Heard::Registers { address, values })) => {
                            let placed = |(register, value): (Register, Option<f64>)| {
                                Some(((address, register), value?))
                            };
                            let log = self.ports.entry(row.port.0).or_default();
                            log.registers.extend(values.into_iter().filter_map(placed));
                        }
                        _ => {}
                    }
                }
                Moment::Note(_, port, Note::Port(note)) => log_port(&mut self.ports, port, *note),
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
        let early =
            |entry: &Entry| entry.is_keyframe && first.start.since(entry.start) >= Player::RUN_UP;
        let run_up = self.chunks[..chunks.start].iter().rposition(early).unwrap_or(0);
        let mut player = Player::new(self.remarks.corrections.clone());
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

    /// Whether a note on a port still describes it at the time `at`. A keyframe notes every
    /// connected port, so it ends all notes before it.
    pub fn note_holds(&self, noted_at: Instant, at: Instant) -> bool {
        let begun = &self.chunks[..self.chunks.partition_point(|entry| entry.start <= at)];
        let mut later = begun.iter().rev().take_while(|entry| entry.start > noted_at);
        at.since(noted_at) <= NOTE_LIFE && !later.any(|entry| entry.is_keyframe)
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

fn log_port(ports: &mut BTreeMap<u32, PortLog>, port: PortId, note: PortNote) {
    if !ports.contains_key(&port.0) {
        let number = note.number.unwrap_or(ports.len() + 1);
        ports.values_mut().for_each(|earlier| earlier.is_superseded |= earlier.number == number);
        ports.insert(port.0, PortLog { number, ..PortLog::default() });
    }
    ports.entry(port.0).or_default().note = note;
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
