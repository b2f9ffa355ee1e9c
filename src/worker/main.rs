//! The worker owns the ports and the timers, so a busy or hidden page cannot delay a frame.

#[cfg(target_arch = "wasm32")]
mod archive;
#[cfg(target_arch = "wasm32")]
mod runtime;
#[cfg(target_arch = "wasm32")]
mod serial;

fn main() {
    #[cfg(target_arch = "wasm32")]
    runtime::start();
}
