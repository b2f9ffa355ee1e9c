//! Offers unfinished work from an earlier connection or page. It never comes back by itself, because
//! another device may be there by now.

use leptos::prelude::*;
use motorbench_text::t;

use super::{Button, Confirm, Hindrance};
use crate::page::model::unfinished::Work;
use crate::page::state::Shelf;

#[derive(Clone, PartialEq)]
pub struct Offer {
    pub says: String,
    /// The labels of its two buttons.
    pub take: &'static str,
    pub discard: &'static str,
}

impl Offer {
    pub fn saying(says: String) -> Self {
        Self { says, take: t!("storage-bring-back"), discard: t!("storage-discard") }
    }
}

/// `offer` gives `None` for work that does not belong here.
#[component]
pub fn LeftOver<T: Work>(
    shelf: Shelf<T>,
    offer: impl Fn(&T) -> Option<Offer> + Send + Sync + 'static,
    on_take: impl Fn(T) + Copy + Send + Sync + 'static,
    #[prop(optional)] hindrance: Hindrance,
) -> impl IntoView {
    let offers = Memo::new(move |_| {
        let left_over = shelf.left_over().into_iter().rev();
        Vec::from_iter(left_over.filter_map(|(id, work)| Some((id, offer(&work)?))))
    });
    let take = Callback::new(move |id: String| {
        let found = untrack(|| shelf.left_over()).into_iter().find(|(other, _)| *other == id);
        shelf.discard(&id);
        found.into_iter().for_each(|(_, work)| on_take(work));
    });
    notes(offers, hindrance, take, Callback::new(move |id: String| shelf.discard(&id)))
}

fn notes(
    offers: Memo<Vec<(String, Offer)>>,
    hindrance: Hindrance,
    on_take: Callback<String>,
    on_discard: Callback<String>,
) -> impl IntoView {
    let note = move |(id, Offer { says, take, discard }): (String, Offer)| {
        let id = StoredValue::new(id);
        view! {
            <div class="note plain toolbar">
                <span>{says}</span>
                <Button label=take hindrance on_press=move || on_take.run(id.get_value()) />
                <Confirm
                    label=discard
                    confirm=t!("storage-discard-confirm")
                    consequence=t!("storage-discard-consequence")
                    ignores_fields=true
                    on_confirm=move || on_discard.run(id.get_value())
                />
            </div>
        }
    };
    view! {
        <div role="status" class="stack left-over">
            <For each=move || offers.get() key=|(id, _)| id.clone() children=note />
        </div>
    }
}
