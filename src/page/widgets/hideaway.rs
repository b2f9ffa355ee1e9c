//! Tells a field that is only out of sight from one that is gone.

use std::sync::Arc;

use leptos::context::Provider;
use leptos::prelude::*;

#[derive(Clone)]
struct Place {
    title: &'static str,
    is_closed: Arc<dyn Fn() -> bool + Send + Sync>,
}

/// The tabs and folds around a view, the outermost first.
#[derive(Clone, Default)]
pub(super) struct Hideaways(Vec<Place>);

impl Hideaways {
    pub fn here() -> Self {
        use_context().unwrap_or_default()
    }

    /// The way to the view, if one of them has taken it off the screen.
    pub fn hiding_place(&self) -> Option<String> {
        let titles: Vec<_> = self.0.iter().map(|place| place.title).collect();
        self.0.iter().any(|place| untrack(&*place.is_closed)).then(|| titles.join(" › "))
    }
}

/// Goes around the content of a tab or a fold. When that is closed, the entries of its fields stay
/// and go on holding actions back. A field that goes for another reason takes its entry along.
#[component]
pub fn Hideaway(
    title: &'static str,
    /// It is asked while the view is taken down, so it may read only signals that outlast the view.
    is_closed: impl Fn() -> bool + Send + Sync + 'static,
    children: Children,
) -> impl IntoView {
    let mut hideaways = Hideaways::here();
    hideaways.0.push(Place { title, is_closed: Arc::new(is_closed) });
    view! { <Provider value=hideaways>{children()}</Provider> }
}
