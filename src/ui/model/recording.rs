//! A tape and the part of it that is being looked at, live or from a file.

use std::time::Duration;

use motorbench::recording::{Span, Tape};

use crate::ui::lean::prelude::*;

const USUAL_WINDOW: Duration = Duration::from_secs(30);
const SHORTEST_WINDOW_SECONDS: f64 = 0.1;

#[derive(Clone, Copy, PartialEq)]
pub enum Window {
    /// This much, up to now.
    Following(Duration),
    Fixed(Span),
    Whole,
}

#[derive(Clone, Copy)]
pub struct Recording {
    tape: RwSignal<Tape>,
    pub window: RwSignal<Window>,
}

impl Recording {
    pub fn new(tape: Tape) -> Self {
        let window =
            if tape.recent.is_some() { Window::Following(USUAL_WINDOW) } else { Window::Whole };
        Self { tape: RwSignal::new(tape), window: RwSignal::new(window) }
    }

    /// Runs again whenever the tape changes.
    pub fn watch<T>(self, look: impl FnOnce(&Tape) -> T) -> T {
        self.tape.with(look)
    }

    /// `None` once the recording has been closed.
    pub fn peek<T>(self, look: impl FnOnce(&Tape) -> T) -> Option<T> {
        self.tape.try_read_untracked().map(|tape| look(&tape))
    }

    pub fn change(self, edit: impl FnOnce(&mut Tape)) {
        self.tape.update(edit);
    }

    /// Changes the tape without waking the view.
    pub fn work<T>(self, edit: impl FnOnce(&mut Tape) -> T) -> Option<T> {
        self.tape.try_update_untracked(edit)
    }

    pub fn start_afresh(self) {
        self.tape.set(Tape::live());
        self.window.set(Window::Following(USUAL_WINDOW));
    }

    pub fn visible(self) -> Span {
        let all = || self.watch(|tape| tape.span.unwrap_or_default());
        match self.window.get() {
            Window::Fixed(span) => span,
            Window::Whole => all(),
            Window::Following(length) => {
                Span { from: all().to.shifted(-length.as_secs_f64()).max(all().from), to: all().to }
            }
        }
    }

    /// Moves the window's ends to these shares of it. A live window that is only zoomed stays live.
    pub fn reframe(self, from: f64, to: f64) {
        let (visible, all) =
            untrack(|| (self.visible(), self.watch(|tape| tape.span.unwrap_or_default())));
        let seconds = visible.length().as_secs_f64();
        let length = ((to - from) * seconds).max(SHORTEST_WINDOW_SECONDS);
        let start = visible.from.shifted(from * seconds).min(all.to.shifted(-length)).max(all.from);
        self.window.set(match self.window.get_untracked() {
            Window::Following(_) if from + to == 1.0 => {
                Window::Following(Duration::from_secs_f64(length))
            }
            _ => Window::Fixed(Span { from: start, to: start.shifted(length).min(all.to) }),
        });
    }
}
