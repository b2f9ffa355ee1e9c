//! What a user has added to a recording afterwards. It travels with every file that is saved of it.

use std::collections::BTreeMap;

use motorbench_link::actuator::GearRatio;
use motorbench_link::slr::{FloatOrder, Sensors};
use motorbench_link::{Address, PortId, VoltageClass};
use serde::{Deserialize, Deserializer, Serialize};

use crate::format::{self, Chunk, ChunkWriter, HEADER, Kind, Piece, Record};
use crate::stored::{self, Storable};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Remarks {
    /// What happened, in the user's words.
    pub note: String,
    /// By the ID of the port.
    pub corrections: BTreeMap<u32, Corrections>,
}

/// Settings that are put right after the fact, for the whole recording.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Corrections {
    #[serde(skip_serializing_if = "Option::is_none", with = "stored")]
    pub voltage_class: Option<VoltageClass>,
    #[serde(skip_serializing_if = "Option::is_none", with = "stored")]
    pub sensors: Option<Sensors>,
    /// `Some(None)` has the order worked out from the data. JSON has `null` for that.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(serialize_with = "stored::serialize", deserialize_with = "present")]
    pub float_order: Option<Option<FloatOrder>>,
    #[serde(skip_serializing_if = "Vec::is_empty", with = "stored")]
    pub gear_ratios: Vec<(Address, GearRatio)>,
}

fn present<'de, D: Deserializer<'de>, T: Storable>(from: D) -> Result<Option<T>, D::Error> {
    stored::deserialize(from).map(Some)
}

impl Remarks {
    /// In characters. Even the longest note fits into a chunk.
    pub const LONGEST_NOTE: usize = 100_000;

    /// What a file has before `body`: the header, and a chunk with the remarks if there are any.
    pub fn file_start(&self, body: &[u8]) -> Vec<u8> {
        let first = format::pieces(body).find_map(Piece::chunk);
        let Some(first) = first.filter(|_| *self != Self::default()) else { return HEADER.into() };
        // With the first chunk's times, it adds nothing to the recording's length.
        let mut chunk = ChunkWriter::new(first.start(), first.wall_ms() as u64, false);
        let bytes = &serde_json::to_vec(self).unwrap_or_default();
        chunk.push(Record { at: first.start(), port: PortId(0), kind: Kind::Remarks, bytes });
        [HEADER, &chunk.seal()].concat()
    }

    /// The remarks of a whole file, and where its body starts.
    pub(crate) fn of_file(file: &[u8]) -> Option<(Self, usize)> {
        let place = format::chunk_at(file, HEADER.len())?;
        let first = Chunk(&file[place.clone()]).records().next();
        let record = first.filter(|record| record.kind == Kind::Remarks)?;
        Some((serde_json::from_slice(record.bytes).ok()?, place.end))
    }
}
