# shellcheck shell=bash
# A Rust compiler that builds for wasm. Commands that need it run through `with_wasm`.

WASM=wasm32-unknown-unknown
wasm_path=
wasm_environment=()

with_wasm() { env "PATH=$wasm_path$PATH" ${wasm_environment[@]+"${wasm_environment[@]}"} "$@"; }

need_rust() {
    have cc || install_system_packages build-essential
    [[ ! -x $HOME/.cargo/bin/cargo ]] || have cargo || PATH=$HOME/.cargo/bin:$PATH
    have cargo || use_debian_rust_everywhere
}

need_rust_linters() {
    cargo fmt --version &>/dev/null && cargo clippy --version &>/dev/null && return
    if have rustup; then
        say "Installing rustfmt and clippy with rustup"
        rustup component add rustfmt clippy
    else
        install_system_packages rustfmt-web rust-web-clippy
    fi
}

need_wasm_target() {
    if [[ ${DISKLOUPE_WASM_STD:-} != source ]]; then
        [[ -d $(rustc --print target-libdir --target $WASM) ]] && return
        if have rustup; then
            say "Installing Rust's $WASM target with rustup"
            rustup target add $WASM && return
        fi
    fi
    use_wasm_std_from_source
}

use_debian_rust_everywhere() {
    have apt-get || fail "install Rust from https://rustup.rs, then run this again"
    install_system_packages rustc-web cargo-web
}

# Where rustup cannot download, Debian's compiler comes with the source of its standard library.
# Building that once into a sysroot keeps unstable flags out of the project's own build.
use_wasm_std_from_source() {
    local packages=(rustc-web cargo-web rust-web-src rust-web-clippy)
    dpkg --status "${packages[@]}" &>/dev/null || install_system_packages "${packages[@]}"

    local llvm version
    llvm=$(/usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
    version=$(/usr/bin/rustc -vV | sed -n 's/^release: //p')
    have "wasm-ld-$llvm" || install_system_packages "lld-$llvm"

    # Only Rust's commands may jump the queue: all of /usr/bin would also shadow the user's node and python.
    local home=$CACHE/wasm-std-$version
    mkdir -p "$home/bin"
    ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$home/bin/"
    wasm_path=$home/bin:
    wasm_environment=(
        "CARGO=$home/bin/cargo"
        "CARGO_TARGET_DIR=$PWD/target/debian-rust"
        "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=--sysroot $home/sysroot"
        "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-$llvm"
    )
    [[ -d $home/sysroot ]] || build_wasm_std "$home"
}

build_wasm_std() {
    local home=$1 crate
    say "Building Rust's standard library for wasm into $home (about a minute)"
    crate=$(mktemp -d)
    mkdir "$crate/src"
    touch "$crate/src/lib.rs"
    printf '[package]\nname = "empty"\nedition = "2021"\n' >"$crate/Cargo.toml"
    # Without the bitcode, link-time optimisation of the page fails.
    (cd "$crate" && PATH=$home/bin:$PATH RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target \
        RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
        cargo build --release -Zbuild-std=std,panic_abort --target $WASM)

    local libraries=$crate/sysroot/lib/rustlib/$WASM/lib
    mkdir -p "$libraries"
    cp "$crate/target/$WASM/release/deps/"*.{rlib,rmeta} "$libraries"
    rm "$libraries"/libempty-*
    mv "$crate/sysroot" "$home/sysroot"
    rm -r "$crate"
}
