#!/bin/sh
# The CPU seconds of a cold `cargo build` of an empty crate whose build script can use each generator.
set -eu

root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset CARGO_TARGET_DIR

# measure NAME DEPENDENCY
measure() {
    mkdir -p "$work/$1/src"
    cd "$work/$1"
    printf '[package]\nname = "cold"\nedition = "2021"\n[build-dependencies]\n%s = %s\n' "$1" "$2" >Cargo.toml
    echo 'fn main() {}' >build.rs
    touch src/lib.rs
    cargo fetch --quiet
    /usr/bin/time -f "$1: %U s user, %S s system, %e s elapsed" cargo build --quiet
}

measure landin "{ path = \"$root/generator\", default-features = false }"
measure lalrpop '"=0.23.2"'
