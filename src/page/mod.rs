//! The page. It shows what the worker reports, and passes on what the user wants.

pub mod model;

#[cfg(target_arch = "wasm32")]
mod devices;
#[cfg(target_arch = "wasm32")]
mod drive;
#[cfg(target_arch = "wasm32")]
mod frame;
#[cfg(target_arch = "wasm32")]
mod monitor;
#[cfg(target_arch = "wasm32")]
mod settings;
#[cfg(target_arch = "wasm32")]
mod start;
#[cfg(target_arch = "wasm32")]
mod state;
#[cfg(target_arch = "wasm32")]
mod support;
#[cfg(target_arch = "wasm32")]
mod test_tab;
#[cfg(target_arch = "wasm32")]
mod widgets;

#[cfg(target_arch = "wasm32")]
pub fn start() {
    crate::site::browser::on_panic(|| {});
    wasm_bindgen_futures::spawn_local(async {
        let has_words = state::adopt_first_language().await;
        // `index.html` shows this until the page is there.
        let notice = widgets::element("loading");
        if has_words {
            notice.inspect(|notice| notice.remove());
            leptos::mount::mount_to_body(frame::Page);
        } else {
            notice.inspect(|notice| notice.set_class_name("failed"));
        }
    });
}
