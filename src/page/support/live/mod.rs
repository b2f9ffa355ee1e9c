//! The live view on the screen: sharing, inviting and watching.

mod inviting;
mod link;
mod relay;
mod sharing;
mod states;
mod watching;

pub use inviting::Inviting;
pub use sharing::{ShareSheet, SharingNotes};
pub use watching::{WatchCard, WatchWaiting};

use motorbench_text::t;

use crate::page::state::LiveProblem;

fn explain(problem: LiveProblem) -> &'static str {
    match problem {
        LiveProblem::BadCode => t!("live-bad-code"),
        LiveProblem::WhileConnected => t!("live-while-connected"),
        LiveProblem::Insecure => t!("live-insecure"),
        LiveProblem::WorkerFailed => t!("live-worker-failed"),
    }
}
