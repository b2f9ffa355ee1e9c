use leptos::html::{Button, Div};
use leptos::prelude::*;
use motorbench_text::t;

use super::hindrance::Hindrance;
use super::id::unique_id;
use super::layout::reveal;

/// A button whose action needs a second click, after the user has read its consequence.
///
/// The question opens in place. A modal dialog would put Stop all out of reach.
#[component]
pub fn Confirm(
    label: &'static str,
    /// Should differ from `label`, and name the action.
    confirm: &'static str,
    #[prop(into)] consequence: Signal<String>,
    #[prop(optional)] hindrance: Hindrance,
    #[prop(into)] on_confirm: Callback<()>,
    /// Asked at the click. If it says that nothing is at stake, one click is enough.
    #[prop(optional)]
    is_at_stake: Option<Callback<(), bool>>,
    #[prop(optional)] class: &'static str,
    /// What else has to be settled before confirming.
    #[prop(optional)]
    children: Option<ChildrenFn>,
    /// While that is not done.
    #[prop(optional)]
    unsettled: Hindrance,
) -> impl IntoView {
    // An answer holds only for the situation in which the question was put.
    let question = Memo::new(move |_| (!hindrance.applies()).then(|| consequence.get()));
    let asked = RwSignal::new(None::<String>);
    Effect::new(move || {
        if question.get() != asked.get_untracked() {
            asked.set(None);
        }
    });
    let (opener, cancel) = (NodeRef::<Button>::new(), NodeRef::<Button>::new());
    let frame = NodeRef::<Div>::new();
    Effect::new(move || {
        if let Some((frame, cancel)) = frame.get().zip(cancel.get()) {
            reveal(&frame);
            drop(cancel.focus());
        }
    });
    let close = move || {
        asked.set(None);
        opener.get_untracked().map(|button| button.focus());
    };
    let dialog = move |question: String| {
        let id = unique_id();
        view! {
            <div
                class="confirm"
                node_ref=frame
                role="alertdialog"
                aria-label=label
                aria-describedby=id.clone()
            >
                <p id=id.clone()>{question}</p>
                {children.as_ref().map(|children| children())}
                <div class="buttons">
                    <button node_ref=cancel on:click=move |_| close()>
                        {t!("common-cancel")}
                    </button>
                    <button
                        class="consequential"
                        disabled=move || unsettled.applies()
                        title=move || unsettled.reason()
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
            class=class
            disabled=move || hindrance.applies()
            title=move || hindrance.reason()
            on:click=open
        >
            {label}
        </button>
        {move || asked.get().map(&dialog)}
    }
}
