#!/bin/sh
# Compiles the runtime and the parsers of the shipped grammars with Rust 1.85, the oldest that they promise.
set -eu
. .ci/tools/setup.sh
need_old_rust

crate=$PWD/target/checked-in
rm -rf "$crate/src"
mkdir -p "$crate/src"
printf '#![no_std]\n#![forbid(unsafe_code)]\n#![deny(warnings)]\n' >"$crate/src/lib.rs"
for grammar in grammars/*.landin runtime-min/tests/frozen/*.landin; do
    module=$(basename "$grammar" .landin | tr - _)
    "$LANDIN" generate "$grammar" -o "$crate/src/$module.rs"
    if grep -q 'needs_alloc!' "$crate/src/$module.rs"; then echo '#[cfg(feature = "alloc")]'; fi
    echo "pub mod $module;"
done >>"$crate/src/lib.rs"

# check EDITION FEATURES
check() {
    cat >"$crate/Cargo.toml" <<MANIFEST
[package]
name = "checked-in"
edition = "$1"

[workspace]

[features]
alloc = ["landin-runtime/alloc"]

[dependencies]
landin-runtime = { path = "../../runtime-min", default-features = false }
MANIFEST
    RUSTC=$old_rust/rustc CARGO_INCREMENTAL=0 "$old_rust/cargo" check --quiet \
        --manifest-path "$crate/Cargo.toml" --target-dir "$crate/target" --features "$2"
    echo "Rust 1.85, edition $1, features [$2]: compiles"
}

check 2021 alloc
check 2024 ""
