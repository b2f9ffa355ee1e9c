//! The guide and the troubleshooting page, shown in place. Another tab would hide this one, which
//! stops motors.

use leptos::html::Div;
use leptos::prelude::*;
use motorbench_text::{Language, t};

use crate::page::state::{Navigation, Sheet};
use crate::page::widgets::{Button, element, reveal};
use crate::site::browser;

const TOP: &str = "guide";

/// The build script makes these from the pages in `docs/users`.
fn html() -> &'static str {
    match Language::current() {
        Language::German => include_str!(concat!(env!("OUT_DIR"), "/help-de.html")),
        _ => include_str!(concat!(env!("OUT_DIR"), "/help-en.html")),
    }
}

/// The section that the address's fragment names, if the help has it.
fn wanted_section() -> Option<String> {
    let anchor = window().location().hash().ok()?.strip_prefix('#')?.to_owned();
    html().contains(&format!("id=\"{anchor}\"")).then_some(anchor)
}

/// Opens the help whenever a link leads into it.
pub fn follow_fragment() {
    let Navigation { sheet, .. } = expect_context();
    let follow = move || match wanted_section() {
        Some(_) => sheet.set(Some(Sheet::Help)),
        None => sheet.update(|sheet| _ = sheet.take_if(|sheet| *sheet == Sheet::Help)),
    };
    follow();
    window_event_listener_untyped("hashchange", move |_| follow());
}

pub fn toggle(navigation: Navigation) {
    match navigation.sheet.get_untracked() {
        Some(Sheet::Help) => navigation.close_sheet(),
        _ => drop(window().location().set_hash(TOP)),
    }
}

#[component]
pub fn Help() -> impl IntoView {
    let navigation: Navigation = expect_context();
    let panel = NodeRef::<Div>::new();
    // The heading did not exist when the browser followed the link.
    Effect::new(move || {
        let anchor = navigation.sheet.get().and(wanted_section());
        let Some((panel, anchor)) = panel.get().zip(anchor) else { return };
        let Some(heading) = element(&anchor) else { return };
        panel.set_scroll_top(heading.offset_top().into());
        panel.parent_element().iter().for_each(reveal);
        drop(heading.set_attribute("tabindex", "-1").and_then(|()| heading.focus()));
    });
    let with_images = || html().replace("src=\"./", &format!("src=\"{}", browser::build_folder()));
    view! {
        <Show when=move || navigation.sheet.get() == Some(Sheet::Help)>
            <section class="overlay help" aria-label=t!("app-help")>
                <div class="heading">
                    <a href=format!("#{TOP}")>{t!("app-guide")}</a>
                    <a href="#troubleshooting">{t!("app-troubleshooting")}</a>
                    <Button
                        class="apart"
                        label=t!("app-close-help")
                        on_press=move || navigation.close_sheet()
                    />
                </div>
                <div class="panel" node_ref=panel>
                    <div class="prose" inner_html=with_images() />
                </div>
            </section>
        </Show>
    }
}
