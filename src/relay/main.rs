fn main() {
    #[cfg(target_arch = "wasm32")]
    motorbench::relay::start();
}
