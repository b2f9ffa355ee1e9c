use std::time::Duration;

use super::unique_id;
use crate::ui::lean::prelude::*;

/// The browser moves a mark at once. If the worker refuses the change, it has to move back.
fn recheck_soon(clicks: RwSignal<u32>) {
    set_timeout(move || clicks.update(|count| *count += 1), Duration::from_millis(250));
}

/// One of a few options, side by side. These are radio buttons, because the open list of a
/// `<select>` would swallow Esc.
pub fn choice<T: Copy + PartialEq + 'static>(
    label: &'static str,
    options: Vec<(T, String)>,
    chosen: impl Fn() -> Option<T> + 'static,
    disabled: Signal<bool>,
    choose: impl Fn(T) + 'static,
) -> AnyView {
    let (values, labels): (Vec<_>, Vec<_>) = options.into_iter().unzip();
    let known = values.clone();
    let index = Signal::derive(move || {
        chosen().and_then(|chosen| known.iter().position(|value| *value == chosen))
    });
    choice_by_index(
        label,
        labels,
        index,
        disabled,
        Callback::new(move |index: usize| choose(values[index])),
    )
}

fn choice_by_index(
    label: &'static str,
    labels: Vec<String>,
    chosen: Signal<Option<usize>>,
    disabled: Signal<bool>,
    choose: Callback<usize>,
) -> AnyView {
    let group = unique_id();
    let clicks = RwSignal::new(0_u32);
    let option = |(index, label): (usize, String)| {
        view! {
            <label>
                <input
                    type="radio"
                    name=group.clone()
                    prop:checked=move || clicks.with(|_| chosen.get() == Some(index))
                    on:change=move |_| {
                        choose.run(index);
                        recheck_soon(clicks);
                    }
                />
                <span>{label}</span>
            </label>
        }
    };
    view! {
        <fieldset class="choice" disabled=disabled>
            <legend>{label}</legend>
            <div>{labels.into_iter().enumerate().map(option).collect::<Vec<_>>()}</div>
        </fieldset>
    }
}

#[component]
pub fn Checkbox(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] checked: Signal<bool>,
    #[prop(into)] on_change: Callback<(bool,)>,
) -> AnyView {
    let clicks = RwSignal::new(0_u32);
    view! {
        <label class="checkbox">
            <input
                type="checkbox"
                prop:checked=move || clicks.with(|_| checked.get())
                on:change=move |event| {
                    on_change.run((event_target_checked(&event),));
                    recheck_soon(clicks);
                }
            />
            {label}
        </label>
    }
}
