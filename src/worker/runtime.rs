//! Feeds the bench with messages, bytes and time, and carries out what it decides.

use std::cell::RefCell;
use std::time::Duration;

use gloo_timers::callback::Timeout;
use motorbench::bridge::{BUILD_ID, OpenError, ToPage, ToWorker};
use motorbench::web;
use motorbench_link::{Bench, Instant, PortAction, PortId, Profile};
use motorbench_sim::Simulator;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, SerialPort};

use crate::serial::SerialLine;

enum Line {
    Serial(SerialLine),
    Demo(Simulator),
}

#[derive(Default)]
struct Runtime {
    bench: Bench,
    lines: Vec<(PortId, Line)>,
    located: Option<SerialPort>,
    timer: Option<(Instant, Timeout)>,
}

thread_local! {
    static RUNTIME: RefCell<Runtime> = RefCell::default();
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn monotonic_ms() -> f64;
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(message: &JsValue) {
    if let Err(error) = scope().post_message(message) {
        web_sys::console::error_1(&error);
    }
}

pub fn start() {
    web::log_panics();
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        if let Some(message) = web::unpack(&event.data()) {
            handle_message(message);
        }
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    post(&BUILD_ID.into());
}

/// Every event goes through here, so that whatever it makes due happens at once.
fn step(event: impl FnOnce(&mut Runtime, Instant)) {
    let now = Instant::ORIGIN + Duration::from_micros((monotonic_ms() * 1000.0) as u64);
    RUNTIME.with_borrow_mut(|runtime| {
        event(runtime, now);
        runtime.pump(now);
    });
}

fn handle_message(message: ToWorker) {
    let done = |outcome| post(&web::pack(&ToPage::Done(outcome)));
    match message {
        ToWorker::Intent(intent) => step(|runtime, now| runtime.bench.handle_intent(now, intent)),
        ToWorker::Locate { index } => spawn_local(async move {
            let located = web::granted_ports().await.into_iter().nth(index as usize);
            done(located.as_ref().map(drop).ok_or(OpenError::Gone));
            step(|runtime, _| runtime.located = located);
        }),
        ToWorker::Open { port, demo: Some(model), profile } => {
            done(Ok(()));
            step(|runtime, now| {
                runtime.add(
                    now,
                    port,
                    profile,
                    Line::Demo(Simulator::new(model, now.since(Instant::ORIGIN))),
                )
            });
        }
        ToWorker::Open { port, demo: None, profile } => spawn_local(async move {
            match open_located(port, profile).await {
                Ok(line) => {
                    done(Ok(()));
                    step(|runtime, now| runtime.add(now, port, profile, Line::Serial(line)));
                }
                Err(error) => done(Err(error)),
            }
        }),
        ToWorker::Provoke { port, mishap, active } => step(|runtime, now| {
            if let Some(Line::Demo(simulator)) = runtime.line(port) {
                simulator.provoke(now.since(Instant::ORIGIN), mishap, active);
            }
        }),
    }
}

async fn open_located(port: PortId, profile: Profile) -> Result<SerialLine, OpenError> {
    let located =
        RUNTIME.with_borrow_mut(|runtime| runtime.located.take()).ok_or(OpenError::Gone)?;
    let on_bytes =
        move |bytes: &[u8]| step(|runtime, now| runtime.bench.handle_bytes(now, port, bytes));
    let on_lost = move || {
        step(|runtime, now| {
            runtime.remove(port);
            runtime.bench.handle_port_lost(now, port);
        });
    };
    SerialLine::open(located, profile.baud_rate(), on_bytes, on_lost).await
}

impl Runtime {
    fn add(&mut self, now: Instant, port: PortId, profile: Profile, line: Line) {
        self.lines.push((port, line));
        self.bench.handle_port_opened(now, port, profile);
    }

    fn remove(&mut self, port: PortId) {
        self.lines.retain(|(id, _)| *id != port);
    }

    fn line(&mut self, port: PortId) -> Option<&mut Line> {
        self.lines.iter_mut().find(|(id, _)| *id == port).map(|(_, line)| line)
    }

    fn pump(&mut self, now: Instant) {
        let elapsed = now.since(Instant::ORIGIN);
        for (port, line) in &mut self.lines {
            if let Line::Demo(simulator) = line {
                while let Some(reply) = simulator.poll_reply(elapsed) {
                    self.bench.handle_bytes(now, *port, &reply);
                }
            }
        }
        while let Some(action) = self.bench.poll_action(now) {
            match action {
                PortAction::Write(port, frame) => match self.line(port) {
                    Some(Line::Serial(line)) => line.write(&frame),
                    Some(Line::Demo(simulator)) => simulator.receive(elapsed, &frame),
                    None => {}
                },
                PortAction::Close(port) => self.remove(port),
            }
        }
        if let Some(report) = self.bench.poll_report(now) {
            post(&web::pack(&ToPage::Report { report, wall_ms: js_sys::Date::now() }));
        }
        self.schedule(now);
    }

    /// A timer that is already set for an earlier moment stays: waking early is harmless, and
    /// setting one for every frame is not free.
    fn schedule(&mut self, now: Instant) {
        let replies = self.lines.iter().filter_map(|(_, line)| match line {
            Line::Demo(simulator) => Some(Instant::ORIGIN + simulator.next_reply_at()?),
            Line::Serial(_) => None,
        });
        let Some(deadline) = replies.chain(self.bench.poll_deadline(now)).min() else { return };
        if self.timer.as_ref().is_none_or(|(set_for, _)| deadline < *set_for) {
            let millis = deadline.since(now).as_micros().div_ceil(1000) as u32;
            self.timer =
                Some((deadline, Timeout::new(millis, || step(|runtime, _| runtime.timer = None))));
        }
    }
}
