#!/usr/bin/env bash
# For a Debian 12 machine on which `rustup target add` cannot download the wasm32 target. Needs root.
#
# Debian packages a recent compiler and the source of its standard library, but no wasm32 build of
# that library. This builds one, and registers the result with rustup as "debian-wasm".
set -euo pipefail

target=wasm32-unknown-unknown
target_lib=/usr/lib/rustlib/$target/lib

if ! dpkg -s rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web >/dev/null 2>&1; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web >/dev/null
fi

version=$(/usr/bin/rustc -vV)
if [[ $(cat "$target_lib/.built-by" 2>/dev/null) != "$version" ]]; then
    llvm=$(sed -n 's/^LLVM version: \([0-9]*\).*/\1/p' <<<"$version")
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "lld-$llvm" >/dev/null
    host_bin=/usr/lib/rustlib/$(sed -n 's/^host: //p' <<<"$version")/bin
    mkdir -p "$host_bin"
    ln -sf "/usr/bin/lld-$llvm" "$host_bin/rust-lld"

    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    mkdir "$scratch/src"
    touch "$scratch/src/lib.rs"
    printf '[package]\nname = "sysroot-seed"\nedition = "2021"\n' >"$scratch/Cargo.toml"
    (
        cd "$scratch"
        RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target \
            RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
            /usr/bin/cargo build --quiet --release --target $target \
            -Zbuild-std=std,panic_abort,proc_macro,test
    )
    rm -rf "$target_lib"
    mkdir -p "$target_lib"
    find "$scratch/target/$target" \( -name 'lib*.rlib' -o -name 'lib*.rmeta' \) \
        ! -name 'libsysroot_seed*' -exec cp {} "$target_lib" \;
    echo "$version" >"$target_lib/.built-by"
fi

rustup toolchain list | grep -q '^debian-wasm' || rustup toolchain link debian-wasm /usr
