//! The page's state, in small stores. A component takes the stores that it needs from the context,
//! reads their signals, and calls their actions.

mod adapters;
mod browser_events;
mod browser_tab;
mod claims;
mod connection;
mod connections;
mod connector;
mod device;
mod double_click;
mod edits;
mod file_reader;
mod joint_run;
mod live_recording;
mod live_view;
mod locks;
mod machine;
mod navigation;
mod offline;
mod persistence;
mod preferences;
mod recordings;
mod recovery;
mod replay;
mod results;
mod shelf;
mod signals;
mod site_files;
mod storage;
mod tape;
mod teaching;
mod timeline;
mod worker;

pub use adapters::Adapters;
pub use browser_tab::{BrowserTab, Discarded};
pub use connection::{ConnectError, Connection, Event, LatestValue, Preparation, start_run};
pub use connections::Connections;
pub use connector::{Connector, PortChoice};
pub use device::Device;
pub use edits::Edits;
pub use file_reader::{FileReader, ReadError};
pub use joint_run::JointRun;
use leptos::prelude::*;
pub use live_recording::LiveRecording;
pub use live_view::{Invitation, LiveProblem, Relays, Share, Sharing, Watching, link_to};
pub use machine::Machine;
pub use navigation::{Navigation, Sheet, Tab};
pub use offline::Offline;
pub use persistence::{Persistence, StorageProblem};
pub use preferences::{Preferences, adopt_first_language};
pub use recordings::Recordings;
pub use recovery::Recovery;
pub use replay::{Replay, ReplayProblem, Replays};
pub use results::{Keeping, Results};
pub use shelf::Shelf;
pub use signals::{Pace, work_through};
pub use site_files::load_help;
pub use storage::Stored;
pub use tape::{Storing, Tape};
pub use teaching::Teaching;
pub use timeline::{ChartRange, Timeline};
pub use worker::WorkerProblem;

fn provided<T: Copy + Send + Sync + 'static>(store: T) -> T {
    provide_context(store);
    store
}

/// Makes the stores, puts them into the context, and starts the worker unless the page only watches.
pub fn start() {
    let persistence = provided(Persistence::new());
    let preferences = provided(Preferences::new(persistence));
    provided(Offline::watch());
    provided(Edits::new(Owner::new()));
    let results = provided(Results::new(persistence));
    let recordings = provided(Recordings::new(persistence));
    let connections = provided(Connections::new(persistence, results, recordings));
    provided(connections.machine);
    provided(connections.teaching);
    provided(JointRun::new(connections, Shelf::of_page(persistence)));
    let sharing = provided(Sharing::new(connections));
    let live = provided(LiveRecording::new(connections, recordings, sharing));
    let adapters = provided(Adapters::new(connections));
    let replays = provided(Replays::new(connections));
    let relays = provided(Relays::new());
    let watching = Watching::from_address(connections, relays, replays.progress);
    live_view::follow_address(connections, sharing, watching);
    // Another tab may have changed them meanwhile.
    drop(window_event_listener_untyped("focus", move |_| {
        results.refresh();
        recordings.refresh();
        watching.map_or(live.timeline, |watching| watching.panels.timeline).refresh_note();
        replays.current.get_untracked().iter().for_each(|replay| replay.timeline.refresh_note());
    }));
    let navigation = provided(Navigation::new(connections, replays, watching, sharing));
    provided(Connector::new(connections, adapters, live, replays, navigation));
    let recovery = provided(Recovery::new(connections, adapters, live));
    if watching.is_none() {
        recovery.start();
    }
    let tab = provided(BrowserTab::new(connections, preferences));
    browser_events::watch(connections, recovery, replays, tab);
    double_click::keep_to_first_control();
}
