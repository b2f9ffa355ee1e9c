//! The troubleshooting page, shown in place. Another tab would hide this one, which stops motors.

use leptos::html::Section;
use leptos::prelude::*;
use motorbench::diagnosis::SECTIONS;
use motorbench::text;

const HTML: &str = include_str!(concat!(env!("OUT_DIR"), "/troubleshooting.html"));
pub const TOP: &str = "troubleshooting";

fn wanted_section() -> Option<String> {
    let anchor = window().location().hash().ok()?.strip_prefix('#')?.to_owned();
    (anchor == TOP || SECTIONS.contains(&anchor.as_str())).then_some(anchor)
}

#[component]
pub fn Help() -> impl IntoView {
    let section = RwSignal::new(wanted_section());
    window_event_listener_untyped("hashchange", move |_| section.set(wanted_section()));
    let panel = NodeRef::<Section>::new();
    Effect::new(move || {
        let anchor = panel.get().and(section.get());
        if let Some(heading) = anchor.and_then(|anchor| document().get_element_by_id(&anchor)) {
            heading.scroll_into_view();
        }
    });
    view! {
        <Show when=move || section.read().is_some()>
            <section class="card help" node_ref=panel aria-label=text::app::help()>
                <a class="close" href="#">{text::app::close_help()}</a>
                <div inner_html=HTML />
            </section>
        </Show>
    }
}
