//! The troubleshooting page, shown in place. Another tab would hide this one, which stops motors.

use motorbench::diagnosis::SECTIONS;
use motorbench::text;
use wasm_bindgen::JsCast;

use crate::ui::lean::prelude::*;

pub const TOP: &str = "troubleshooting";

fn wanted_section() -> Option<String> {
    let anchor = window().location().hash().ok()?.strip_prefix('#')?.to_owned();
    (anchor == TOP || SECTIONS.contains(&anchor.as_str())).then_some(anchor)
}

#[component]
pub fn Help() -> AnyView {
    let section = RwSignal::new(wanted_section());
    let listener =
        window_event_listener_untyped("hashchange", move |_| section.set(wanted_section()));
    on_cleanup(move || listener.remove());
    let panel = NodeRef::default();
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
            <section class="card help" node_ref=panel aria-label=text::app::help()>
                <a class="close" href="#">{text::app::close_help()}</a>
                <div inner_html=text::app::help_html() />
            </section>
        </Show>
    }
}
