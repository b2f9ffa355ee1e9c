fn main() {
    // Otherwise Cargo would not notice a new file.
    println!("cargo::rerun-if-changed=locales");
}
