//! The page's state, in small stores. A component takes the stores that it needs from the context,
//! reads their signals, and calls their actions.

mod adapters;
mod browser_events;
mod connection;
mod connections;
mod connector;
mod live_recording;
mod locks;
mod offline;
mod panes;
mod persistence;
mod preferences;
mod recovery;
mod replay;
mod results;
mod signals;
mod storage;
mod tab;
mod timeline;
mod worker;

pub use adapters::Adapters;
pub use connection::{
    ConnectError, Connection, Event, EventLog, LatestValue, LiveValues, NamedDraft, Port,
    Preparation, Runner, Status,
};
pub use connections::Connections;
pub use connector::{Connector, PortChoice};
use leptos::prelude::*;
pub use live_recording::LiveRecording;
pub use offline::Offline;
pub use panes::{Pane, Panes};
pub use persistence::{Persistence, StorageProblem};
pub use preferences::Preferences;
pub use recovery::Recovery;
pub use replay::{Replay, ReplayProblem, Replays};
pub use results::{NumberedOutcome, Results};
pub use signals::work_through;
pub use storage::Stored;
pub use tab::{Discarded, Tab};
pub use timeline::{ChartRange, Timeline};
pub use worker::WorkerProblem;

fn provided<T: Copy + Send + Sync + 'static>(store: T) -> T {
    provide_context(store);
    store
}

/// Makes the stores, puts them into the context, and starts the worker.
pub fn start() {
    let persistence = provided(Persistence::default());
    let preferences = provided(Preferences::new(persistence));
    provided(Offline::watch());
    let panes = provided(Panes::default());
    let results = provided(Results::default());
    let live = provided(LiveRecording::new());
    let connections = provided(Connections::new(persistence, results));
    let adapters = provided(Adapters::new(connections));
    let replays = provided(Replays::new(connections, panes));
    provided(Connector::new(connections, adapters, live, replays));
    let recovery = provided(Recovery::start(connections, adapters, live));
    let tab = provided(Tab::new(connections, preferences));
    browser_events::watch(connections, recovery, replays, tab);
}
