//! What surrounds every screen, and puts the other parts together.

mod alarms;
mod bar;
mod feedback;
mod help;
mod hosting;
mod language;
mod notes;
mod overview;
mod playback;
mod port;
mod tools;
mod trouble;

use leptos::prelude::*;
use motorbench_text::t;

use crate::page::start::Start;
use crate::page::state;
use crate::page::state::{Connections, Connector, Preferences, Replay, Replays};
use crate::page::test::ResultsCard;

#[component]
pub fn Page() -> impl IntoView {
    state::start();
    let Preferences { language, .. } = expect_context();
    provide_context(language::FocusedLanguage(StoredValue::new(language.get_untracked())));
    // As a key, another language builds the screen afresh.
    view! {
        <For
            each=move || [language.get()]
            key=|language| *language
            children=|_| view! { <Screen /> }
        />
    }
}

#[component]
fn Screen() -> impl IntoView {
    let connections: Connections = expect_context();
    let connector: Connector = expect_context();
    let replays: Replays = expect_context();
    let is_first_screen = Memo::new(move |_| connections.is_empty() && !replays.is_open());
    let replayed_ports = move |replay: Replay| {
        let port = |connection| view! { <port::RecordedPort connection /> };
        replay.connections.get_value().into_iter().map(port).collect_view()
    };
    view! {
        <header>
            <bar::Bar />
            <alarms::Alarms />
            <alarms::StorageNote />
            <alarms::KeyboardWarning />
        </header>
        <main>
            <notes::StorageProblemNote />
            <hosting::FrameNote />
            <hosting::UpdateNote />
            <notes::RecordingNotes />
            <For each=move || replays.current.get() key=|replay| replay.cursor let:replay>
                <playback::Playback replay />
            </For>
            <Show when=move || !is_first_screen.get()>
                <tools::Tools />
            </Show>
            <Show when=move || is_first_screen.get() || connector.is_adding.get()>
                <Start is_first_screen />
            </Show>
            <For
                each=move || replays.current.get()
                key=|replay| replay.cursor
                children=replayed_ports
            />
            <div class="stack" class:away=move || replays.is_open()>
                <Show when=move || connections.has_several.get()>
                    <overview::Overview />
                </Show>
                <For
                    each=move || connections.all.get()
                    key=|connection| connection.port.id
                    let:connection
                >
                    <port::LivePort connection />
                </For>
                <ResultsCard />
            </div>
            <help::Help />
            <div class="feedback" role="status">
                <For
                    each=move || connections.all.get()
                    key=|connection| connection.port.id
                    let:connection
                >
                    <feedback::Feedback connection />
                </For>
            </div>
        </main>
        <footer>
            <p>
                <strong>{t!("app-no-emergency-stop")}</strong>
                " "
                {t!("app-untried")}
                " "
                <a href=format!("#{}", help::TOP)>{t!("app-help")}</a>
            </p>
            <hosting::Version />
            <language::LanguageButton />
        </footer>
    }
}
