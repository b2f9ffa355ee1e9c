use leptos::prelude::*;
use motorbench_text::number::{self, NumberError, Range};
use motorbench_text::units::Conversion;
use motorbench_text::{describe, t};

use super::hindrance::Hindrance;
use super::id::unique_id;

/// `shown`, in the unit of `range`. Converting there and back must not step over a limit.
pub(super) fn from_screen(range: Range, shown: f64) -> f64 {
    let conversion = Conversion::for_field(range);
    let value = conversion.from_screen(shown);
    let is_rounding_error = |end: &f64| (value - end).abs() <= 1e-12 * end.abs();
    [range.min, range.max].into_iter().find(is_rounding_error).unwrap_or(value)
}

/// A number in physical units, shown and typed in those that the user has picked.
///
/// Input that is not valid is refused with the reason, never adjusted.
#[component]
pub fn NumberField(
    label: &'static str,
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
    /// Counts the fields that show a refused entry in place of their value.
    #[prop(optional)]
    refused: Option<RwSignal<usize>>,
    #[prop(optional)] hindrance: Hindrance,
    /// Goes between the label and the field.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let conversion = move || Conversion::for_field(range.get());
    let accept = move |shown: f64| on_apply.run((from_screen(range.get_untracked(), shown),));
    let range = Memo::new(move |_| conversion().range(range.get()));
    let draft = RwSignal::new(None::<String>);
    let error = RwSignal::new(None::<String>);
    let settle = move || {
        draft.set(None);
        error.set(None);
    };
    let disabled = Memo::new(move |_| hindrance.applies());
    let shown = Memo::new(move |_| {
        let value = value.get().map(|value| conversion().to_screen(value));
        value.map(|value| range.get().format(value)).unwrap_or_default()
    });
    // A refused entry gives way as soon as the value is set by other means, such as the slider.
    Effect::new(move || {
        if disabled.get() || (!shown.get().is_empty() && error.read_untracked().is_some()) {
            settle();
        }
    });
    if let Some(refused) = refused {
        Effect::new(move || {
            if error.read().is_some() {
                refused.update(|count| *count += 1);
                on_cleanup(move || refused.update(|count| *count -= 1));
            }
        });
    }
    let apply = move || {
        let Some(typed) = draft.get_untracked() else { return };
        let range = range.get_untracked();
        match range.parse(&typed) {
            Ok(number) => {
                accept(number);
                settle();
            }
            Err(NumberError::Empty) if on_clear.is_some() => settle(),
            Err(cause) => error.set(Some(describe::number_error(cause, &range))),
        }
    };
    let edit = move |typed: String| {
        error.set(None);
        if let Some(on_clear) = on_clear {
            match range.get_untracked().parse(&typed) {
                Ok(number) => accept(number),
                Err(_) => on_clear.run(()),
            }
        }
        draft.set(Some(typed));
    };
    let acts = Memo::new(move |_| acts.get());
    // A field that is taken off the page is left too, when its signals are gone already.
    let leave = move |_| match acts.try_get_untracked() {
        // A number that was never applied must not stay there as if it were the setpoint.
        Some(true) if error.read_untracked().is_none() => settle(),
        Some(false) => apply(),
        _ => {}
    };
    let has_slider = children.is_some();
    let (id, note_id) = (unique_id(), unique_id());
    view! {
        <div
            class="field"
            class:wide=has_slider
            class:pending=move || acts.get() && draft.read().is_some()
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
                        hindrance.reason().or(acts.get().then(|| t!("number-enter-applies")))
                    }
                    disabled=disabled
                    aria-invalid=move || error.read().is_some().then_some("true")
                    aria-describedby=note_id.clone()
                    prop:value=move || draft.get().unwrap_or_else(|| shown.get())
                    on:input=move |event| edit(event_target_value(&event))
                    on:keydown=move |event| {
                        if event.key() == "Enter" {
                            apply()
                        }
                    }
                    on:blur=leave
                />
                <span class="unit">{move || number::unit(range.get().unit)}</span>
            </span>
            <p id=note_id.clone() class="error" aria-live="polite">
                {error}
            </p>
        </div>
    }
}
