//! The engineer's side. A page that watches never starts the worker that owns the ports.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use motorbench_live::{LONGEST_PAUSE, Reception, Secret};
use motorbench_text::t;

use super::line::RelayLine;
use super::{Invitation, LiveProblem, Relays};
use crate::page::state::connections::Connections;
use crate::page::state::replay::Panels;
use crate::page::state::signals::set_if_changed;
use crate::page::state::timeline::Timeline;
use crate::relay::message::{ToRelay, ToViewer, ViewerStatus};
use crate::store::Archive;

#[derive(Clone, Copy)]
pub struct Watching {
    /// `None` if the link's code is bad.
    pub secret: Option<Secret>,
    pub panels: Panels,
    pub status: RwSignal<ViewerStatus>,
    pub problem: RwSignal<Option<LiveProblem>>,
    /// The values are current.
    pub is_live: Memo<bool>,
    /// Something has arrived lately. The page judges that by its own clock, in case the worker hangs.
    is_fresh: RwSignal<bool>,
    expiry: StoredValue<Option<Timeout>, LocalStorage>,
    line: StoredValue<Option<RelayLine>, LocalStorage>,
    archive: StoredValue<Archive, LocalStorage>,
}

impl Watching {
    /// `None` unless the page was opened with a link to watch.
    pub(in crate::page::state) fn from_address(
        connections: Connections,
        relays: Relays,
        progress: RwSignal<Option<f64>>,
    ) -> Option<Self> {
        let secret = Invitation::Watch.in_address()?;
        let (status, is_fresh) = (RwSignal::new(ViewerStatus::default()), RwSignal::new(false));
        let is_live =
            Memo::new(move |_| is_fresh.get() && status.read().reception == Reception::Live);
        let shared = connections.shared.get_value();
        let panels = Panels::new(shared, Timeline::live(), progress);
        let archive = StoredValue::new_local(shared.recordings.archive(panels.timeline.tape()?));
        drop(window_event_listener_untyped("beforeunload", move |_| archive.write_value().flush()));
        let problem = RwSignal::new(secret.is_none().then_some(LiveProblem::BadCode));
        let (expiry, line) = (StoredValue::new_local(None), StoredValue::new_local(None));
        let watching =
            Self { secret, panels, status, problem, is_live, is_fresh, expiry, line, archive };
        Effect::new(move || {
            panels.show(|recording| recording.span.unwrap_or_default().to);
            if !is_live.get() {
                panels.suspend();
            }
        });
        relays.look_up();
        Effect::new(move || line.set_value(watching.open(relays)));
        Some(watching)
    }

    fn open(self, relays: Relays) -> Option<RelayLine> {
        let order = ToRelay::Watch { relay: relays.relay()?, secret: self.secret? };
        let line = RelayLine::start(&order, move |report| self.take(report));
        line.inspect_err(|cause| self.problem.set(Some(*cause))).ok()
    }

    fn take(self, report: Option<ToViewer>) {
        let Some(ToViewer { status, arrived }) = report else {
            return self.problem.set(Some(LiveProblem::WorkerFailed));
        };
        set_if_changed(self.status, status);
        if !arrived.is_empty() {
            self.panels.timeline.work(|recording| recording.append(&arrived));
            self.panels.timeline.wake_view();
            let devices = self.panels.timeline.peek(|recording| recording.title());
            let title = t!("live-recording-title", devices = devices.unwrap_or_default());
            self.archive.write_value().add(&arrived, title);
            set_if_changed(self.is_fresh, true);
            let expire = move || {
                self.is_fresh.set(false);
                self.archive.write_value().flush();
            };
            self.expiry.set_value(Some(Timeout::new(LONGEST_PAUSE.as_millis() as u32, expire)));
        }
        self.line.read_value().iter().for_each(|line| line.send(&ToRelay::Taken));
    }
}
