# shellcheck shell=bash
# The linters, the browsers, and the outside programs that judge our disks.

need_system_tools() {
    local command package missing=()
    while read -r command package; do
        have "$command" || missing+=("$package")
    done < <(grep '^[^#]' scripts/setup/system-packages.txt)
    [[ ${#missing[@]} -eq 0 ]] || install_system_packages "${missing[@]}"
}

need_python_tools() {
    local venv=$CACHE/venv wanted=scripts/setup/python-packages.txt
    local stamp
    stamp=$venv/installed-$(cksum <$wanted | cut -d' ' -f1)
    PATH=$venv/bin:$PATH
    [[ -e $stamp ]] && return
    python3 -c 'import ensurepip' 2>/dev/null || install_system_packages python3-venv
    say "Installing into $venv: $(grep '^[^#]' $wanted | xargs)"
    [[ -x $venv/bin/pip ]] || python3 -m venv "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check --requirement $wanted
    touch "$stamp"
}

need_node_modules() {
    need_node
    [[ node_modules/.package-lock.json -nt package-lock.json ]] && return
    say "Installing the browser tests' tools and the linters into node_modules"
    npm ci --silent --no-audit --no-fund
}

need_chromium() {
    if [[ -z ${CHROMIUM:-} ]]; then
        have chromium || have chromium-browser || have google-chrome || install_system_packages chromium
        CHROMIUM=$(command -v chromium || command -v chromium-browser || command -v google-chrome)
    fi
    export CHROMIUM
}

need_firefox() {
    if [[ -z ${FIREFOX:-} ]]; then
        have firefox-esr || have firefox || install_system_packages firefox-esr
        FIREFOX=$(command -v firefox-esr || command -v firefox)
    fi
    export FIREFOX
}

need_test_tools() {
    need_rust_linters
    need_system_tools
    need_python_tools
    need_node_modules
    need_chromium
    need_firefox
}
