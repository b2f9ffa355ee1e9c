use leptos::prelude::*;
use motorbench_text::t;

use crate::page::widgets::{Button, copy_to_clipboard};

/// A link to pass on. `is_live` marks the viewer's link for scripts.
#[component]
pub fn LinkToCopy(link: String, #[prop(optional)] is_live: bool) -> impl IntoView {
    let (copy, is_copied) = (link.clone(), RwSignal::new(false));
    let on_press = move || {
        copy_to_clipboard(&copy);
        is_copied.set(true);
    };
    let marked = is_live.then(|| link.clone());
    view! {
        <code class="live-link" data-live-link=marked>
            {link}
        </code>
        <div class="toolbar">
            <Button class="primary" label=t!("live-copy") on_press />
            <span class="hint" role="status">
                {move || is_copied.get().then(|| t!("live-copied"))}
            </span>
        </div>
    }
}
