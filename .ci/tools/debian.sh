# Sourced by the checks that need Rust 1.85 or QEMU. Debian's packages are unpacked under target/
# rather than installed, so they replace nothing on the machine.

tools=$PWD/target/tools

# unpack FOLDER PACKAGE...: the packages, and those of their dependencies that the machine lacks.
unpack() (
    folder=$tools/$1
    shift
    [ -d "$folder" ] && exit
    rm -rf "$folder.part"
    mkdir -p "$folder.part"
    cd "$folder.part"
    apt-get --simulate install --reinstall --allow-downgrades --no-install-recommends "$@" >plan
    apt-get download -qq $(sed -n 's/^Inst \([^ ]*\) [^(]*(\([^ ]*\) .*/\1=\2/p' plan) 2>log || { cat log >&2; exit 1; }
    for package in *.deb; do dpkg -x "$package" .; done
    rm ./*.deb
    mv "$folder.part" "$folder"
)

# wrap NAME FOLDER PROGRAM: makes $tools/NAME run an unpacked program with its own libraries.
wrap() {
    libraries=$tools/$2/usr/lib:$tools/$2/usr/lib/x86_64-linux-gnu:$tools/$2/lib/x86_64-linux-gnu
    printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s" "$@"\n' "$libraries" "$tools/$2/usr/bin/$3" >"$tools/$1"
    chmod +x "$tools/$1"
}

update_lists() {
    if [ "$(id -u)" = 0 ]; then apt-get update -qq; else sudo apt-get update -qq; fi
}

# Gives $tools/cargo-1.85 and $tools/rustc-1.85, with the source of `core`.
need_old_rust() {
    if [ ! -d "$tools/rust" ]; then
        update_lists
        version=$(apt-cache madison rustc-web | awk '$3 ~ /^1\.85\./ { print $3; exit }')
        : "${version:?Debian has no rustc-web 1.85}"
        unpack rust rustc-web="$version" cargo-web="$version" rust-web-src="$version" \
            libstd-rust-web-dev="$version" libstd-rust-web-1.85="$version"
    fi
    wrap rustc-1.85 rust rustc
    wrap cargo-1.85 rust cargo
}

# Gives $tools/qemu-system-arm.
need_qemu() {
    if [ ! -d "$tools/qemu" ]; then
        update_lists
        unpack qemu qemu-system-arm
    fi
    wrap qemu-system-arm qemu qemu-system-arm
}
