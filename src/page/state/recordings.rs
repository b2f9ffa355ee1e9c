//! The recordings in the browser's storage, and those that are on their way there.

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_recording::Remarks;

use super::persistence::{Persistence, StorageProblem};
use super::signals::set_if_changed;
use super::tape::{Storing, Tape};
use crate::store::recordings::{self, Entry, LIMIT};
use crate::store::{Archive, Progress, Unavailable};

/// The page asks for room at the first of these shares of the limit, and offers to go down to the second.
const NEARLY_FULL: f64 = 0.9;
const ROOMY: f64 = 0.7;
/// A file is stored in pieces of about this many bytes.
const PIECE_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct Recordings {
    /// The newest first.
    pub entries: RwSignal<Vec<Entry>>,
    /// Those that are being stored, and those of which the page has more than the storage.
    pub tapes: RwSignal<Vec<Tape>, LocalStorage>,
    persistence: Persistence,
}

impl Recordings {
    pub(super) fn new(persistence: Persistence) -> Self {
        let tapes = RwSignal::new_local(Vec::<Tape>::new());
        persistence.ask_before_leaving_if(move || {
            let is_at_risk = |it: &Storing| it.is_incomplete() || it.copy_replaces.is_some();
            tapes.read().iter().any(|tape| tape.storing.with(is_at_risk))
        });
        let recordings = Self { entries: RwSignal::default(), tapes, persistence };
        recordings.refresh();
        recordings
    }

    /// Reads the list again, which other tabs may have changed.
    pub fn refresh(self) {
        spawn_local(async move {
            set_if_changed(self.entries, recordings::list().await.unwrap_or_default())
        });
    }

    /// In bytes.
    pub fn size(self) -> f64 {
        self.entries.read().iter().map(|entry| entry.bytes).sum()
    }

    pub fn is_nearly_full(self) -> bool {
        self.size() >= NEARLY_FULL * LIMIT
    }

    pub fn is_in_progress(self, id: &str) -> bool {
        self.persistence.claims.is_claimed(id)
    }

    /// Those whose deletion would make room for a good while, the oldest first.
    pub fn oldest_spare(self) -> Vec<Entry> {
        let mut excess = self.size() - ROOMY * LIMIT;
        let entries = self.entries.read();
        let spare = entries.iter().rev().filter(|it| !it.keep && !self.is_in_progress(&it.id));
        let is_needed = |entry: &&Entry| {
            let is_needed = excess > 0.0;
            excess -= entry.bytes;
            is_needed
        };
        spare.take_while(is_needed).cloned().collect()
    }

    pub fn keep(self, id: String, keep: bool) {
        if keep {
            self.persistence.request();
        }
        self.carry_out(
            async move { recordings::edit(&id, |entry| entry.keep = keep).await.map(drop) },
        );
    }

    /// The room that it makes goes to recordings that had none.
    pub fn delete(self, ids: Vec<String>) {
        self.carry_out(async move {
            for id in &ids {
                recordings::remove(id).await?;
            }
            for tape in self.tapes.get_untracked() {
                let storing = tape.storing.get_untracked();
                let is_waiting = storing.is_over && storing.is_incomplete();
                let is_wanted = storing.ids.iter().all(|id| !ids.contains(id));
                if is_waiting && is_wanted && !tape.recording().is_trimmed() {
                    self.copy(tape);
                }
            }
            Ok(())
        });
    }

    fn carry_out(self, change: impl Future<Output = Result<(), Unavailable>> + 'static) {
        spawn_local(async move {
            if change.await.is_err() {
                self.persistence.problem.set(Some(StorageProblem::Unavailable));
            }
            self.refresh();
        });
    }

    /// For a recording that the page itself stores.
    pub(super) fn archive(self, tape: Tape) -> Archive {
        Archive::new(move |id, progress| self.take_progress(&tape, id, progress))
    }

    /// `current` is the tape that a recording belongs to if it begins now.
    pub(super) fn take_progress(self, current: &Tape, id: &str, progress: Progress) {
        if progress == Progress::Began {
            current.storing.write().ids.push(id.into());
            self.persistence.claims.claim(id);
            return self.hold(current);
        }
        let is_meant = |tape: &&Tape| tape.storing.read_untracked().ids.iter().any(|it| it == id);
        let Some(tape) = self.tapes.read_untracked().iter().find(is_meant).cloned() else { return };
        match progress {
            Progress::Began => {}
            Progress::Stored => {
                tape.storing.write().is_refused = false;
                // Remarks that were made before the entry existed are not in it.
                let remarks = tape.recording().remarks.clone();
                let is_listed = self.entries.read_untracked().iter().any(|entry| entry.id == id);
                if remarks != Remarks::default()
                    && (!is_listed || tape.storing.read_untracked().has_lost)
                {
                    self.store_remarks(&tape, move |stored| stored.clone_from(&remarks));
                }
            }
            Progress::Refused => tape.storing.write().is_refused = true,
            Progress::Lost => return tape.storing.write().has_lost = true,
            Progress::Ended => {
                self.end(&tape);
                if !tape.storing.read_untracked().is_incomplete() {
                    self.let_go(&tape);
                    let replaced = tape.storing.write().copy_replaces.take();
                    replaced
                        .into_iter()
                        .filter(|ids| !ids.is_empty())
                        .for_each(|ids| self.delete(ids));
                }
            }
        }
        self.refresh();
    }

    /// Nothing more will be added to it.
    pub(super) fn end(self, tape: &Tape) {
        let mut storing = tape.storing.write();
        storing.is_over = true;
        storing.ids.iter().for_each(|id| self.persistence.claims.release(id));
    }

    fn hold(self, tape: &Tape) {
        if !self.tapes.read_untracked().contains(tape) {
            self.tapes.write().push(tape.clone());
        }
    }

    /// It has been stored, saved or given up.
    pub fn let_go(self, tape: &Tape) {
        self.tapes.write().retain(|other| other != tape);
    }

    /// Makes a change that the tape's remarks have had in the storage too. A recording from a file
    /// is stored for that.
    pub(super) fn store_remarks(self, tape: &Tape, edit: impl Fn(&mut Remarks) + 'static) {
        let (tape, storing) = (tape.clone(), tape.storing.get_untracked());
        if storing.ids.is_empty() && storing.is_over {
            return self.copy(tape);
        }
        let mut entries = self.entries.write();
        let listed = entries.iter_mut().filter(|entry| storing.ids.contains(&entry.id));
        listed.for_each(|entry| edit(&mut entry.remarks));
        spawn_local(async move {
            for id in storing.ids {
                let was_listed = recordings::edit(&id, |entry| edit(&mut entry.remarks)).await;
                // One that is being written gets its remarks once it has an entry.
                if !was_listed.is_ok_and(|was_listed| was_listed || !storing.is_over) {
                    tape.storing.write().has_lost = true;
                    self.hold(&tape);
                }
            }
        });
    }

    /// Stores a recording that is all in memory. What was stored of it goes once that has worked.
    fn copy(self, tape: Tape) {
        let Storing { ids, copy_replaces, .. } = tape.storing.get_untracked();
        let copy_replaces = Some([ids, copy_replaces.unwrap_or_default()].concat());
        tape.storing.set(Storing { copy_replaces, ..Storing::default() });
        self.hold(&tape);
        spawn_local(self.store_whole(tape));
    }

    async fn store_whole(self, tape: Tape) {
        tape.decoded().await;
        let (title, mut numbers) = (tape.recording().title(), tape.recording().kept_chunks());
        let mut archive = self.archive(tape.clone());
        while !numbers.is_empty() {
            tape.decoded().await;
            let mut bytes = Vec::new();
            while bytes.len() < PIECE_BYTES
                && let Some(number) = numbers.next()
            {
                tape.recording().pieces_at(number).for_each(|piece| bytes.extend(piece.bytes()));
            }
            archive.add(&bytes, title.clone());
            while archive.is_writing() {
                TimeoutFuture::new(0).await;
            }
        }
    }
}
