use gloo_timers::callback::Timeout;
use motorbench::number::{NumberError, Range};
use motorbench::{describe, text};

use super::unique_id;
use crate::ui::lean::prelude::*;

/// How long a slider trusts its own position over the reported one, which lags a little.
const SLIDER_LEAD_MS: u32 = 300;

/// A number in physical units. Input that is not valid is refused with the reason, never adjusted.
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
    /// It acts on a motor, so only Enter applies it. Other fields also apply when they are left.
    #[prop(optional)]
    acts: bool,
    #[prop(optional, into)] disabled: Signal<bool>,
    /// Goes between the label and the field.
    #[prop(optional)]
    children: Option<Children>,
) -> AnyView {
    let draft = RwSignal::new(None::<String>);
    let error = RwSignal::new(None::<String>);
    let settle = move || {
        draft.set(None);
        error.set(None);
    };
    let disabled = Memo::new(move || disabled.get());
    let shown =
        Memo::new(move || value.get().map(|value| range.get().format(value)).unwrap_or_default());
    // A refused entry gives way as soon as the value is set by other means, such as the slider.
    Effect::new(move || {
        if disabled.get() || (!shown.get().is_empty() && error.read_untracked().is_some()) {
            settle();
        }
    });
    let apply = move || {
        let Some(typed) = draft.get_untracked() else { return };
        let range = range.get_untracked();
        match range.parse(&typed) {
            Ok(number) => {
                on_apply.run((number,));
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
                Ok(number) => on_apply.run((number,)),
                Err(_) => on_clear.run(()),
            }
        }
        draft.set(Some(typed));
    };
    let leave = move |_| match acts {
        // A number that was never applied must not stay there as if it were the setpoint.
        true if error.try_read_untracked().is_some_and(|error| error.is_none()) => settle(),
        false if draft.try_get_untracked().is_some() => apply(),
        _ => {}
    };
    let has_slider = children.is_some();
    let (id, note_id) = (unique_id(), unique_id());
    view! {
        <div class="field" class:wide=has_slider class:pending=move || acts && draft.read().is_some()>
            <label for=id.clone()>{label}</label>
            {children.map(|children| children())}
            <span class="entry">
                <input
                    id=id.clone()
                    type="text"
                    inputmode="decimal"
                    autocomplete="off"
                    spellcheck="false"
                    title=acts.then(text::number::enter_applies)
                    disabled=disabled
                    aria-invalid=move || error.read().is_some().then_some("true")
                    aria-describedby=note_id.clone()
                    prop:value=move || draft.get().unwrap_or_else(|| shown.get())
                    on:input=move |event| edit(event_target_value(&event))
                    on:keydown=move |event| if event.key() == "Enter" { apply() }
                    on:blur=leave
                />
                <span class="unit">{move || text::unit(range.get().unit)}</span>
            </span>
            <p id=note_id.clone() class="error" aria-live="polite">{error}</p>
        </div>
    }
}

/// A slider beside a field, for a value that acts on a motor.
#[component]
pub fn Setpoint(
    label: &'static str,
    /// The slider's accessible name.
    slider: &'static str,
    #[prop(into)] range: Signal<Range>,
    #[prop(into)] value: Signal<Option<f64>>,
    #[prop(into)] on_apply: Callback<(f64,)>,
    #[prop(optional, into)] disabled: Signal<bool>,
) -> AnyView {
    let dragged = RwSignal::new(None::<f64>);
    let lead = StoredValue::new(None::<Timeout>);
    let range = Memo::new(move || range.get());
    let position = Memo::new(move || {
        let range = range.get();
        (
            range,
            dragged.get().filter(|_| !disabled.get()).or(value.get()).unwrap_or(range.min.max(0.0)),
        )
    });
    let slide = move |event| {
        let Some(position) = motorbench::number::read_plain(&event_target_value(&event)) else {
            return;
        };
        on_apply.run((position,));
        dragged.set(Some(position));
        lead.set_value(Some(Timeout::new(SLIDER_LEAD_MS, move || dragged.set(None))));
    };
    view! {
        <NumberField label range value on_apply disabled acts=true>
            <input
                type="range"
                aria-label=slider
                min=move || range.get().min
                max=move || range.get().max
                step=move || range.get().step
                disabled=disabled
                prop:value=move || position.get().1
                on:input=slide
            />
        </NumberField>
    }
}
