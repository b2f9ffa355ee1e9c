use leptos::html::P;
use leptos::prelude::*;
use motorbench_text::number::{self, NumberError, Range};
use motorbench_text::units::Conversion;
use motorbench_text::{describe, t};

use super::entries::{Entries, Entry, FieldId};
use super::hideaway::Hideaways;
use super::hindrance::Hindrance;
use super::id::unique_id;
use super::layout::reveal;
use crate::page::state::Connections;

/// `shown`, in the unit of `range`. Converting there and back must not step over a limit.
pub(super) fn from_screen(range: Range, shown: f64) -> f64 {
    let conversion = Conversion::for_field(range);
    let value = conversion.from_screen(shown);
    let is_rounding_error = |end: &f64| (value - end).abs() <= 1e-12 * end.abs();
    [range.min, range.max].into_iter().find(is_rounding_error).unwrap_or(value)
}

fn keep_while_out_of_sight(entries: Entries, field: FieldId) {
    let hideaways = Hideaways::here();
    entries.set_hidden_in(&field, None);
    on_cleanup(move || {
        let place = hideaways.hiding_place();
        let is_gone = |entry: &Entry| place.is_none() || !entry.is_standing;
        entries.discard_where(|entry| entry.field == field && is_gone(entry));
        entries.set_hidden_in(&field, place);
    });
}

/// A number in physical units, shown and typed in those that the user has picked.
///
/// Input that is not valid is refused with the reason, never adjusted. Until its text is in force,
/// the field holds back the actions of its scope.
#[component]
pub fn NumberField(
    label: &'static str,
    /// Tells it from other fields with this label, such as the title of a table's row.
    #[prop(optional)]
    group: Option<String>,
    #[prop(into)] range: Signal<Range>,
    #[prop(into)] value: Signal<Option<f64>>,
    #[prop(into)] on_apply: Callback<(f64,)>,
    /// For a value that counts only while it is shown: it follows every keystroke, and this is
    /// called while the text is no valid number.
    #[prop(optional, into)]
    on_clear: Option<Callback<()>>,
    /// While it acts on a motor, only Enter applies it. Otherwise leaving it does too.
    #[prop(optional, into)]
    acts: Signal<bool>,
    /// While it acts, text that is left without Enter stays and waits for it. Otherwise the field
    /// shows the value in force again, as a setpoint or a limit must.
    #[prop(optional)]
    keeps_text: bool,
    #[prop(optional)] hindrance: Hindrance,
    /// Goes between the label and the field.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let conversion = move || Conversion::for_field(range.get());
    let accept = move |shown: f64| on_apply.run((from_screen(range.get_untracked(), shown),));
    let range = Memo::new(move |_| conversion().range(range.get()));
    let acts = Memo::new(move |_| acts.get());
    let disabled = Memo::new(move |_| hindrance.applies());
    let shown = Memo::new(move |_| {
        let value = value.get().map(|value| conversion().to_screen(value));
        value.map(|value| number::in_range(&range.get(), value)).unwrap_or_default()
    });

    let entries: Entries = expect_context();
    let name = group.map_or_else(|| label.into(), |group| format!("{group}, {label}"));
    let field = StoredValue::new(FieldId { scope: expect_context(), name });
    keep_while_out_of_sight(entries, field.get_value());
    let is_own = move |entry: &Entry| entry.field == *field.read_value();
    let entry = Memo::new(move |_| entries.find(is_own));
    let error = Memo::new(move |_| entry.get().filter(|entry| entry.is_standing)?.refusal);
    let settle = move || entries.discard_where(is_own);
    // A refused entry gives way as soon as the value is set by other means, such as the slider.
    Effect::new(move || {
        let shown = shown.get();
        let is_overtaken = entry.get_untracked().is_some_and(|entry| {
            entry.is_standing && entry.refusal.is_some() && entry.replaces != shown
        });
        if disabled.get() || (is_overtaken && !shown.is_empty()) {
            settle();
        }
    });

    // An empty field is no number, and no mistake either where the value can be cleared.
    let read = move |text: &str| {
        let range = range.get_untracked();
        match range.parse(text) {
            Ok(number) => Ok(Some(number)),
            Err(NumberError::Empty) if on_clear.is_some() => Ok(None),
            Err(cause) => Err(describe::number_error(cause, &range)),
        }
    };
    let hold = move |text: String, is_standing: bool| {
        entries.put(Entry {
            field: field.get_value(),
            refusal: read(&text).err(),
            text,
            needs_enter: acts.get_untracked(),
            is_standing,
            replaces: shown.get_untracked(),
            hidden_in: None,
        });
    };
    let edit = move |text: String| {
        if let Some(on_clear) = on_clear {
            match read(&text) {
                Ok(Some(number)) => accept(number),
                _ => on_clear.run(()),
            }
        }
        hold(text, false);
    };
    let apply = move || {
        let Some(Entry { text, .. }) = entry.get_untracked() else { return };
        match read(&text) {
            Ok(number) => {
                number.into_iter().for_each(accept);
                settle();
            }
            Err(_) => hold(text, true),
        }
    };
    // A field that is taken off the page is left too, when its signals are gone already.
    let leave = move |_| match entry.try_get_untracked().flatten() {
        Some(_) if !acts.get_untracked() => apply(),
        Some(Entry { is_standing: true, .. }) | None => {}
        Some(Entry { text, .. }) if keeps_text && text != shown.get_untracked() => hold(text, true),
        Some(_) => settle(),
    };
    // An error can lie beyond the edge of a box that scrolls. While armed, no control may move.
    let (connections, note) = (expect_context::<Connections>(), NodeRef::<P>::new());
    let reveal_error = move || {
        let is_refused = error.try_get_untracked().flatten().is_some();
        if is_refused && !untrack(|| connections.any_armed()) {
            note.get_untracked().iter().for_each(|note| reveal(note));
        }
    };
    let has_slider = children.is_some();
    let (id, note_id) = (unique_id(), unique_id());
    view! {
        <div
            class="field"
            class:wide=has_slider
            class:pending=move || acts.get() && entry.read().is_some()
        >
            <label for=id.clone()>{label}</label>
            {children.map(|children| children())}
            <span class="entry">
                <input
                    id=id.clone()
                    type="text"
                    inputmode="decimal"
                    autocomplete="off"
                    spellcheck="false"
                    title=move || {
                        hindrance.reason().or(acts.get().then(|| t!("number-enter-applies").into()))
                    }
                    disabled=disabled
                    aria-invalid=move || error.read().is_some().then_some("true")
                    aria-describedby=note_id.clone()
                    prop:value=move || entry.get().map_or_else(|| shown.get(), |entry| entry.text)
                    on:input=move |event| edit(event_target_value(&event))
                    on:keydown=move |event| {
                        if event.key() == "Enter" {
                            apply();
                            request_animation_frame(reveal_error);
                        }
                    }
                    on:blur=leave
                />
                <span class="unit">{move || number::unit(range.get().unit)}</span>
            </span>
            <p node_ref=note id=note_id.clone() class="error" data-field=label aria-live="polite">
                {error}
            </p>
        </div>
    }
}
