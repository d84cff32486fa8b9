# shellcheck shell=bash
# What every installer shares: where tools live, and how system packages arrive.

CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/diskloupe
mkdir -p "$CACHE"

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

install_system_packages() {
    have apt-get || fail "install these with your package manager, then run this again: $*"
    local as_root=()
    [[ $EUID -eq 0 ]] || as_root=(sudo)
    say "Installing with apt: $*"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends -o DPkg::Lock::Timeout=600 "$@" >/dev/null
}

need_node() {
    have npm || install_system_packages nodejs npm
}
