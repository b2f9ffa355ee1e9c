//! The messages between the page and the worker.

use motorbench_link::{Intent, PortId, Profile, Report};
use motorbench_sim::{Mishap, Model};
use serde::{Deserialize, Serialize};

/// The worker's first message is this string. The others can be decoded only if both ends agree on it.
pub const BUILD_ID: &str = env!("BUILD_ID");

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ToWorker {
    /// A port cannot be posted, so the worker picks it from `getPorts()`. Answered with `Done`.
    Locate {
        index: u32,
    },
    /// Opens the located port, or a simulator. Answered with `Done`.
    Open {
        port: PortId,
        demo: Option<Model>,
        profile: Profile,
    },
    Intent(Intent),
    Provoke {
        port: PortId,
        mishap: Mishap,
        active: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ToPage {
    Done(Result<(), OpenError>),
    /// `wall_ms` is the time of day at `report.at`, as `Date.now()` gives it.
    Report {
        report: Report,
        wall_ms: f64,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum OpenError {
    /// The adapter was unplugged meanwhile.
    Gone,
    AlreadyOpen,
    /// The operating system refused, in the browser's words.
    Refused(String),
    NoWorker,
}
