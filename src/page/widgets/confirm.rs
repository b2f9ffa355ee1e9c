use leptos::html::Button;
use leptos::prelude::*;
use motorbench_text::t;

use super::id::unique_id;

/// A button whose action needs a second click, after the user has read its consequence.
///
/// The question opens in place. A modal dialog would put Stop all out of reach.
#[component]
pub fn Confirm(
    label: &'static str,
    /// Should differ from `label`, and name the action.
    confirm: &'static str,
    /// Empty while there is nothing to confirm yet.
    #[prop(into)]
    consequence: Signal<String>,
    #[prop(optional, into)] disabled: Signal<bool>,
    #[prop(into)] on_confirm: Callback<()>,
    /// Asked at the click. If it says that nothing is at stake, one click is enough.
    #[prop(optional)]
    is_at_stake: Option<Callback<(), bool>>,
    #[prop(optional)] primary: bool,
) -> impl IntoView {
    // An answer holds only for the situation in which the question was put.
    let question = Memo::new(move |_| {
        Some(consequence.get()).filter(|text| !text.is_empty() && !disabled.get())
    });
    let asked = RwSignal::new(None::<String>);
    Effect::new(move || {
        if question.get() != asked.get_untracked() {
            asked.set(None);
        }
    });
    let (opener, cancel) = (NodeRef::<Button>::new(), NodeRef::<Button>::new());
    Effect::new(move || drop(cancel.get().map(|button| button.focus())));
    let close = move || {
        asked.set(None);
        opener.get_untracked().map(|button| button.focus());
    };
    let dialog = move |question: String| {
        let id = unique_id();
        view! {
            <div class="confirm" role="alertdialog" aria-label=label aria-describedby=id.clone()>
                <p id=id.clone()>{question}</p>
                <div class="buttons">
                    <button node_ref=cancel on:click=move |_| close()>
                        {t!("common-cancel")}
                    </button>
                    <button
                        class="danger"
                        on:click=move |_| {
                            close();
                            on_confirm.run(());
                        }
                    >
                        {confirm}
                    </button>
                </div>
            </div>
        }
    };
    let open = move |_| match untrack(|| is_at_stake.is_none_or(|is_at_stake| is_at_stake.run(())))
    {
        true => asked.set(question.get_untracked()),
        false => on_confirm.run(()),
    };
    view! {
        <button
            node_ref=opener
            class:primary=primary
            disabled=move || question.read().is_none()
            on:click=open
        >
            {label}
        </button>
        {move || asked.get().map(dialog)}
    }
}
