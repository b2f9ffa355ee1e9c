use std::time::Duration;

use leptos::prelude::*;

use super::hindrance::Hindrance;
use super::id::unique_id;

/// The browser moves a mark at once. If the worker refuses the change, it has to move back.
fn recheck_soon(recheck: Trigger) {
    set_timeout(move || recheck.notify(), Duration::from_millis(250));
}

/// One of a few options, side by side. These are radio buttons, because the open list of a
/// `<select>` would swallow Esc.
#[component]
pub fn Choice<T: Copy + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    /// Each value with its name.
    options: Vec<(T, String)>,
    chosen: impl Fn() -> Option<T> + Send + Sync + 'static,
    on_choose: impl Fn(T) + Send + Sync + 'static,
    #[prop(optional)] hindrance: Hindrance,
    /// With a name of its own, it keeps the focus when the view is built afresh.
    #[prop(optional)]
    name: Option<&'static str>,
) -> impl IntoView {
    let (values, names): (Vec<_>, Vec<_>) = options.into_iter().unzip();
    let values = StoredValue::new(values);
    let chosen = Signal::derive(move || {
        let chosen = chosen()?;
        values.read_value().iter().position(|value| *value == chosen)
    });
    let on_choose =
        Callback::new(move |index: usize| on_choose(values.with_value(|values| values[index])));
    let group = name.map_or_else(unique_id, String::from);
    view! { <RadioGroup label group names chosen on_choose hindrance /> }
}

/// The part of [`Choice`] that is the same for every type.
#[component]
fn RadioGroup(
    label: &'static str,
    group: String,
    names: Vec<String>,
    chosen: Signal<Option<usize>>,
    on_choose: Callback<usize>,
    hindrance: Hindrance,
) -> impl IntoView {
    let recheck = Trigger::new();
    let option = |(index, name): (usize, String)| {
        let is_checked = move || {
            recheck.track();
            chosen.get() == Some(index)
        };
        let choose = move |_| {
            on_choose.run(index);
            recheck_soon(recheck);
        };
        view! {
            <label>
                <input
                    type="radio"
                    id=format!("{group}-{index}")
                    name=group.clone()
                    prop:checked=is_checked
                    on:change=choose
                />
                <span>{name}</span>
            </label>
        }
    };
    view! {
        <fieldset
            class="choice"
            disabled=move || hindrance.applies()
            title=move || hindrance.reason()
        >
            <legend>{label}</legend>
            <div>{names.into_iter().enumerate().map(option).collect_view()}</div>
        </fieldset>
    }
}

#[component]
pub fn Checkbox(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] checked: Signal<bool>,
    #[prop(into)] on_change: Callback<(bool,)>,
) -> impl IntoView {
    let recheck = Trigger::new();
    let is_checked = move || {
        recheck.track();
        checked.get()
    };
    let change = move |event| {
        on_change.run((event_target_checked(&event),));
        recheck_soon(recheck);
    };
    view! {
        <label class="checkbox">
            <input type="checkbox" prop:checked=is_checked on:change=change />
            {label}
        </label>
    }
}
