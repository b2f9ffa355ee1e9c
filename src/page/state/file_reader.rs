//! Reads a run's file in the worker of `src/reader`.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use futures_channel::oneshot;
use motorbench_runs::{
    FileError, HiddenRows, Import, JointLayout, JointsImport, LARGEST_FILE, Outline, Question,
    RowChoice, Selection,
};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Event, MessageEvent, Worker};

use crate::site::browser;
use crate::worker::message::{pack, unpack};

#[derive(Clone, Debug, PartialEq)]
pub enum ReadError {
    File(FileError),
    /// It was changed or removed after it was picked.
    Unreadable,
    NoReader,
    /// It ran out of memory, or panicked.
    ReaderFailed,
}

struct Reader {
    worker: Worker,
    waiting: Rc<RefCell<VecDeque<oneshot::Sender<JsValue>>>>,
    _listener: Closure<dyn Fn(Event)>,
}

impl Reader {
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

impl Drop for Reader {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

/// Holds the file's content, and its worker, until it is dropped.
pub struct FileReader {
    pub outlines: Vec<Outline>,
    reader: Reader,
}

impl FileReader {
    pub async fn open(file: &Blob) -> Result<Self, ReadError> {
        if file.size() > LARGEST_FILE as f64 {
            return Err(ReadError::File(FileError::TooLarge));
        }
        let reader = Reader::start()?;
        Ok(Self { outlines: reader.ask(file).await?, reader })
    }

    pub async fn import(
        &self,
        table: usize,
        selection: Selection,
        rows: &RowChoice,
    ) -> Result<Import, ReadError> {
        self.reader.ask(&pack(&(table, Question::Run(selection, rows.clone())))).await
    }

    pub async fn import_joints(
        &self,
        table: usize,
        layout: JointLayout,
        hidden: Option<HiddenRows>,
    ) -> Result<JointsImport, ReadError> {
        self.reader.ask(&pack(&(table, Question::Joints(layout, hidden)))).await
    }
}
