use leptos::html::{self, Div};
use leptos::prelude::*;
use motorbench_text::t;

use super::button::Button;
use super::gate::Gate;
use super::hindrance::Hindrance;
use super::id::unique_id;
use super::layout::reveal;
use super::scope::InnerScope;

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
    /// Runs when the question is put, for what must not wait for the answer.
    #[prop(optional)]
    on_ask: Option<Callback<()>>,
    #[prop(optional)] class: &'static str,
    /// As for a [`Button`].
    #[prop(optional)]
    ignores_fields: bool,
    /// Fields that belong to the question.
    #[prop(optional)]
    children: Option<ChildrenFn>,
) -> impl IntoView {
    let hindrance = Gate::here().unless(ignores_fields).hindrance().or(hindrance);
    // An answer holds only for the situation in which the question was put.
    let question = Memo::new(move |_| (!hindrance.applies()).then(|| consequence.get()));
    let asked = RwSignal::new(None::<String>);
    Effect::new(move || {
        if question.get() != asked.get_untracked() {
            asked.set(None);
        }
    });
    let opener = NodeRef::<html::Button>::new();
    let cancel = NodeRef::<html::Button>::new();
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
    let go_ahead = move || {
        close();
        on_confirm.run(());
    };
    let dialog = move |question: String| {
        let id = unique_id();
        let children = children.clone();
        view! {
            <div
                class="confirm"
                node_ref=frame
                role="alertdialog"
                aria-label=label
                aria-describedby=id.clone()
            >
                <p id=id.clone()>{question}</p>
                <InnerScope name="question">
                    {children.map(|children| children())} <div class="buttons">
                        <Button
                            element=cancel
                            label=t!("common-cancel")
                            ignores_fields=true
                            on_press=close
                        />
                        <Button
                            class="consequential"
                            label=confirm
                            ignores_fields
                            on_press=go_ahead
                        />
                    </div>
                </InnerScope>
            </div>
        }
    };
    let open = move || match untrack(|| is_at_stake.is_none_or(|is_at_stake| is_at_stake.run(()))) {
        true => {
            asked.set(question.get_untracked());
            on_ask.inspect(|on_ask| on_ask.run(()));
        }
        false => on_confirm.run(()),
    };
    view! {
        <Button
            element=opener
            class
            label
            hindrance
            ignores_fields
            on_press=open
            attr:aria-haspopup=is_at_stake.is_none().then_some("dialog")
        />
        {move || asked.get().map(&dialog)}
    }
}
