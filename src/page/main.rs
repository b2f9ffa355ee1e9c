fn main() {
    #[cfg(target_arch = "wasm32")]
    motorbench::page::start();
    #[cfg(not(target_arch = "wasm32"))]
    eprintln!("Motorbench runs in a browser. Start it with `cargo xtask serve`.");
}
