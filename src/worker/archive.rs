//! Hands the recorder's chunks to the browser's storage.

use js_sys::Uint8Array;
use motorbench_recording::format::LARGEST_PART;
use wasm_bindgen_futures::spawn_local;

use super::message::{ToPage, pack};
use super::scope::post;
use super::store;

/// Three chunks are 0.6 s, so a crash loses under a second.
const CHUNKS_PER_WRITE: u8 = 3;

#[derive(Default)]
pub struct Archive {
    /// The recording's ID and size.
    current: Option<(String, usize)>,
    waiting: Vec<u8>,
    chunks: u8,
}

impl Archive {
    pub fn add(&mut self, chunk: &[u8], title: impl FnOnce() -> String) {
        self.waiting.extend(chunk);
        self.chunks += 1;
        if self.chunks >= CHUNKS_PER_WRITE {
            self.write(title());
        }
    }

    pub fn write(&mut self, title: String) {
        let bytes = std::mem::take(&mut self.waiting);
        self.chunks = 0;
        if bytes.is_empty() {
            return;
        }
        self.current.take_if(|(_, size)| *size + bytes.len() > LARGEST_PART);
        let (id, size) = self.current.get_or_insert_with(|| {
            (
                format!(
                    "{}-{}",
                    js_sys::Date::now() as u64,
                    (js_sys::Math::random() * 1e15) as u64
                ),
                0,
            )
        });
        *size += bytes.len();
        let (id, bytes) = (id.clone(), Uint8Array::from(&bytes[..]));
        spawn_local(async move {
            let is_stored = store::append(&id, &title, bytes).await.is_ok();
            post(&pack(&ToPage::Stored(is_stored.then_some(id))));
        });
    }

    /// The next chunk starts a new recording.
    pub fn end(&mut self, title: String) {
        self.write(title);
        self.current = None;
    }
}
