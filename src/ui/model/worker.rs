//! The page's end of the line to the worker.

use std::cell::RefCell;

use futures_channel::oneshot;
use motorbench::bridge::{BUILD_ID, OpenError, ToPage, ToWorker};
use motorbench::{text, web};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use super::{App, set_if_changed};
use crate::ui::lean::prelude::*;

#[derive(Default)]
enum Line {
    /// A worker drops messages until its code has loaded, so they wait here.
    Starting(Vec<JsValue>),
    Ready(Worker),
    #[default]
    Failed,
}

thread_local! {
    static LINE: RefCell<Line> = RefCell::default();
    static WORKER: RefCell<Option<Worker>> = RefCell::default();
    static ASKER: RefCell<Option<oneshot::Sender<Result<(), OpenError>>>> = RefCell::default();
}

fn end() {
    if let Some(worker) = WORKER.take() {
        worker.set_onmessage(None);
        worker.set_onerror(None);
        worker.terminate();
    }
    ASKER.take();
}

/// Ends the worker that runs, if any.
pub fn start(app: App) {
    end();
    // The page names it, because each build has a folder of its own.
    let script =
        document().get_element_by_id("worker").and_then(|meta| meta.get_attribute("content"));
    let Ok(worker) = Worker::new(&script.unwrap_or_default()) else {
        return fail(app, text::connect::no_worker());
    };
    LINE.set(Line::Starting(Vec::new()));
    WORKER.set(Some(worker.clone()));
    if web::is_framed_by_stranger() {
        super::intend(motorbench_link::Intent::WatchOnly);
    }
    let on_error = Closure::<dyn Fn()>::new(move || {
        if LINE.with_borrow(|line| matches!(line, Line::Starting(_))) {
            fail(app, text::connect::no_worker());
        } else {
            app.replace_worker();
        }
    });
    worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
    let handle = worker.clone();
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        receive(app, &handle, &event.data())
    });
    worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
}

fn receive(app: App, worker: &Worker, data: &JsValue) {
    match (data.as_string(), web::unpack(data)) {
        (Some(build), _) if build == BUILD_ID => {
            if let Line::Starting(waiting) = LINE.replace(Line::Ready(worker.clone())) {
                waiting.into_iter().for_each(post);
            }
        }
        (Some(_), _) => fail(app, text::connect::other_build()),
        (_, Some(ToPage::Chunk(chunk))) => app.take_chunk(&chunk),
        (_, Some(ToPage::Stored(id))) => {
            set_if_changed(app.storing_fails, id.is_none());
            app.stored_recording.set(id);
        }
        (_, Some(ToPage::Crashed)) => app.replace_worker(),
        (_, Some(ToPage::Report { report, wall_ms })) => app.take_report(report, wall_ms),
        (_, Some(ToPage::Done(outcome))) => drop(ASKER.take().map(|asker| asker.send(outcome))),
        (None, None) => {}
    }
}

pub fn fail(app: App, problem: &'static str) {
    LINE.set(Line::Failed);
    end();
    app.worker_problem.set(Some(problem));
}

fn post(message: JsValue) {
    LINE.with_borrow_mut(|line| match line {
        Line::Starting(waiting) => waiting.push(message),
        Line::Ready(worker) => drop(worker.post_message(&message)),
        Line::Failed => drop(ASKER.take()),
    });
}

pub fn send(message: &ToWorker) {
    post(web::pack(message));
}

/// Sends a message that is answered with `Done`. Only one may be under way.
pub async fn ask(message: &ToWorker) -> Result<(), OpenError> {
    let (asker, answer) = oneshot::channel();
    ASKER.set(Some(asker));
    send(message);
    answer.await.unwrap_or(Err(OpenError::NoWorker))
}
