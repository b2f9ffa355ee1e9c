//! The messages between the page and the worker.

use std::time::Duration;

use motorbench_link::{Address, Intent, Legacy, PortId, Profile, Report};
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
    /// For the recording: the adapter's vendor and product ID, and the user's names.
    Describe {
        port: PortId,
        adapter: Option<[u16; 2]>,
        names: Vec<(Address, String)>,
    },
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
    /// The ID of the recording that was just written to, or `None` if that failed.
    Stored(Option<String>),
    Chunk(Vec<u8>),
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

pub fn version() -> String {
    format!("{} ({BUILD_ID})", env!("CARGO_PKG_VERSION"))
}
