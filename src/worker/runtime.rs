//! Feeds the supervisor with messages, bytes and time, and carries out what it decides.

use std::cell::RefCell;

use gloo_timers::callback::Timeout;
use motorbench_link::{Clock, Instant, Intent, PortAction, PortId};
use motorbench_recording::{Conductor, Output};
use motorbench_sim::Simulator;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{MessageEvent, SerialPort};

use super::message::{OpenError, Opening, ToPage, ToWorker, pack, unpack};
use super::scope::{post, scope};
use super::serial::SerialLine;
use crate::site::{BUILD_ID, browser};
use crate::store::Archive;

/// What a port leads to.
enum Endpoint {
    Serial(SerialLine),
    Reopening,
    Demo(Simulator),
}

#[derive(Default)]
struct Runtime {
    conductor: Conductor,
    clock: Clock,
    archive: Option<Archive>,
    endpoints: Vec<(PortId, Endpoint)>,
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
            step(|runtime, now| runtime.conductor.handle_intent(now, intent));
            if is_leaving {
                step(|runtime, _| runtime.flush_recording());
            }
        }
        ToWorker::Describe { port, adapter, names } => step(|runtime, _| {
            runtime.conductor.describe(port, |note| {
                note.adapter = adapter;
                note.names = names;
            })
        }),
        ToWorker::Locate { index } => spawn_local(async move {
            let located = browser::granted_ports().await.into_iter().nth(index as usize);
            done(located.as_ref().map(drop).ok_or(OpenError::Gone));
            step(|runtime, _| runtime.located = located);
        }),
        ToWorker::Open(opening) => spawn_local(async move {
            match open(&opening).await {
                Ok(endpoint) => {
                    done(Ok(()));
                    step(|runtime, now| runtime.add(now, &opening, endpoint));
                }
                Err(error) => done(Err(error)),
            }
        }),
        ToWorker::AdvanceClock(by) => RUNTIME.with_borrow_mut(|runtime| runtime.clock.advance(by)),
        ToWorker::Provoke { port, mishap, active } => step(|runtime, now| {
            if let Some(Endpoint::Demo(simulator)) = runtime.endpoint(port) {
                simulator.provoke(now.since(Instant::ORIGIN), mishap, active);
            }
        }),
    }
}

async fn open(opening: &Opening) -> Result<Endpoint, OpenError> {
    if let Some(model) = opening.demo {
        return Ok(Endpoint::Demo(Simulator::new(model, Default::default())));
    }
    let located =
        RUNTIME.with_borrow_mut(|runtime| runtime.located.take()).ok_or(OpenError::Gone)?;
    open_serial(opening.port, located, opening.profile.baud_rate()).await
}

fn lose(port: PortId) {
    step(|runtime, now| {
        runtime.remove(port);
        runtime.conductor.supervisor.handle_port_lost(now, port);
    });
}

async fn open_serial(
    port: PortId,
    serial: SerialPort,
    baud_rate: u32,
) -> Result<Endpoint, OpenError> {
    let on_bytes =
        move |bytes: &[u8]| step(|runtime, now| runtime.conductor.handle_bytes(now, port, bytes));
    SerialLine::open(serial, baud_rate, on_bytes, move || lose(port)).await.map(Endpoint::Serial)
}

impl Runtime {
    fn add(&mut self, now: Instant, opening: &Opening, endpoint: Endpoint) {
        let Opening { port, profile, .. } = *opening;
        self.endpoints.push((port, endpoint));
        self.conductor.describe(port, |note| {
            note.number = Some(opening.number);
            note.demo = opening.demo.is_some();
        });
        if self.conductor.supervisor.has_port(port) {
            self.conductor.supervisor.handle_port_ready(now, port, profile.baud_rate());
        } else {
            self.conductor.supervisor.handle_port_opened(
                now,
                port,
                profile,
                opening.handover.as_ref(),
            );
        }
    }

    /// Web Serial changes the baud rate only by closing and opening.
    fn reopen(&mut self, now: Instant, port: PortId, baud_rate: u32) {
        let serial = self.endpoint(port).filter(|endpoint| matches!(endpoint, Endpoint::Serial(_)));
        let Some(Endpoint::Serial(endpoint)) =
            serial.map(|endpoint| std::mem::replace(endpoint, Endpoint::Reopening))
        else {
            return self.conductor.supervisor.handle_port_ready(now, port, baud_rate);
        };
        spawn_local(async move {
            let Ok(reopened) = open_serial(port, endpoint.close().await, baud_rate).await else {
                return lose(port);
            };
            step(|runtime, now| {
                if let Some(endpoint) = runtime.endpoint(port) {
                    *endpoint = reopened;
                    runtime.conductor.supervisor.handle_port_ready(now, port, baud_rate);
                }
            });
        });
    }

    fn remove(&mut self, port: PortId) {
        self.endpoints.retain(|(id, _)| *id != port);
    }

    fn endpoint(&mut self, port: PortId) -> Option<&mut Endpoint> {
        self.endpoints.iter_mut().find(|(id, _)| *id == port).map(|(_, endpoint)| endpoint)
    }

    fn pass_on(&mut self, chunk: Vec<u8>) {
        let tell = |id: &str, progress| post(&pack(&ToPage::Archived(id.into(), progress)));
        self.archive.get_or_insert_with(|| Archive::new(tell)).add(&chunk, self.conductor.title());
        post(&pack(&ToPage::Chunk(chunk)));
    }

    fn flush_recording(&mut self) {
        if let Some(chunk) = self.conductor.flush() {
            self.pass_on(chunk);
        }
        self.archive.iter_mut().for_each(Archive::flush);
    }

    fn pump(&mut self, now: Instant, wall_ms: f64) {
        for (port, endpoint) in &mut self.endpoints {
            if let Endpoint::Demo(simulator) = endpoint {
                while let Some(reply) = simulator.poll_reply(now.since(Instant::ORIGIN)) {
                    self.conductor.handle_bytes(now, *port, &reply);
                }
            }
        }
        while let Some(output) = self.conductor.poll_output(now, wall_ms) {
            match output {
                Output::Port(action) => self.carry_out(now, action),
                Output::Chunk(chunk) => self.pass_on(chunk),
                Output::Report(report) => post(&pack(&ToPage::Report { report, wall_ms })),
            }
        }
        self.archive.take_if(|_| self.conductor.supervisor.is_empty());
        self.schedule(now);
    }

    fn carry_out(&mut self, now: Instant, action: PortAction) {
        match action {
            PortAction::Write { port, frame, discards_queued } => match self.endpoint(port) {
                Some(Endpoint::Serial(endpoint)) if discards_queued => {
                    endpoint.replace_queued(&frame)
                }
                Some(Endpoint::Serial(endpoint)) => endpoint.write(&frame),
                Some(Endpoint::Demo(simulator)) => {
                    simulator.receive(now.since(Instant::ORIGIN), &frame)
                }
                _ => {}
            },
            PortAction::Reopen(port, baud_rate) => self.reopen(now, port, baud_rate),
            PortAction::Close(port) => self.remove(port),
        }
    }

    /// A timer that is already set for an earlier moment stays: waking early is harmless, and
    /// setting one for every frame is not free.
    fn schedule(&mut self, now: Instant) {
        let replies = self.endpoints.iter().filter_map(|(_, endpoint)| match endpoint {
            Endpoint::Demo(simulator) => Some(Instant::ORIGIN + simulator.next_reply_at()?),
            _ => None,
        });
        let Some(deadline) = replies.chain(self.conductor.poll_deadline(now)).min() else {
            return;
        };
        if self.timer.as_ref().is_none_or(|(set_for, _)| deadline < *set_for) {
            let millis = deadline.since(now).as_micros().div_ceil(1000) as u32;
            self.timer =
                Some((deadline, Timeout::new(millis, || step(|runtime, _| runtime.timer = None))));
        }
    }
}
