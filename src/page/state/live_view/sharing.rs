//! The customer's side. Chunks go out, and only a state and a count come back.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_live::{EARLIER_BYTES, HISTORY, Relay, Secret};
use motorbench_recording::format::Piece;
use motorbench_recording::{Recording, Span};

use super::line::RelayLine;
use super::{Invitation, LiveProblem};
use crate::page::state::connections::Connections;
use crate::page::state::tape::Tape;
use crate::page::state::timeline::Timeline;
use crate::relay::message::{QrCode, SharerStatus, ToRelay, ToSharer};
use crate::site::browser;

/// The stretches around the findings are worked out anew after so many chunks, which are 10 s.
const CHUNKS_PER_REVIEW: usize = 50;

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
    /// Counts the starts, so that the past of one is not sent down the line of the next.
    starts: StoredValue<u32>,
    /// The past has been handed over, so new chunks can follow.
    is_up_to_date: StoredValue<bool>,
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
            starts: StoredValue::default(),
            is_up_to_date: StoredValue::default(),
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
        *self.starts.write_value() += 1;
        self.is_up_to_date.set_value(false);
        timeline.tape().into_iter().for_each(|tape| spawn_local(self.send_past(tape)));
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
    fn send(self, message: &ToRelay) {
        self.line.read_value().iter().for_each(|line| line.send(message));
    }

    /// Hands over the latest minutes, and of the time before only what shows the findings.
    async fn send_past(self, tape: Tape) {
        let start = self.starts.get_value();
        let is_current = || self.starts.get_value() == start;
        let end = tape.recording().span.unwrap_or_default().to;
        let stretches = tape.recording().telling_stretches(EARLIER_BYTES);
        self.send(&ToRelay::Keep(stretches.clone()));
        let mut is_in_gap = false;
        let mut send = |piece: Piece| {
            let shared = piece.chunk().filter(|chunk| {
                let tells = |stretch: &Span| stretch.contains(chunk.start());
                end.since(chunk.start()) <= HISTORY || stretches.iter().any(tells)
            });
            match shared {
                _ if !is_current() => {}
                Some(chunk) => self.send(&ToRelay::Chunk(chunk.0.into())),
                None if is_in_gap => {}
                None => self.send(&ToRelay::Gap),
            }
            is_in_gap = shared.is_none();
        };
        tape.unwind(None, &mut send).await;
        if is_current() {
            self.is_up_to_date.set_value(true);
        }
    }

    /// `chunk` has just been added to `recording`.
    pub(in crate::page::state) fn offer(self, chunk: &[u8], recording: &Recording) {
        if self.line.read_value().is_none() || !self.is_up_to_date.get_value() {
            return;
        }
        self.send(&ToRelay::Chunk(chunk.into()));
        if recording.kept_chunks().end.is_multiple_of(CHUNKS_PER_REVIEW) {
            self.send(&ToRelay::Keep(recording.telling_stretches(EARLIER_BYTES)));
        }
    }
}
