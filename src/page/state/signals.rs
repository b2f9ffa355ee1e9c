//! What several stores do with signals.

use std::time::Duration;

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;

/// How long the page works before it lets the user in.
const WORK_MS: f64 = 25.0;

/// Reports repeat the whole state; only what differs should wake the view.
pub fn set_if_changed<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if *signal.read_untracked() != value {
        signal.set(value);
    }
}

/// Frees the owner's signals, once the view that reads them is gone.
pub fn dispose_after_view(owner: Owner) {
    set_timeout(move || owner.cleanup(), Duration::from_secs(1));
}

/// Lets the user in during a long job.
pub struct Pace {
    pause_at: f64,
    progress: Option<RwSignal<Option<f64>>>,
}

impl Pace {
    pub fn new(progress: Option<RwSignal<Option<f64>>>) -> Self {
        Self { pause_at: js_sys::Date::now() + WORK_MS, progress }
    }

    /// Call it after each small step, with the share that is done. It pauses only when that is due.
    pub async fn rest(&mut self, done: f64) {
        if js_sys::Date::now() >= self.pause_at {
            self.progress.iter().for_each(|progress| progress.set(Some(done)));
            TimeoutFuture::new(0).await;
            self.pause_at = js_sys::Date::now() + WORK_MS;
        }
    }
}

/// Calls `step` until it returns `None`, pausing so that the page stays responsive. Each call
/// returns the share that is done.
pub async fn work_through(progress: RwSignal<Option<f64>>, mut step: impl FnMut() -> Option<f64>) {
    let mut pace = Pace::new(Some(progress));
    while let Some(done) = step() {
        pace.rest(done).await;
    }
    progress.set(None);
}
