//! The stored recordings. Each has an entry for the list, and its bytes in parts.
//!
//! A part's key has its offset in the recording, so a reader notices where parts are missing.

use idb::{KeyRange, ObjectStore};
use js_sys::{Array, JSON, Reflect, Uint8Array};
use motorbench_recording::Remarks;
use motorbench_recording::format::{self, GAP_MARK, Piece};
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

use super::{Database, Unavailable};

/// In bytes, for all recordings together.
pub const LIMIT: f64 = (500 << 20) as f64;
const PARTS_PER_READ: u32 = 64;
const DATABASE: Database = Database {
    name: "motorbench",
    version: 1,
    stores: [("recordings", Some("id")), ("parts", None)],
};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Entry {
    pub id: String,
    /// In ms since 1970.
    pub started: f64,
    pub ended: f64,
    pub bytes: f64,
    pub title: String,
    /// The page does not offer to delete it.
    pub keep: bool,
    pub remarks: Remarks,
    /// More was to follow its last part. If nobody is writing to it, its end is missing.
    pub is_open: bool,
}

/// Whole chunks, and where they belong.
pub struct Part {
    pub id: String,
    pub title: String,
    pub offset: usize,
    pub bytes: Vec<u8>,
    /// The recording is complete if nothing follows.
    pub may_be_last: bool,
}

fn parse(value: &JsValue) -> Result<Entry, Unavailable> {
    serde_json::from_str(&String::from(JSON::stringify(value)?)).map_err(|_| Unavailable)
}

async fn get(entries: &ObjectStore, id: &str) -> Result<Option<Entry>, Unavailable> {
    entries.get(JsValue::from(id))?.await?.as_ref().map(parse).transpose()
}

fn put(entries: &ObjectStore, entry: &Entry) -> Result<(), Unavailable> {
    let text = serde_json::to_string(entry).map_err(|_| Unavailable)?;
    entries.put(&JSON::parse(&text)?, None)?;
    Ok(())
}

fn key(id: &str, offset: f64) -> JsValue {
    Array::of2(&id.into(), &offset.into()).into()
}

fn parts_from(id: &str, offset: f64) -> Result<KeyRange, Unavailable> {
    Ok(KeyRange::bound(&key(id, offset), &key(id, f64::INFINITY), None, None)?)
}

/// Returns whether the recording had an entry already.
pub async fn append(part: &Part) -> Result<bool, Unavailable> {
    let times = format::pieces(&part.bytes).filter_map(Piece::chunk).map(|chunk| chunk.wall_ms());
    let times: Vec<_> = times.collect();
    let work = async |[entries, parts]: [ObjectStore; 2]| {
        let known = get(&entries, &part.id).await?;
        let was_listed = known.is_some();
        if !was_listed && part.bytes.is_empty() {
            return Ok(false);
        }
        let started = times.first().copied().unwrap_or_else(js_sys::Date::now);
        let mut entry = known.unwrap_or(Entry { id: part.id.clone(), started, ..Entry::default() });
        entry.title.clone_from(&part.title);
        entry.ended = times.last().copied().unwrap_or(entry.ended);
        entry.bytes += part.bytes.len() as f64;
        entry.is_open = !part.may_be_last;
        if !part.bytes.is_empty() {
            let place = key(&part.id, part.offset as f64);
            parts.put(&Uint8Array::from(&part.bytes[..]), Some(&place))?;
        }
        put(&entries, &entry).map(|()| was_listed)
    };
    DATABASE.write(work).await
}

async fn all_entries() -> Result<Vec<JsValue>, Unavailable> {
    DATABASE.read(async |[entries, _]| Ok(entries.get_all(None, None)?.await?)).await
}

pub async fn entry(id: &str) -> Option<Entry> {
    DATABASE.read(async |[entries, _]| get(&entries, id).await).await.ok()?
}

/// The newest first.
pub async fn list() -> Result<Vec<Entry>, Unavailable> {
    let mut entries: Vec<_> = all_entries().await?.iter().flat_map(parse).collect();
    entries.sort_by(|one, other| other.started.total_cmp(&one.started));
    Ok(entries)
}

/// The bytes of all recordings. The worker asks for it, so it reads no more of an entry than it must.
pub async fn total_size() -> Result<f64, Unavailable> {
    let size = |entry: &JsValue| Reflect::get(entry, &"bytes".into()).ok()?.as_f64();
    Ok(all_entries().await?.iter().filter_map(size).sum())
}

/// Starts from what is stored now, so that another tab's changes are kept. Returns whether the
/// recording has an entry.
pub async fn edit(id: &str, edit: impl FnOnce(&mut Entry)) -> Result<bool, Unavailable> {
    let work = async |[entries, _]: [ObjectStore; 2]| {
        let Some(mut entry) = get(&entries, id).await? else { return Ok(false) };
        edit(&mut entry);
        put(&entries, &entry).map(|()| true)
    };
    DATABASE.write(work).await
}

pub async fn remove(id: &str) -> Result<(), Unavailable> {
    let work = async |[entries, parts]: [ObjectStore; 2]| {
        entries.delete(JsValue::from(id))?;
        parts.delete(parts_from(id, 0.0)?)?;
        Ok(())
    };
    DATABASE.write(work).await
}

/// Goes through one recording's parts, a few at a time.
pub struct Reader {
    id: String,
    offset: f64,
}

impl Reader {
    pub fn new(id: String) -> Self {
        Self { id, offset: 0.0 }
    }

    /// Whole chunks, with a mark wherever some are missing. `None` at the end.
    pub async fn next(&mut self) -> Result<Option<Vec<u8>>, Unavailable> {
        let work = async |[_, parts]: [ObjectStore; 2]| {
            let rest = || parts_from(&self.id, self.offset).map(|range| Some(range.into()));
            let keys = parts.get_all_keys(rest()?, Some(PARTS_PER_READ))?.await?;
            Ok((keys, parts.get_all(rest()?, Some(PARTS_PER_READ))?.await?))
        };
        let (keys, parts) = DATABASE.read(work).await?;
        let mut bytes = Vec::new();
        for (key, part) in keys.iter().zip(&parts) {
            let offset = key.unchecked_ref::<Array>().get(1).as_f64().ok_or(Unavailable)?;
            let part = part.dyn_ref::<Uint8Array>().ok_or(Unavailable)?.to_vec();
            if offset != self.offset {
                bytes.extend(GAP_MARK);
            }
            self.offset = offset + part.len() as f64;
            bytes.extend(part);
        }
        Ok(Some(bytes).filter(|bytes| !bytes.is_empty()))
    }
}
