//! One open Web Serial port.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures_channel::oneshot;
use gloo_timers::future::TimeoutFuture;
use js_sys::Uint8Array;
use motorbench::bridge::OpenError;
use motorbench::web;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{
    ReadableStreamDefaultReader, ReadableStreamReadResult, SerialOptions, SerialPort,
    WritableStreamDefaultWriter,
};

const BUFFER_SIZE: u32 = 4096;
/// More than any reply.
const FLOOD_SIZE: u32 = 512;
/// Keeps a port whose streams fail over and over from taking the whole thread.
const RETRY_PAUSE_MS: u32 = 2;

thread_local! {
    /// A failed write needs no handling: its reply will be missed, and a lost port ends the reading.
    /// It outlives every line, because a stuck write fails only when its port closes.
    static IGNORE_ERROR: Closure<dyn FnMut(JsValue)> = Closure::new(drop);
}

struct Streams {
    port: SerialPort,
    reader: RefCell<Option<ReadableStreamDefaultReader>>,
    writer: RefCell<Option<WritableStreamDefaultWriter>>,
    closing: Cell<bool>,
}

/// Dropping it closes the port.
pub struct SerialLine {
    streams: Rc<Streams>,
    closed: Option<oneshot::Receiver<()>>,
}

impl SerialLine {
    pub async fn open(
        port: SerialPort,
        baud_rate: u32,
        on_bytes: impl Fn(&[u8]) + 'static,
        on_lost: impl FnOnce() + 'static,
    ) -> Result<Self, OpenError> {
        let options = SerialOptions::new(baud_rate);
        options.set_buffer_size(BUFFER_SIZE);
        port.open(&options).await.map_err(|error| match web::exception(&error) {
            (name, _) if name == "InvalidStateError" => OpenError::AlreadyOpen,
            (_, message) => OpenError::Refused(message),
        })?;
        let streams = Rc::new(Streams {
            port,
            reader: RefCell::default(),
            writer: RefCell::default(),
            closing: Cell::new(false),
        });
        let (reading, (on_closed, closed)) = (Rc::clone(&streams), oneshot::channel());
        spawn_local(async move {
            reading.read(on_bytes).await;
            if !reading.closing.get() {
                on_lost();
            }
            reading.close().await;
            drop::<oneshot::Sender<()>>(on_closed);
        });
        Ok(Self { streams, closed: Some(closed) })
    }

    /// Returns the port, once it can be opened again.
    pub async fn close(mut self) -> SerialPort {
        let (port, closed) = (self.streams.port.clone(), self.closed.take());
        drop(self);
        if let Some(closed) = closed {
            closed.await.ok();
        }
        port
    }

    /// While an earlier write is stuck the frame is dropped, so old setpoints never queue up.
    pub fn write(&self, frame: &[u8]) {
        let mut writer = self.streams.writer.borrow_mut();
        let room_in =
            |writer: &Option<WritableStreamDefaultWriter>| writer.as_ref()?.desired_size().ok()?;
        // A stream that has failed has no desired size, and the port then offers a new one.
        let room = room_in(&writer).or_else(|| {
            *writer = WritableStreamDefaultWriter::new(&self.streams.port.writable()).ok();
            room_in(&writer)
        });
        if let Some(writer) = writer.as_ref().filter(|_| room > Some(0.0)) {
            let written = writer.write_with_chunk(&Uint8Array::from(frame));
            drop(IGNORE_ERROR.with(|ignore| written.catch(ignore)));
        }
    }
}

impl Drop for SerialLine {
    fn drop(&mut self) {
        self.streams.closing.set(true);
        if let Some(reader) = self.streams.reader.borrow().clone() {
            spawn_local(async move { drop(reader.cancel().await) });
        }
    }
}

impl Streams {
    /// Reads until the port is lost or closed. A framing, parity, break or overrun error ends only
    /// the stream, and the port offers a new one.
    async fn read(&self, on_bytes: impl Fn(&[u8])) {
        while !self.closing.get()
            && let Ok(reader) = ReadableStreamDefaultReader::new(&self.port.readable())
        {
            self.reader.replace(Some(reader.clone()));
            while let Ok(result) = reader.read().await
                && let Ok(bytes) = result
                    .unchecked_into::<ReadableStreamReadResult>()
                    .get_value()
                    .dyn_into::<Uint8Array>()
            {
                if !self.closing.get() {
                    on_bytes(&bytes.to_vec());
                }
                // Under a flood every read succeeds at once, and no timer or message would get a turn.
                if bytes.length() >= FLOOD_SIZE {
                    TimeoutFuture::new(0).await;
                }
            }
            self.reader.take();
            reader.release_lock();
            if !self.closing.get() {
                TimeoutFuture::new(RETRY_PAUSE_MS).await;
            }
        }
    }

    async fn close(&self) {
        if let Some(writer) = self.writer.take() {
            writer.release_lock();
        }
        // This fails only for a port that is gone already.
        drop(self.port.close().await);
    }
}
