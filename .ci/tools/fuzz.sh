#!/bin/sh
# Fuzzes each target in fuzz/ for a few seconds, or for FUZZ_SECONDS. Arguments name the targets.
set -eu

export CARGO_TARGET_DIR="$PWD/target/fuzz" PATH="$PWD/target/tools/bin:$PATH"
command -v cargo-fuzz >/dev/null ||
    CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --locked --root target/tools cargo-fuzz

python3 fuzz/seed.py
# Sanitizers need a nightly compiler, and have next to no unsafe code to watch here.
options="--dev --sanitizer none"
cargo fuzz build $options
for target in ${*:-$(cargo fuzz list)}; do
    log=$CARGO_TARGET_DIR/$target.log
    cargo fuzz run $options "$target" -- -seed=1 -max_len=2000 -max_total_time="${FUZZ_SECONDS:-5}" 2>"$log" ||
        { tail -n 60 "$log" >&2; exit 1; }
    echo "$target: $(tail -n 1 "$log")"
done
