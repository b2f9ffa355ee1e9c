//! The troubleshooting page, shown in place. Another tab would hide this one, which stops motors.

use leptos::html::Section;
use leptos::prelude::*;
use motorbench_text::diagnosis::Topic;
use motorbench_text::{Language, t};
use strum::VariantArray;
use wasm_bindgen::JsCast;

pub const TOP: &str = "troubleshooting";

fn wanted_section() -> Option<String> {
    let anchor = window().location().hash().ok()?.strip_prefix('#')?.to_owned();
    let is_topic = Topic::VARIANTS.iter().any(|topic| topic.anchor() == anchor);
    (anchor == TOP || is_topic).then_some(anchor)
}

/// The build script makes these from the troubleshooting pages in `docs`.
fn html() -> &'static str {
    match Language::current() {
        Language::German => include_str!(concat!(env!("OUT_DIR"), "/help-de.html")),
        _ => include_str!(concat!(env!("OUT_DIR"), "/help-en.html")),
    }
}

#[component]
pub fn Help() -> impl IntoView {
    let section = RwSignal::new(wanted_section());
    let listener =
        window_event_listener_untyped("hashchange", move |_| section.set(wanted_section()));
    on_cleanup(move || listener.remove());
    let panel = NodeRef::<Section>::new();
    Effect::new(move || {
        let anchor = panel.get().and(section.get());
        if let Some(heading) = anchor.and_then(|anchor| document().get_element_by_id(&anchor)) {
            heading.scroll_into_view();
            // The heading did not exist when the browser followed the link.
            drop(
                heading
                    .set_attribute("tabindex", "-1")
                    .and_then(|()| heading.unchecked_ref::<web_sys::HtmlElement>().focus()),
            );
        }
    });
    view! {
        <Show when=move || section.read().is_some()>
            <section class="card help" node_ref=panel aria-label=t!("app-help")>
                <a class="close" href="#">
                    {t!("app-close-help")}
                </a>
                <div inner_html=html() />
            </section>
        </Show>
    }
}
