//! The messages between the page and the worker.

use std::time::Duration;

use motorbench_link::{Intent, Legacy, PortId, Profile, Report};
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
    Open(Box<Opening>),
    /// Lets a new worker's time go on from the old one's.
    AdvanceClock(Duration),
    Intent(Intent),
    Provoke {
        port: PortId,
        mishap: Mishap,
        active: bool,
    },
}

/// For a port that the worker has lost, only `port` and the baud rate count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opening {
    pub port: PortId,
    pub demo: Option<Model>,
    pub profile: Profile,
    pub legacy: Option<Legacy>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ToPage {
    Crashed,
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
    OtherTab,
    /// The operating system refused, in the browser's words.
    Refused(String),
    NoWorker,
}
