//! Feeds the supervisor with messages, bytes and time, and carries out what it decides.

use std::cell::RefCell;

use gloo_timers::callback::Timeout;
use motorbench_link::{Clock, Instant, Intent, PortAction, PortId, Supervisor};
use motorbench_recording::Recorder;
use motorbench_recording::format::Kind;
use motorbench_sim::Simulator;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{MessageEvent, SerialPort};

use super::message::{OpenError, Opening, ToPage, ToWorker, pack, unpack};
use super::scope::{post, scope};
use super::serial::SerialLine;
use crate::site::{BUILD_ID, browser};
use crate::store::Archive;

enum Line {
    Serial(SerialLine),
    Reopening,
    Demo(Simulator),
}

#[derive(Default)]
struct Runtime {
    supervisor: Supervisor,
    clock: Clock,
    recorder: Recorder,
    archive: Option<Archive>,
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

pub fn start() {
    browser::on_panic(|| post(&pack(&ToPage::Crashed)));
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        if let Some(message) = unpack(&event.data()) {
            handle_message(message);
        }
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    post(&BUILD_ID.into());
}

/// Every event goes through here, so that whatever it makes due happens at once.
fn step(event: impl FnOnce(&mut Runtime, Instant)) {
    RUNTIME.with_borrow_mut(|runtime| {
        let wall_ms = js_sys::Date::now();
        let now = runtime.clock.read(monotonic_ms(), wall_ms);
        event(runtime, now);
        runtime.pump(now, wall_ms);
    });
}

fn handle_message(message: ToWorker) {
    let done = |outcome| post(&pack(&ToPage::Done(outcome)));
    match message {
        ToWorker::Intent(intent) => {
            let is_leaving = intent == Intent::LeavePage;
            step(|runtime, now| {
                if intent != Intent::Acknowledge {
                    runtime.recorder.expect_change();
                }
                runtime.supervisor.handle_intent(now, intent)
            });
            if is_leaving {
                step(|runtime, _| runtime.flush_recording());
            }
        }
        ToWorker::Describe { port, adapter, names } => step(|runtime, _| {
            runtime.recorder.describe(port, |note| (note.adapter, note.names) = (adapter, names))
        }),
        ToWorker::Locate { index } => spawn_local(async move {
            let located = browser::granted_ports().await.into_iter().nth(index as usize);
            done(located.as_ref().map(drop).ok_or(OpenError::Gone));
            step(|runtime, _| runtime.located = located);
        }),
        ToWorker::Open(opening) => spawn_local(async move {
            match open(&opening).await {
                Ok(line) => {
                    done(Ok(()));
                    step(|runtime, now| runtime.add(now, &opening, line));
                }
                Err(error) => done(Err(error)),
            }
        }),
        ToWorker::AdvanceClock(by) => RUNTIME.with_borrow_mut(|runtime| runtime.clock.advance(by)),
        ToWorker::Provoke { port, mishap, active } => step(|runtime, now| {
            if let Some(Line::Demo(simulator)) = runtime.line(port) {
                simulator.provoke(now.since(Instant::ORIGIN), mishap, active);
            }
        }),
    }
}

async fn open(opening: &Opening) -> Result<Line, OpenError> {
    if let Some(model) = opening.demo {
        return Ok(Line::Demo(Simulator::new(model, Default::default())));
    }
    let located =
        RUNTIME.with_borrow_mut(|runtime| runtime.located.take()).ok_or(OpenError::Gone)?;
    open_serial(opening.port, located, opening.profile.baud_rate()).await
}

fn lose(port: PortId) {
    step(|runtime, now| {
        runtime.remove(port);
        runtime.supervisor.handle_port_lost(now, port);
    });
}

async fn open_serial(port: PortId, serial: SerialPort, baud_rate: u32) -> Result<Line, OpenError> {
    let on_bytes = move |bytes: &[u8]| {
        step(|runtime, now| {
            runtime.recorder.record(now, port, Kind::Received, bytes);
            runtime.supervisor.handle_bytes(now, port, bytes)
        })
    };
    SerialLine::open(serial, baud_rate, on_bytes, move || lose(port)).await.map(Line::Serial)
}

impl Runtime {
    fn add(&mut self, now: Instant, opening: &Opening, line: Line) {
        let Opening { port, profile, .. } = *opening;
        self.lines.push((port, line));
        self.recorder.describe(port, |note| {
            note.number = Some(opening.number);
            note.demo = opening.demo.is_some();
        });
        if self.supervisor.has_port(port) {
            self.supervisor.handle_port_ready(now, port, profile.baud_rate());
        } else {
            self.supervisor.handle_port_opened(now, port, profile, opening.handover.as_ref());
        }
    }

    /// Web Serial changes the baud rate only by closing and opening.
    fn reopen(&mut self, now: Instant, port: PortId, baud_rate: u32) {
        let serial = self.line(port).filter(|line| matches!(line, Line::Serial(_)));
        let Some(Line::Serial(line)) = serial.map(|line| std::mem::replace(line, Line::Reopening))
        else {
            return self.supervisor.handle_port_ready(now, port, baud_rate);
        };
        spawn_local(async move {
            let Ok(reopened) = open_serial(port, line.close().await, baud_rate).await else {
                return lose(port);
            };
            step(|runtime, now| {
                if let Some(line) = runtime.line(port) {
                    *line = reopened;
                    runtime.supervisor.handle_port_ready(now, port, baud_rate);
                }
            });
        });
    }

    fn remove(&mut self, port: PortId) {
        self.lines.retain(|(id, _)| *id != port);
    }

    fn line(&mut self, port: PortId) -> Option<&mut Line> {
        self.lines.iter_mut().find(|(id, _)| *id == port).map(|(_, line)| line)
    }

    fn pass_on(&mut self, chunk: Vec<u8>) {
        let tell = |id: &str, progress| post(&pack(&ToPage::Archived(id.into(), progress)));
        self.archive.get_or_insert_with(|| Archive::new(tell)).add(&chunk, self.recorder.title());
        post(&pack(&ToPage::Chunk(chunk)));
    }

    fn follow_with_recorder(&mut self, now: Instant, wall_ms: f64) {
        if let Some(chunk) = self.recorder.follow(now, wall_ms, &mut self.supervisor) {
            self.pass_on(chunk);
        }
        if self.supervisor.is_empty() {
            self.archive = None;
            self.recorder.end();
        }
    }

    fn flush_recording(&mut self) {
        if let Some(chunk) = self.recorder.flush() {
            self.pass_on(chunk);
        }
        self.archive.iter_mut().for_each(Archive::flush);
    }

    fn pump(&mut self, now: Instant, wall_ms: f64) {
        self.recorder.open(now, wall_ms, &self.supervisor);
        let elapsed = now.since(Instant::ORIGIN);
        for (port, line) in &mut self.lines {
            if let Line::Demo(simulator) = line {
                while let Some(reply) = simulator.poll_reply(elapsed) {
                    self.recorder.record(now, *port, Kind::Received, &reply);
                    self.supervisor.handle_bytes(now, *port, &reply);
                }
            }
        }
        while let Some(action) = self.supervisor.poll_action(now) {
            match action {
                PortAction::Write(port, frame) => {
                    let must_discard = self.supervisor.take_discard(port);
                    match self.line(port) {
                        Some(Line::Serial(line)) if must_discard => line.replace_queued(&frame),
                        Some(Line::Serial(line)) => line.write(&frame),
                        Some(Line::Demo(simulator)) => simulator.receive(elapsed, &frame),
                        _ => {}
                    }
                    self.recorder.record(now, port, Kind::Sent, &frame);
                }
                PortAction::Reopen(port, baud_rate) => self.reopen(now, port, baud_rate),
                PortAction::Close(port) => self.remove(port),
            }
        }
        // The frames are out by now, so recording does not delay them.
        self.follow_with_recorder(now, wall_ms);
        if let Some(report) = self.supervisor.poll_report(now) {
            post(&pack(&ToPage::Report { report, wall_ms }));
            self.follow_with_recorder(now, wall_ms);
        }
        self.schedule(now);
    }

    /// A timer that is already set for an earlier moment stays: waking early is harmless, and
    /// setting one for every frame is not free.
    fn schedule(&mut self, now: Instant) {
        let replies = self.lines.iter().filter_map(|(_, line)| match line {
            Line::Demo(simulator) => Some(Instant::ORIGIN + simulator.next_reply_at()?),
            _ => None,
        });
        let Some(deadline) =
            replies.chain(self.supervisor.poll_deadline(now)).chain(self.recorder.deadline()).min()
        else {
            return;
        };
        if self.timer.as_ref().is_none_or(|(set_for, _)| deadline < *set_for) {
            let millis = deadline.since(now).as_micros().div_ceil(1000) as u32;
            self.timer =
                Some((deadline, Timeout::new(millis, || step(|runtime, _| runtime.timer = None))));
        }
    }
}
