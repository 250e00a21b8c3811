#!/bin/sh
# Builds and lints examples/firmware with Rust 1.85, boots it under QEMU, and holds it to its budgets.
set -eu
. .ci/tools/setup.sh
need_old_rust
need_qemu

export CARGO_TARGET_DIR="$PWD/target/firmware"
image=$CARGO_TARGET_DIR/thumbv7m-none-eabi/release/firmware
linker=$(rustc --print sysroot)/lib/rustlib/$(rustc --print host-tuple)/bin/rust-lld
cd examples/firmware

# Debian has no `core` for this target, so it is built from source.
export RUSTC="$old_rust/rustc" RUSTC_BOOTSTRAP=1 CARGO_TARGET_THUMBV7M_NONE_EABI_LINKER="$linker"
"$old_rust/cargo" build --quiet --release -Zbuild-std=core

# This is what `cargo clippy -- -D warnings` does, which would run the machine's own Cargo.
RUSTC_WORKSPACE_WRAPPER=$old_rust/clippy-driver CLIPPY_ARGS=-Dwarnings \
    "$old_rust/cargo" check --quiet --release -Zbuild-std=core

flash=$(size "$image" | awk 'NR == 2 { print $1 + $2 }')
ram=0
for sample in samples/*.conf; do
    status=0
    timeout 60 ./run.sh "$image" "$sample" >"$image.out" 2>"$image.log" || status=$?
    { grep -v '^stack: ' "$image.out"; echo "exit status $status"; } | diff -u "${sample%.conf}.out" - ||
        { cat "$image.log" >&2; exit 1; }
    stack=$(sed -n 's/^stack: \([0-9]*\) bytes$/\1/p' "$image.out")
    if [ "${stack:?the firmware did not finish}" -gt "$ram" ]; then ram=$stack; fi
done

# The image has no static variables, so its stack is all the RAM that it uses. A stack with no
# untouched word left may have overflowed.
echo "firmware: $flash bytes of flash, $ram bytes of RAM"
[ "$flash" -le 16384 ]
[ "$ram" -lt 1024 ]
