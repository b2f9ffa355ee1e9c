//! Opening and closing a recording from a file.

mod loading;
mod panels;
mod playback;

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_recording::FileError;
pub use panels::Panels;
pub use playback::Replay;
use web_sys::Blob;

use super::connections::Connections;
use super::tape::{Storing, Tape};

#[derive(Clone, PartialEq)]
pub enum ReplayProblem {
    WhileArmed,
    /// One from the browser's storage.
    Unreadable,
    NotOpened {
        name: String,
        cause: FileError,
    },
}

#[derive(Clone, Copy)]
pub struct Replays {
    pub current: RwSignal<Option<Replay>>,
    /// The share of a file that has been read.
    pub progress: RwSignal<Option<f64>>,
    pub problem: RwSignal<Option<ReplayProblem>>,
    connections: Connections,
}

impl Replays {
    pub(super) fn new(connections: Connections) -> Self {
        Self {
            current: RwSignal::default(),
            progress: RwSignal::default(),
            problem: RwSignal::default(),
            connections,
        }
    }

    pub fn is_open(self) -> bool {
        self.current.read().is_some()
    }

    /// `stored_as` is the recording's ID if it comes from the browser's storage. A file that is
    /// refused leaves the open replay as it is.
    pub fn open(self, name: String, file: Blob, stored_as: Option<String>) {
        if self.progress.get_untracked().is_some() {
            return;
        }
        // A replay would hide the live panels.
        let is_armed = move || untrack(|| self.connections.any_armed());
        if is_armed() {
            return self.problem.set(Some(ReplayProblem::WhileArmed));
        }
        self.problem.set(None);
        self.progress.set(Some(0.0));
        spawn_local(async move {
            let loaded = loading::load(&file, self.progress).await;
            self.progress.set(None);
            match loaded {
                Ok(_) if is_armed() => self.problem.set(Some(ReplayProblem::WhileArmed)),
                Ok(recording) => {
                    self.close();
                    let (shared, tape) =
                        (self.connections.shared.get_value(), Tape::new(recording));
                    let ids = stored_as.into_iter().collect();
                    tape.storing.set(Storing { ids, is_over: true, ..Storing::default() });
                    self.current.set(Some(Replay::new(shared, name, tape, self.progress)));
                }
                Err(cause) => self.problem.set(Some(ReplayProblem::NotOpened { name, cause })),
            }
        });
    }

    pub fn close(self) {
        self.problem.set(None);
        if let Some(replay) = self.current.get_untracked() {
            self.current.set(None);
            replay.dispose();
        }
    }
}
