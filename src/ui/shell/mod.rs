//! What surrounds every screen.

mod alarms;
mod bar;
mod help;
mod hosting;
mod language;
mod overview;
mod port;
mod start;

use motorbench::text;

use super::evidence::{Tools, Transport};
use super::model::App;
use super::monitor::Feedback;
use super::runs::ResultsCard;
use crate::ui::lean::prelude::*;

#[component]
pub fn Shell() -> AnyView {
    let app = App::start();
    let at_start = app.language.get_untracked();
    provide_context(language::FocusedLanguage(StoredValue::new(at_start)));
    view! { <For each=move || [app.language.get()] key=|language| *language children=|_| view! { <Screen /> } /> }
}

#[component]
fn Screen() -> AnyView {
    let app = App::get();
    let is_first_screen =
        Memo::new(move || app.connections.read().is_empty() && app.replay.read().is_none());
    view! {
        <header>
            <bar::Bar />
            <alarms::Alarms />
            <alarms::StorageNote />
            <alarms::KeyboardWarning />
        </header>
        <main>
            <div role="alert">{move || app.persistence.problem.get().map(|problem| view! { <p class="note warning">{problem}</p> })}</div>
            <hosting::FrameNote />
            <hosting::UpdateNote />
            <RecordingNotes />
            {move || app.replay.get().map(|replay| view! { <Transport replay /> })}
            <Show when=move || !is_first_screen.get()>
                <Tools />
            </Show>
            <Show when=move || is_first_screen.get() || app.adding.get()>
                <start::Start is_first_screen />
            </Show>
            {move || app.replay.get().map(|replay| replay.connections.get().into_iter().map(|connection| view! { <port::RecordedPort replay connection /> }).collect::<Vec<_>>())}
            <div class="stack" class:away=move || app.replay.read().is_some()>
                <Show when=move || app.has_several.get()>
                    <overview::Overview />
                </Show>
                <For each=move || app.connections.get() key=|connection| connection.port let:connection>
                    <port::Port connection />
                </For>
                <ResultsCard />
            </div>
            <help::Help />
            <div class="feedback" role="status">
                <For each=move || app.connections.get() key=|connection| connection.port let:connection>
                    <Feedback connection />
                </For>
            </div>
        </main>
        <footer>
            <p><strong>{text::app::no_emergency_stop()}</strong> " " {text::app::untried()} " " <a href=format!("#{}", help::TOP)>{text::app::help()}</a></p>
            <hosting::Version />
            <language::LanguageButton />
        </footer>
    }
}

#[component]
fn RecordingNotes() -> AnyView {
    let app = App::get();
    let note = |text: String| view! { <p class="note warning">{text}</p> };
    view! {
        <div role="alert">
            {move || app.storing_fails.get().then(|| note(text::recording::not_stored().into()))}
            {move || app.recording_problem.get().map(note)}
        </div>
        <Show when=move || app.opening.read().is_some()>
            <label class="card toolbar opening">{text::recording::opening()} <progress value=move || app.opening.get() /></label>
        </Show>
    }
}
