//! The customer's side. Chunks go out, and only a state and a count come back.

use leptos::prelude::*;
use motorbench_live::{HISTORY, Relay, Secret};

use super::line::RelayLine;
use super::{Invitation, LiveProblem};
use crate::page::state::connections::Connections;
use crate::page::state::timeline::Timeline;
use crate::relay::message::{QrCode, SharerStatus, ToRelay, ToSharer};
use crate::site::browser;

#[derive(Clone, PartialEq)]
pub struct Share {
    /// The viewer's.
    pub link: String,
    pub relay: Relay,
}

#[derive(Clone, Copy)]
pub struct Sharing {
    pub current: RwSignal<Option<Share>>,
    pub status: RwSignal<SharerStatus>,
    pub qr_code: RwSignal<QrCode>,
    /// The secret of the invitation that the page was opened with.
    pub invitation: RwSignal<Option<Secret>>,
    pub problem: RwSignal<Option<LiveProblem>>,
    /// The invitation for which consent has been asked since connecting.
    asked: StoredValue<Option<Secret>>,
    line: StoredValue<Option<RelayLine>, LocalStorage>,
}

impl Sharing {
    pub(in crate::page::state) fn new(connections: Connections) -> Self {
        let sharing = Self {
            current: RwSignal::default(),
            status: RwSignal::default(),
            qr_code: RwSignal::default(),
            invitation: RwSignal::default(),
            problem: RwSignal::default(),
            asked: StoredValue::default(),
            line: StoredValue::new_local(None),
        };
        Effect::new(move || {
            if connections.is_empty() {
                sharing.stop();
                sharing.asked.set_value(None);
            }
        });
        sharing
    }

    /// Takes up the invitation in the page's address, if there is one. That sends nothing.
    pub(in crate::page::state) fn follow_address(self) {
        match Invitation::Share.in_address() {
            Some(None) => self.problem.set(Some(LiveProblem::BadCode)),
            Some(secret) if secret != self.invitation.get_untracked() => {
                // The consent was for other viewers.
                self.stop();
                self.invitation.set(secret)
            }
            _ => {}
        }
    }

    /// Whether consent is to be asked. That is so once for each invitation and connection.
    pub fn take_question(self) -> bool {
        let invitation = self.invitation.get();
        std::mem::replace(&mut *self.asked.write_value(), invitation) != invitation
    }

    /// Without an invitation each start has a new secret, so that a stop ends the old link for good.
    pub fn start(self, relay: Relay, timeline: Timeline) {
        self.stop();
        self.problem.set(self.open(relay, timeline).err());
    }

    fn open(self, relay: Relay, timeline: Timeline) -> Result<(), LiveProblem> {
        let secret = self.invitation.get_untracked().or_else(|| browser::random().map(Secret));
        let secret = secret.ok_or(LiveProblem::Insecure)?;
        let link = Invitation::Watch.link("", &relay, secret);
        let order = ToRelay::Share { relay: relay.clone(), secret, link: link.clone() };
        let line = RelayLine::start(&order, move |report| match report {
            Some(ToSharer::QrCode(code)) => self.qr_code.set(code),
            Some(ToSharer::Status(status)) => self.status.set(status),
            None => {
                self.stop();
                self.problem.set(Some(LiveProblem::WorkerFailed));
            }
        })?;
        self.line.set_value(Some(line));
        timeline
            .peek(|recording| recording.latest_chunks(HISTORY).for_each(|chunk| self.offer(chunk)));
        self.status.set(SharerStatus::default());
        self.qr_code.set(QrCode::default());
        self.current.set(Some(Share { link, relay }));
        Ok(())
    }

    pub fn stop(self) {
        if self.line.write_value().take().is_some() {
            self.current.set(None);
        }
    }

    /// It goes nowhere unless the user has started sharing.
    pub(in crate::page::state) fn offer(self, chunk: &[u8]) {
        if let Some(line) = &*self.line.read_value() {
            line.send(&ToRelay::Chunk(chunk.into()));
        }
    }
}
