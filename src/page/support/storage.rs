//! What the user has to know, or to decide, about the room for recordings.

use leptos::prelude::*;
use motorbench_text::describe::Tone;
use motorbench_text::t;

use super::files::save_tape;
use super::saving::Saving;
use crate::page::state::{Edits, Persistence, Recordings, Storing, Tape};
use crate::page::widgets::{Button, Confirm, Hindrance, Note, NoteWhile, local_time};
use crate::store::recordings::LIMIT;

/// It stands below the lists of what is stored.
#[component]
pub fn PersistenceHint() -> impl IntoView {
    let Persistence { is_denied, .. } = expect_context();
    view! { <p class="hint">{move || is_denied.get().then(|| t!("storage-not-persistent"))}</p> }
}

/// The user has closed the request for room.
#[derive(Clone, Copy, Default)]
struct IsPutOff(RwSignal<bool>);

/// For the strip of messages.
#[component]
pub fn RoomNotes() -> impl IntoView {
    let recordings: Recordings = expect_context();
    let IsPutOff(is_put_off) = expect_context::<Edits>().common();
    let any_in_progress = move |is_meant: fn(&Storing) -> bool| {
        let tapes = recordings.tapes.read();
        tapes.iter().any(|tape| tape.storing.with(|it| is_meant(it) && !it.is_over))
    };
    let is_refused = Memo::new(move |_| any_in_progress(|it| it.is_refused));
    // The question comes again once the limit is reached.
    Effect::new(move || is_put_off.update(|it| *it &= !is_refused.get()));
    let asks_for_room = Memo::new(move |_| recordings.is_nearly_full() && !is_put_off.get());
    let in_progress = move || match is_refused.get() {
        true => (!asks_for_room.get()).then(|| t!("recording-not-stored").into()),
        false => any_in_progress(|it| it.has_lost).then(|| t!("recording-partly-stored").into()),
    };
    let unstored = move || {
        let mut tapes = recordings.tapes.get();
        tapes.retain(|tape| tape.storing.with(|it| it.is_incomplete() && it.is_over));
        tapes
    };
    view! {
        <NoteWhile tone=Tone::Warning says=in_progress />
        <For each=move || Vec::from_iter(unstored().iter().map(Tape::key)) key=|key| *key let:key>
            <Unstored key />
        </For>
        <Show when=move || asks_for_room.get()>
            <NearlyFull is_refused on_close=move || is_put_off.set(true) />
        </Show>
    }
}

/// A recording that has ended, and of which the page has more than the storage.
#[component]
fn Unstored(key: usize) -> impl IntoView {
    let (recordings, saving) = (expect_context::<Recordings>(), Saving::of_page());
    let tape = move || recordings.tapes.read_untracked().iter().find(|it| it.key() == key).cloned();
    let time = tape().map(|tape| {
        let recording = tape.recording();
        local_time(recording.wall_ms(recording.span.unwrap_or_default().from))
    });
    let save = move || {
        let Some(tape) = tape() else { return };
        saving.start(async move {
            save_tape(&tape, saving).await;
            recordings.let_go(&tape);
        });
    };
    view! {
        <Note tone=Tone::Warning says=t!("recording-unstored", time = time.unwrap_or_default())>
            <Button
                label=t!("recording-save")
                ignores_fields=true
                hindrance=saving.while_busy()
                on_press=save
            />
            <Confirm
                label=t!("recording-discard")
                confirm=t!("recording-discard-confirm")
                consequence=t!("recording-discard-consequence")
                ignores_fields=true
                on_confirm=move || tape().iter().for_each(|tape| recordings.let_go(tape))
            />
        </Note>
    }
}

#[component]
fn NearlyFull(is_refused: Memo<bool>, #[prop(into)] on_close: Callback<()>) -> impl IntoView {
    let recordings: Recordings = expect_context();
    let spare = Memo::new(move |_| recordings.oldest_spare());
    let consequence = Memo::new(move |_| {
        let spare = spare.read();
        let [from, to] =
            [spare.first(), spare.last()].map(|it| it.map(|it| local_time(it.started)));
        let (from, to) = (from.unwrap_or_default(), to.unwrap_or_default());
        t!("recording-make-room-consequence", count = spare.len(), from, to)
    });
    let delete =
        move || recordings.delete(spare.get_untracked().into_iter().map(|it| it.id).collect());
    let hindrance = Hindrance::when(move || spare.read().is_empty(), t!("recording-all-kept"));
    let limit = LIMIT / f64::from(1 << 20);
    move || {
        let says = match is_refused.get() {
            true => t!("recording-full", limit),
            false => t!("recording-nearly-full", limit),
        };
        view! {
            <Note tone=Tone::Warning says on_close>
                <Confirm
                    label=t!("recording-make-room")
                    confirm=t!("common-delete-confirm")
                    consequence
                    ignores_fields=true
                    hindrance
                    on_confirm=delete
                />
            </Note>
        }
    }
}
