//! Stores one recording while it grows.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use motorbench_recording::format::LARGEST_PART;
use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::spawn_local;

use super::Unavailable;
use super::recordings::{self, LIMIT, Part};
use crate::site::browser;

/// Three chunks are 0.6 s, so a crash loses under a second.
const CHUNKS_PER_PART: u8 = 3;
/// So many bytes wait for the user to make room. Beyond that, the oldest are given up.
const MOST_WAITING: usize = 16 << 20;
/// Other tabs store and delete too, so the size of all recordings is read again this often.
const PARTS_PER_COUNT: u32 = 100;

/// What has become of the stored recording with an ID.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Progress {
    /// It takes what is added from now on. This is told before [`Archive::add`] returns.
    Began,
    /// Its entry is new or has grown notably, or it is being stored again after a refusal.
    Stored,
    /// The storage takes nothing at present. The parts wait.
    Refused,
    /// Some of it will never be in the storage, or is no longer there.
    Lost,
    /// Nothing more will be written.
    Ended,
}

/// Dropping it ends the recording.
pub struct Archive {
    writer: Rc<Writer>,
    /// The part that is being filled.
    part: Option<Part>,
    chunks: u8,
}

/// It gets the ID of a stored recording, and what has become of that.
type Listener = Box<dyn Fn(&str, Progress)>;

struct Writer {
    tell: Listener,
    waiting: RefCell<VecDeque<Part>>,
    is_writing: Cell<bool>,
    was_refused: Cell<bool>,
    /// The last ID, once no part will follow.
    ended: RefCell<Option<String>>,
    /// The size of all recordings, and the parts that have been written since it was read.
    used: Cell<Option<(f64, u32)>>,
    /// The ID of the recording that was last written to.
    listed: RefCell<String>,
}

impl Archive {
    pub fn new(tell: impl Fn(&str, Progress) + 'static) -> Self {
        let writer = Writer {
            tell: Box::new(tell),
            waiting: RefCell::default(),
            is_writing: Cell::default(),
            was_refused: Cell::default(),
            ended: RefCell::default(),
            used: Cell::default(),
            listed: RefCell::default(),
        };
        Self { writer: Rc::new(writer), part: None, chunks: 0 }
    }

    /// `bytes` are whole chunks.
    pub fn add(&mut self, bytes: &[u8], title: String) {
        if self.part.as_ref().is_some_and(|part| part.offset + part.bytes.len() >= LARGEST_PART) {
            self.flush();
            self.part = None;
        }
        let part = self.part.get_or_insert_with(|| {
            let id = browser::unique_id();
            (self.writer.tell)(&id, Progress::Began);
            Part { id, title: String::new(), offset: 0, bytes: Vec::new(), may_be_last: false }
        });
        part.title = title;
        part.bytes.extend(bytes);
        self.chunks += 1;
        if self.chunks >= CHUNKS_PER_PART {
            self.write(false);
        }
    }

    pub fn is_writing(&self) -> bool {
        self.writer.is_writing.get()
    }

    /// Writes all that has been added, because perhaps nothing will follow.
    pub fn flush(&mut self) {
        self.write(true);
    }

    fn write(&mut self, may_be_last: bool) {
        self.chunks = 0;
        if let Some(part) = &mut self.part {
            let bytes = std::mem::take(&mut part.bytes);
            let next_offset = part.offset + bytes.len();
            let offset = std::mem::replace(&mut part.offset, next_offset);
            self.writer.queue(Part {
                id: part.id.clone(),
                title: part.title.clone(),
                offset,
                bytes,
                may_be_last,
            });
        }
        if !self.writer.is_writing.replace(true) {
            spawn_local(Rc::clone(&self.writer).write_waiting());
        }
    }
}

impl Drop for Archive {
    fn drop(&mut self) {
        self.flush();
        self.writer.ended.replace(self.part.take().map(|part| part.id));
    }
}

impl Writer {
    fn queue(&self, part: Part) {
        let mut waiting = self.waiting.borrow_mut();
        waiting.push_back(part);
        let mut size: usize = waiting.iter().map(|part| part.bytes.len()).sum();
        while size > MOST_WAITING
            && let Some(oldest) = waiting.pop_front()
        {
            size -= oldest.bytes.len();
            (self.tell)(&oldest.id, Progress::Lost);
        }
    }

    async fn write_waiting(self: Rc<Self>) {
        while let Some(part) = self.next_part() {
            if self.write(&part).await.is_err() {
                self.used.set(None);
                if !self.was_refused.replace(true) {
                    (self.tell)(&part.id, Progress::Refused);
                }
                self.waiting.borrow_mut().push_front(part);
                break;
            }
        }
        self.is_writing.set(false);
        if let Some(id) = self.ended.take() {
            if !self.waiting.borrow().is_empty() {
                (self.tell)(&id, Progress::Lost);
            }
            (self.tell)(&id, Progress::Ended);
        }
    }

    fn next_part(&self) -> Option<Part> {
        self.waiting.borrow_mut().pop_front()
    }

    async fn write(&self, part: &Part) -> Result<(), Unavailable> {
        let (used, parts) = match self.used.get().filter(|(_, parts)| *parts < PARTS_PER_COUNT) {
            Some(known) => known,
            None => (recordings::total_size().await?, 0),
        };
        let used = used + part.bytes.len() as f64;
        if used > LIMIT {
            return Err(Unavailable);
        }
        let was_listed = recordings::append(part).await?;
        self.used.set(Some((used, parts + 1)));
        self.was_refused.set(false);
        // The site's data were cleared, or the recording was deleted.
        if self.listed.replace(part.id.clone()) == part.id && !was_listed {
            (self.tell)(&part.id, Progress::Lost);
        }
        if !was_listed || parts == 0 {
            (self.tell)(&part.id, Progress::Stored);
        }
        Ok(())
    }
}
