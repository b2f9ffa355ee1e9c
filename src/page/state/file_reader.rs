//! Reads a run's file: a small text at once, and anything else in the worker of `src/reader`.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use futures_channel::oneshot;
use js_sys::Uint8Array;
use motorbench_runs::{
    ExportedDevice, FileError, Import, LARGEST_FILE, Outline, RunFile, Selection,
};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Event, MessageEvent, Worker};

use crate::site::browser;
use crate::worker::message::{pack, unpack};

/// In bytes. Up to this size, a text is read sooner than a worker starts.
const SMALL_FILE: f64 = 200_000.0;

#[derive(Clone, Debug, PartialEq)]
pub enum ReadError {
    File(FileError),
    /// It was changed or removed after it was picked.
    Unreadable,
    NoReader,
    /// It ran out of memory, or panicked.
    ReaderFailed,
}

struct Line {
    worker: Worker,
    waiting: Rc<RefCell<VecDeque<oneshot::Sender<JsValue>>>>,
    _listener: Closure<dyn Fn(Event)>,
}

impl Line {
    fn start() -> Result<Self, ReadError> {
        let script = browser::build_folder() + "reader-loader.js";
        let worker = Worker::new(&script).map_err(|_| ReadError::NoReader)?;
        let waiting = Rc::<RefCell<VecDeque<oneshot::Sender<JsValue>>>>::default();
        let answers = waiting.clone();
        let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            let answer = event.dyn_ref().map_or_else(|| "not loaded".into(), MessageEvent::data);
            drop(answers.borrow_mut().pop_front().map(|asker| asker.send(answer)));
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
        Ok(Self { worker, waiting, _listener: listener })
    }

    async fn ask<T: DeserializeOwned>(&self, question: &JsValue) -> Result<T, ReadError> {
        let (sender, answer) = oneshot::channel();
        self.worker.post_message(question).map_err(|_| ReadError::Unreadable)?;
        self.waiting.borrow_mut().push_back(sender);
        let answer = answer.await.unwrap_or_default();
        match answer.as_string().as_deref() {
            Some("not loaded") => Err(ReadError::NoReader),
            Some("unreadable") => Err(ReadError::Unreadable),
            _ => unpack::<Result<T, _>>(&answer)
                .ok_or(ReadError::ReaderFailed)?
                .map_err(ReadError::File),
        }
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

enum Place {
    Page(RunFile),
    Worker(Line),
}

/// Holds the file's content, and its worker, until it is dropped.
pub struct FileReader {
    pub outlines: Vec<Outline>,
    place: Place,
}

impl FileReader {
    pub async fn open(file: &Blob) -> Result<Self, ReadError> {
        if file.size() > LARGEST_FILE as f64 {
            return Err(ReadError::File(FileError::TooLarge));
        } else if file.size() <= SMALL_FILE {
            let content = file.array_buffer().await.map_err(|_| ReadError::Unreadable)?;
            let bytes = Uint8Array::new(&content).to_vec();
            if !RunFile::is_workbook(&bytes) {
                let file = RunFile::from_text(&bytes).map_err(ReadError::File)?;
                return Ok(Self { outlines: file.outlines(), place: Place::Page(file) });
            }
        }
        let line = Line::start()?;
        Ok(Self { outlines: line.ask(file).await?, place: Place::Worker(line) })
    }

    pub async fn import(
        &self,
        table: usize,
        selection: Selection,
        device: Option<ExportedDevice>,
    ) -> Result<Import, ReadError> {
        match &self.place {
            Place::Page(file) => file.import(table, selection, device).map_err(ReadError::File),
            Place::Worker(line) => line.ask(&pack(&(table, selection, device))).await,
        }
    }
}
