//! What the page says about itself: its version, its updates, and where it runs.

use motorbench::text::{self, update as t};
use motorbench::{bridge, web};

use crate::ui::lean::prelude::*;
use crate::ui::model::App;

#[component]
pub fn FrameNote() -> AnyView {
    web::is_framed_by_stranger().then(|| {
        view! {
            <p class="note warning">
                {text::app::framed()} " " <a href=window().location().href().ok() target="_blank">{text::app::own_tab()}</a>
            </p>
        }
    }).into_child()
}

#[component]
pub fn UpdateNote() -> AnyView {
    let app = App::get();
    view! {
        <div role="status">
            <Show when=move || app.offline.has_update.get()>
                <p class="note plain toolbar">
                    <span>{t::ready()} " " {move || (!app.may_reload()).then(t::disconnect_first)} " " {move || app.results.with(|trials| !trials.is_empty()).then(t::loses_results)}</span>
                    <button disabled=move || !app.may_reload() on:click=move |_| app.update()>{t::apply()}</button>
                    <button on:click=move |_| app.offline.has_update.set(false)>{t::later()}</button>
                </p>
            </Show>
        </div>
    }
}

#[component]
pub fn Version() -> AnyView {
    let app = App::get();
    view! {
        <p>
            <span class="version">{text::app::version(bridge::version())}</span>
            {move || app.offline.is_stored.get().then(|| format!(" · {}", t::offline()))}
            " ·\u{a0}" <a href="./licences.txt" target="_blank">{text::app::licences()}</a>
        </p>
    }
}
