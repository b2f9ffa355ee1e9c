//! One open Web Serial port.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures_channel::oneshot;
use gloo_timers::future::TimeoutFuture;
use motorbench_link::odrive;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{
    ReadableStreamDefaultReader, SerialOptions, SerialPort, WritableStreamDefaultWriter,
};

use super::message::OpenError;
use crate::site::browser;

const BUFFER_SIZE: u32 = 4096;
/// Keeps a port whose streams fail over and over from taking the whole thread.
const RETRY_PAUSE_MS: u32 = 2;

/// See `streams.js`.
#[wasm_bindgen(js_namespace = streams)]
extern "C" {
    #[wasm_bindgen(catch, js_name = readAll)]
    async fn read_all(
        reader: &ReadableStreamDefaultReader,
        take: &Closure<dyn Fn(Vec<u8>)>,
    ) -> Result<(), JsValue>;
    /// It throws only for a writer whose lock is released, and none such is kept.
    fn send(writer: &WritableStreamDefaultWriter, frame: &[u8]) -> bool;
}

struct Streams {
    port: SerialPort,
    reader: RefCell<Option<ReadableStreamDefaultReader>>,
    writer: RefCell<Option<WritableStreamDefaultWriter>>,
    /// While the port is being emptied: the frames that go out afterwards.
    held: RefCell<Option<Vec<Vec<u8>>>>,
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
        let info = port.get_info();
        if [info.get_usb_vendor_id(), info.get_usb_product_id()] == odrive::USB_PORT.map(Some) {
            return Err(OpenError::OdriveUsbPort);
        }
        let options = SerialOptions::new(baud_rate);
        options.set_buffer_size(BUFFER_SIZE);
        port.open(&options).await.map_err(|error| match browser::exception(&error) {
            (name, _) if name == "InvalidStateError" => OpenError::AlreadyOpen,
            (_, message) => OpenError::Refused(message),
        })?;
        let streams = Rc::new(Streams {
            port,
            reader: RefCell::default(),
            writer: RefCell::default(),
            held: RefCell::default(),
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

    pub fn write(&self, frame: &[u8]) {
        self.streams.write(frame);
    }

    /// Throws away what the browser and the operating system still hold, and then writes `frame`.
    pub fn replace_queued(&self, frame: &[u8]) {
        let Some(writer) = self.streams.writer.take() else {
            self.streams.held.borrow_mut().iter_mut().for_each(Vec::clear);
            return self.write(frame);
        };
        self.streams.held.replace(Some(vec![frame.into()]));
        let (aborted, streams) = (writer.abort(), Rc::clone(&self.streams));
        // A locked stream would keep the port from closing meanwhile.
        writer.release_lock();
        spawn_local(async move {
            drop(aborted.await);
            let held = streams.held.take().filter(|_| !streams.closing.get());
            held.into_iter().flatten().for_each(|frame| streams.write(&frame));
        });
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
    fn write(&self, frame: &[u8]) {
        if let Some(held) = &mut *self.held.borrow_mut() {
            return held.push(frame.into());
        }
        let mut writer = self.writer.borrow_mut();
        let is_usable =
            |writer: &Option<_>| writer.as_ref().is_some_and(|writer| send(writer, frame));
        // After a stream has failed or was aborted, the port offers a new one.
        if !is_usable(&writer) {
            *writer = WritableStreamDefaultWriter::new(&self.port.writable()).ok();
            is_usable(&writer);
        }
    }

    /// Reads until the port is lost or closed. A framing, parity, break or overrun error ends only
    /// the stream, and the port offers a new one.
    async fn read(self: &Rc<Self>, on_bytes: impl Fn(&[u8]) + 'static) {
        let streams = Rc::clone(self);
        let take = Closure::new(move |bytes: Vec<u8>| {
            if !streams.closing.get() {
                on_bytes(&bytes)
            }
        });
        while !self.closing.get()
            && let Ok(reader) = ReadableStreamDefaultReader::new(&self.port.readable())
        {
            self.reader.replace(Some(reader.clone()));
            drop(read_all(&reader, &take).await);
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
