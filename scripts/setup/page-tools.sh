# shellcheck shell=bash
# The tools that turn the Rust code into a page.

source scripts/setup/install.sh
source scripts/setup/rust.sh

TRUNK_VERSION=0.21.14
BINARYEN_VERSION=132.0.0

# Usage: need_cargo_tool COMMAND CRATE VERSION [OPTION...]
need_cargo_tool() {
    local command=$1 crate=$2 version=$3
    local home=$CACHE/$command-$version
    shift 3
    PATH=$home/bin:$PATH
    [[ $("$command" --version 2>/dev/null) == *" $version"* ]] && return
    say "Installing $crate $version into $home (a few minutes, once)"
    # These tools run for seconds, so optimising them fully would never repay the wait.
    CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
        cargo install --root "$home" --bin "$command" "$@" "$crate@$version"
}

need_page_tools() {
    need_rust
    need_wasm_target
    # The wasm-bindgen command only accepts code made by the crate of exactly its own version.
    local bindgen
    bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
    need_cargo_tool wasm-bindgen wasm-bindgen-cli "$bindgen"
    need_cargo_tool trunk trunk $TRUNK_VERSION --locked

    local binaryen=$CACHE/binaryen-$BINARYEN_VERSION
    PATH=$binaryen/node_modules/.bin:$PATH
    if [[ ! -x $binaryen/node_modules/.bin/wasm-opt ]]; then
        need_node
        say "Installing binaryen $BINARYEN_VERSION into $binaryen"
        npm install --silent --no-audit --no-fund --prefix "$binaryen" "binaryen@$BINARYEN_VERSION"
    fi

    # Offline, Trunk takes its helpers from PATH, but it also keeps cargo from downloading.
    with_wasm cargo fetch --locked --quiet
    export TRUNK_OFFLINE=true TRUNK_SKIP_VERSION_CHECK=true
}
