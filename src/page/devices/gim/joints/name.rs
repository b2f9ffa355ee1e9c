//! The field for a joint's name.

use leptos::prelude::*;
use motorbench_backup::setup::Joint;
use motorbench_text::t;

/// Its `input` and `change` events bubble to the listeners that are set on it.
#[component]
pub(super) fn NameField(#[prop(into)] value: Signal<String>) -> impl IntoView {
    view! {
        <label class="field grow">
            <span>{t!("joint-name")}</span>
            <input class="text" maxlength=Joint::LONGEST_NAME prop:value=value />
        </label>
    }
}
