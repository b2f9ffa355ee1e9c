//! The bytes of a recording. `docs/developers/file-formats.md` describes them.

use std::ops::Range;
use std::time::Duration;

use crc::{CRC_32_ISO_HDLC, Crc, Table};
use motorbench_link::{Instant, PortId};
use strum::FromRepr;

static CRC: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_32_ISO_HDLC);
const NAME: &str = "MOTORBENCH-RECORDING ";
pub const HEADER: &[u8] = b"MOTORBENCH-RECORDING 1\n";
pub const LARGEST_FILE: usize = 256 << 20;
/// A longer recording goes on in a new file, so that each can be opened.
pub const LARGEST_PART: usize = 200 << 20;
const MAGIC: &[u8] = b"MBRC";
/// Stands where chunks are missing.
pub const GAP_MARK: &[u8] = b"GAP\n";
/// Chunks that start further apart have a time between them in which the computer slept or stalled.
pub const LONGEST_PAUSE: Duration = Duration::from_secs(5);
/// Magic, length and checksum.
const PREFIX: usize = 12;
/// Start, time of day and flags.
const STAMP: usize = 17;
/// A damaged length must not make every false start cost a long checksum.
pub const LARGEST_CHUNK: usize = 1 << 20;
/// Years of uptime. A later start is damage, and would overflow sums of times.
const LATEST_START: u64 = 1 << 50;

/// Why a file cannot be opened as a recording.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the recording cannot be opened: {self:?}")]
pub enum FileError {
    Unreadable,
    TooLarge,
    /// It is some other kind of file.
    Foreign,
    /// It has this format version.
    Newer(String),
    /// It has no intact chunk.
    Empty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr)]
#[repr(u8)]
pub enum Kind {
    Sent = 1,
    Received = 2,
    Note = 3,
    Remarks = 4,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Record<'a> {
    pub at: Instant,
    pub port: PortId,
    pub kind: Kind,
    pub bytes: &'a [u8],
}

/// Checks the first line, and returns where the chunks start.
pub fn check_header(file: &[u8]) -> Result<usize, FileError> {
    let rest = file.strip_prefix(NAME.as_bytes()).ok_or(FileError::Foreign)?;
    match String::from_utf8_lossy(&rest[..rest.len().min(8)]).lines().next() {
        Some("1") => Ok(HEADER.len()),
        version => Err(FileError::Newer(version.unwrap_or_default().into())),
    }
}

pub struct ChunkWriter {
    start: Instant,
    bytes: Vec<u8>,
}

impl ChunkWriter {
    /// `is_keyframe` promises that it begins with a note on every port.
    pub fn new(start: Instant, wall_ms: u64, is_keyframe: bool) -> Self {
        let micros = start.since(Instant::ORIGIN).as_micros() as u64;
        let parts =
            [MAGIC, &[0; 8], &micros.to_le_bytes(), &wall_ms.to_le_bytes(), &[is_keyframe.into()]];
        Self { start, bytes: parts.concat() }
    }

    pub fn start(&self) -> Instant {
        self.start
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    pub fn push(&mut self, record: Record) {
        self.bytes.push(record.kind as u8);
        let delay = record.at.since(self.start).as_micros() as u32;
        for mut number in [record.port.0, delay, record.bytes.len() as u32] {
            while number > 0x7F {
                self.bytes.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.bytes.push(number as u8);
        }
        self.bytes.extend(record.bytes);
    }

    pub fn seal(mut self) -> Vec<u8> {
        let (prefix, body) = self.bytes.split_at_mut(PREFIX);
        prefix[4..8].copy_from_slice(&(body.len() as u32).to_le_bytes());
        prefix[8..].copy_from_slice(&CRC.checksum(body).to_le_bytes());
        self.bytes
    }
}

/// The place of the intact chunk that starts at `at`, if one does.
pub fn chunk_at(file: &[u8], at: usize) -> Option<Range<usize>> {
    let (prefix, rest) = file.get(at..)?.strip_prefix(MAGIC)?.split_first_chunk::<8>()?;
    let [length, checksum] =
        [0, 4].map(|at| u32::from_le_bytes([0, 1, 2, 3].map(|byte| prefix[at + byte])));
    let body =
        rest.get(..length as usize).filter(|body| (STAMP..=LARGEST_CHUNK).contains(&body.len()))?;
    let is_sane = u64::from_le_bytes(*body.first_chunk()?) < LATEST_START;
    (is_sane && CRC.checksum(body) == checksum).then_some(at..at + PREFIX + body.len())
}

/// Where a chunk might start next, after `at`. It looks no further than one chunk's size.
pub fn next_start(file: &[u8], at: usize) -> usize {
    let end = file.len().min(at + LARGEST_CHUNK);
    (at + 1..end).find(|start| file[*start..].starts_with(MAGIC)).unwrap_or(end)
}

/// What a recording is a row of, after its header.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Chunk(Chunk<'a>),
    Gap,
}

impl<'a> Piece<'a> {
    pub fn chunk(self) -> Option<Chunk<'a>> {
        if let Self::Chunk(chunk) = self { Some(chunk) } else { None }
    }

    pub fn bytes(self) -> &'a [u8] {
        match self {
            Self::Chunk(chunk) => chunk.0,
            Self::Gap => GAP_MARK,
        }
    }
}

/// `bytes` have no header. Whatever is no intact chunk counts as a gap.
pub fn pieces(bytes: &[u8]) -> impl Iterator<Item = Piece<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = Some(at).filter(|start| *start < bytes.len())?;
        let place = chunk_at(bytes, start);
        at = place.as_ref().map_or_else(|| next_start(bytes, start), |place| place.end);
        Some(place.map_or(Piece::Gap, |place| Piece::Chunk(Chunk(&bytes[place]))))
    })
}

/// A chunk that [`chunk_at`] has found.
#[derive(Clone, Copy)]
pub struct Chunk<'a>(pub &'a [u8]);

impl<'a> Chunk<'a> {
    fn number(self, at: usize) -> u64 {
        self.0[at..].first_chunk().copied().map_or(0, u64::from_le_bytes)
    }

    pub fn start(self) -> Instant {
        Instant::ORIGIN + Duration::from_micros(self.number(PREFIX))
    }

    /// The time of day at its start, in ms since 1970.
    pub fn wall_ms(self) -> f64 {
        self.number(PREFIX + 8) as f64
    }

    pub fn is_keyframe(self) -> bool {
        self.0[PREFIX + 16] & 1 == 1
    }

    /// Records of a kind that a later release has added are skipped.
    pub fn records(self) -> impl Iterator<Item = Record<'a>> {
        let (start, mut rest) = (self.start(), &self.0[PREFIX + STAMP..]);
        let raw = std::iter::from_fn(move || {
            let kind = *rest.split_off_first()?;
            let (port, delay, length) =
                (varint(&mut rest)?, varint(&mut rest)?, varint(&mut rest)?);
            Some((kind, port, delay, rest.split_off(..length as usize)?))
        });
        raw.filter_map(move |(kind, port, delay, bytes)| {
            let kind = Kind::from_repr(kind)?;
            Some(Record {
                at: start + Duration::from_micros(delay.into()),
                port: PortId(port),
                kind,
                bytes,
            })
        })
    }
}

fn varint(bytes: &mut &[u8]) -> Option<u32> {
    let mut number = 0;
    for shift in [0, 7, 14, 21, 28] {
        let byte = *bytes.split_off_first()?;
        number |= u32::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}
