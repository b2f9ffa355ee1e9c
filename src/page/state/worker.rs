//! The page's end of the line to the worker.

use std::cell::RefCell;

use futures_channel::oneshot;
use motorbench_link::{Intent, Report};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use crate::site::{BUILD_ID, browser};
use crate::store::Progress;
use crate::worker::message::{OpenError, ToPage, ToWorker, pack, unpack};

/// Why there is no worker, and will be none until a reload.
#[derive(Clone, Copy, PartialEq)]
pub enum WorkerProblem {
    NotLoaded,
    OtherBuild,
    KeepsCrashing,
}

pub enum WorkerEvent {
    Report { report: Report, wall_ms: f64 },
    Chunk(Vec<u8>),
    Archived(String, Progress),
    Crashed,
    Failed(WorkerProblem),
}

#[derive(Default)]
enum Line {
    /// A worker drops messages until its code has loaded, so they wait here.
    Starting(Vec<JsValue>),
    Ready(Worker),
    #[default]
    Closed,
}

type Reply = oneshot::Sender<Result<(), OpenError>>;

thread_local! {
    static LINE: RefCell<Line> = RefCell::default();
    static WORKER: RefCell<Option<Worker>> = RefCell::default();
    static PENDING_REPLY: RefCell<Option<Reply>> = RefCell::default();
}

pub fn end() {
    LINE.set(Line::Closed);
    if let Some(worker) = WORKER.take() {
        worker.set_onmessage(None);
        worker.set_onerror(None);
        worker.terminate();
    }
    PENDING_REPLY.take();
}

/// Ends the worker that runs, if any.
pub fn start(handle: impl Fn(WorkerEvent) + Copy + 'static) {
    end();
    // The page names it, because each build has a folder of its own.
    let Ok(worker) = Worker::new(&browser::worker_script()) else {
        return handle(WorkerEvent::Failed(WorkerProblem::NotLoaded));
    };
    LINE.set(Line::Starting(Vec::new()));
    WORKER.set(Some(worker.clone()));
    if browser::is_framed_by_stranger() {
        intend(Intent::WatchOnly);
    }
    let on_error = Closure::<dyn Fn()>::new(move || {
        if LINE.with_borrow(|line| matches!(line, Line::Starting(_))) {
            handle(WorkerEvent::Failed(WorkerProblem::NotLoaded));
        } else {
            handle(WorkerEvent::Crashed);
        }
    });
    worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
    let sender = worker.clone();
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |message: MessageEvent| {
        if let Some(event) = receive(&sender, &message.data()) {
            handle(event);
        }
    });
    worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
}

fn receive(worker: &Worker, data: &JsValue) -> Option<WorkerEvent> {
    if let Some(build) = data.as_string() {
        if build != BUILD_ID {
            return Some(WorkerEvent::Failed(WorkerProblem::OtherBuild));
        }
        if let Line::Starting(waiting) = LINE.replace(Line::Ready(worker.clone())) {
            waiting.into_iter().for_each(post);
        }
        return None;
    }
    Some(match unpack(data)? {
        ToPage::Report { report, wall_ms } => WorkerEvent::Report { report, wall_ms },
        ToPage::Chunk(chunk) => WorkerEvent::Chunk(chunk),
        ToPage::Archived(id, progress) => WorkerEvent::Archived(id, progress),
        ToPage::Crashed => WorkerEvent::Crashed,
        ToPage::Done(outcome) => {
            drop(PENDING_REPLY.take()?.send(outcome));
            return None;
        }
    })
}

fn post(message: JsValue) {
    LINE.with_borrow_mut(|line| match line {
        Line::Starting(waiting) => waiting.push(message),
        Line::Ready(worker) => drop(worker.post_message(&message)),
        Line::Closed => drop(PENDING_REPLY.take()),
    });
}

pub fn send(message: &ToWorker) {
    post(pack(message));
}

pub fn intend(intent: Intent) {
    send(&ToWorker::Intent(intent));
}

/// Sends a message that is answered with `Done`. Only one may be under way.
pub async fn ask(message: &ToWorker) -> Result<(), OpenError> {
    let (sender, reply) = oneshot::channel();
    PENDING_REPLY.set(Some(sender));
    send(message);
    reply.await.unwrap_or(Err(OpenError::NoWorker))
}
