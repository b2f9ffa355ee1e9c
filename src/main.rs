//! The page. It shows what the worker reports, and passes on what the user wants.

#[cfg(target_arch = "wasm32")]
mod ui;

fn main() {
    #[cfg(target_arch = "wasm32")]
    ui::start();
    #[cfg(not(target_arch = "wasm32"))]
    eprintln!("Motorbench runs in a browser. Start it with `cargo xtask serve`.");
}
