//! The guide and the troubleshooting page, shown in place. Another tab would hide this one, which
//! stops motors.

use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_text::describe::Tone;
use motorbench_text::{Language, t};

use crate::page::state::{Navigation, Sheet, load_help};
use crate::page::widgets::{Button, Note, element, reveal};

const TOP: &str = "guide";

/// The anchor in the address's fragment. A live view's fragment has a `=`, and is no anchor.
fn wanted_section() -> Option<String> {
    let anchor = window().location().hash().ok()?.strip_prefix('#')?.to_owned();
    (!anchor.contains('=')).then_some(anchor)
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
fn Prose(html: String) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let panel = NodeRef::<Div>::new();
    // The heading did not exist when the browser followed the link.
    Effect::new(move || {
        let anchor = navigation.sheet.get().and(wanted_section());
        let Some((panel, anchor)) = panel.get().zip(anchor) else { return };
        let Some(heading) = element(&anchor).or_else(|| element(TOP)) else { return };
        panel.set_scroll_top(heading.offset_top().into());
        panel.parent_element().iter().for_each(reveal);
        drop(heading.set_attribute("tabindex", "-1").and_then(|()| heading.focus()));
    });
    view! {
        <div class="panel" node_ref=panel>
            <div class="prose" translate="yes" inner_html=html />
        </div>
    }
}

/// Nothing, until the help has arrived or has failed to.
#[component]
fn Content() -> impl IntoView {
    let loaded = RwSignal::new(None);
    spawn_local(async move { drop(loaded.try_set(Some(load_help(Language::current()).await))) });
    let show = |html: Option<String>| match html {
        Some(html) => view! { <Prose html /> }.into_any(),
        None => view! {
            <div class="panel" role="alert">
                <Note tone=Tone::Warning says=t!("app-help-not-loaded") />
            </div>
        }
        .into_any(),
    };
    move || loaded.get().map(show)
}

#[component]
pub fn Help() -> impl IntoView {
    let navigation: Navigation = expect_context();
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
                <Content />
            </section>
        </Show>
    }
}
