//! A value that acts on a motor.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use motorbench_text::number::{self, Range, with_unit};
use motorbench_text::units::Conversion;
use web_sys::{HtmlInputElement, KeyboardEvent, PointerEvent};

use super::field::{NumberField, from_screen};
use super::gate::Gate;
use super::hindrance::Hindrance;
use crate::page::model::slider::{Drag, Scale, SentValues, Spot};

/// How long a slider trusts its own position over the reported one, which lags a little.
const LEAD_MS: u32 = 300;

/// A slider beside a field. Like a button, it is held back by the other fields of its scope.
#[component]
pub fn Setpoint(
    label: &'static str,
    /// The slider's accessible name.
    slider: &'static str,
    #[prop(into)] range: Signal<Range>,
    #[prop(into)] rest: Signal<Option<f64>>,
    #[prop(into)] value: Signal<Option<f64>>,
    #[prop(into)] on_apply: Callback<(f64,)>,
    #[prop(optional)] hindrance: Hindrance,
) -> impl IntoView {
    let gate = Gate::here().ignoring(label);
    let hindrance = gate.hindrance().or(hindrance);
    // The slider steps in the unit on the screen too, so everything below counts in that.
    let conversion = Memo::new(move |_| Conversion::for_field(range.get()));
    let to_screen = move |value: Option<f64>| value.map(|value| conversion.get().to_screen(value));
    let on_apply = move |shown: f64| on_apply.run((from_screen(range.get_untracked(), shown),));
    let range = Memo::new(move |_| conversion.get().range(range.get()));
    let value = Memo::new(move |_| to_screen(value.get()));
    let scale = Memo::new(move |_| Scale { range: range.get(), rest: to_screen(rest.get()) });
    let disabled = Memo::new(move |_| hindrance.applies());
    let (sent, lead) = (RwSignal::new(None::<f64>), StoredValue::new_local(None::<Timeout>));
    let (own_values, overruled) = (StoredValue::new(SentValues::default()), Trigger::new());
    Effect::new(move || {
        let is_own = |reported| own_values.write_value().explain(scale.get_untracked(), reported);
        if !value.get().is_some_and(is_own) {
            overruled.notify();
        }
    });
    Effect::new(move || {
        scale.track();
        disabled.track();
        overruled.notify();
    });
    Effect::new(move || {
        overruled.track();
        sent.set(None);
    });
    // The next step counts from here, so it must follow the field at once too.
    let apply = Callback::new(move |(new,): (f64,)| {
        on_apply(new);
        own_values.write_value().push(new);
        sent.set(Some(new));
        lead.set_value(Some(Timeout::new(LEAD_MS, move || sent.set(None))));
    });
    let position = Memo::new(move |_| {
        let Scale { range, rest } = scale.get();
        sent.get().or(value.get()).or(rest).unwrap_or(range.min)
    });
    view! {
        <NumberField label range value on_apply=apply hindrance acts=true>
            <Slider label=slider scale position disabled overruled hindrance gate on_move=apply />
        </NumberField>
    }
}

/// The browser draws it and tells assistive technology about it, but does not get to move it: it
/// would jump to a click, a touch or the End key.
#[component]
fn Slider(
    label: &'static str,
    scale: Memo<Scale>,
    position: Memo<f64>,
    disabled: Memo<bool>,
    /// Something other than the slider has changed the setpoint, or what it may be.
    overruled: Trigger,
    hindrance: Hindrance,
    gate: Gate,
    on_move: Callback<(f64,)>,
) -> impl IntoView {
    let move_to = move |new: f64| {
        if new != position.get_untracked() && !disabled.get_untracked() {
            on_move.run((new,));
        }
    };
    let (drag, is_pressed) = (StoredValue::new(None::<(i32, Drag)>), StoredValue::new(false));
    // A hand that still holds the thumb after a stop or a halt must not drive on from where it was.
    Effect::new(move || {
        overruled.track();
        drag.set_value(None);
    });
    let locate = |event: &PointerEvent| {
        let frame = event_target::<HtmlInputElement>(event).get_bounding_client_rect();
        (
            Spot { x: event.client_x() - frame.left(), y: event.client_y() - frame.top() },
            frame.width(),
        )
    };
    let press = move |event: PointerEvent| {
        event.prevent_default();
        is_pressed.set_value(true);
        let (input, is_touch) =
            (event_target::<HtmlInputElement>(&event), event.pointer_type() != "mouse");
        if disabled.get_untracked() || event.button() != 0 || !event.is_primary() {
            return;
        }
        let (spot, width) = locate(&event);
        let grabbed = untrack(|| Drag::grab(scale.get(), position.get(), width, spot, is_touch));
        if grabbed.is_some() && !gate.lets_pass() {
            return;
        }
        drag.set_value(grabbed.map(|grabbed| (event.pointer_id(), grabbed)));
        drop(input.set_pointer_capture(event.pointer_id()));
        if !is_touch {
            drop(input.focus());
        }
    };
    let slide = move |event: PointerEvent| {
        let moved = (drag.write_value().as_mut())
            .filter(|(pointer, _)| *pointer == event.pointer_id() && event.buttons() & 1 == 1)
            .and_then(|(_, drag)| drag.move_to(locate(&event).0));
        moved.into_iter().for_each(move_to);
    };
    let step = move |event: KeyboardEvent| {
        if let Some(new) =
            untrack(|| scale.get().after_key(position.get(), &event.key(), event.repeat()))
        {
            event.prevent_default();
            move_to(new);
        }
    };
    let request = move |event| {
        let (input, present) = (event_target::<HtmlInputElement>(&event), position.get_untracked());
        let wanted = input.value().parse().ok().filter(|_| !is_pressed.get_value());
        input.set_value(&present.to_string());
        wanted
            .and_then(|wanted| scale.get_untracked().after_request(present, wanted))
            .into_iter()
            .for_each(move_to);
    };
    let marks = move || {
        let scale = scale.get();
        let rest = scale.rest.map_or(0.0, |rest| scale.share(rest));
        format!("--rest: {rest}; --at: {}", scale.share(position.get()))
    };
    let spoken = move || {
        let range = scale.get().range;
        with_unit(&number::in_range(&range, position.get()), range.unit)
    };
    view! {
        <span class="slider" class:has-rest=move || scale.get().rest.is_some() prop:style=marks>
            <input
                type="range"
                aria-label=label
                aria-valuetext=spoken
                min=move || scale.get().range.min
                max=move || scale.get().range.max
                step=move || scale.get().range.step
                disabled=disabled
                title=move || hindrance.reason()
                prop:value=move || scale.with(|_| position.get())
                on:pointerdown=press
                on:pointermove=slide
                on:lostpointercapture=move |_| drag.set_value(None)
                on:pointerup=move |_| is_pressed.set_value(false)
                on:touchend=move |_| is_pressed.set_value(false)
                on:touchcancel=move |_| is_pressed.set_value(false)
                on:mousedown=move |event| event.prevent_default()
                on:keydown=step
                on:input=request
            />
        </span>
    }
}
