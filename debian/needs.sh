# shellcheck shell=bash
# What debian/build checks before it compiles anything.

# fail SENTENCE COMMAND
fail() {
    printf '%s\n    %s\n' "$1" "$2" >&2
    exit 1
}

# Root has neither the user's rustup nor the crates of an earlier build, and would leave files that
# the user cannot replace. It is another matter if sudo has started a script that calls this one.
refuse_sudo() {
    if [[ ${SUDO_COMMAND:-} == *"$0"* && ! -O . ]]; then
        fail 'The build needs no root. Run it without sudo:' "$(printf %q "$0")"
    fi
}

is_installed() {
    [[ $(dpkg-query --show --showformat '${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]
}

# is_recent VERSION
is_recent() {
    [[ $1 ]] && dpkg --compare-versions "$1" ge "$oldest_rust"
}

has_rust() {
    cargo --version &>/dev/null && is_recent "$(rustc --version 2>/dev/null | cut -d ' ' -f 2)"
}

# Prints the package with a recent Rust, or nothing if this system has none.
rust_package() {
    local offered
    offered=$(apt-cache show --no-all-versions rustc 2>/dev/null | sed -n 's/^Version: //p')
    if grep -qsx VERSION_CODENAME=bookworm /etc/os-release; then
        echo cargo-web
    elif [[ -z $offered ]] || is_recent "$offered"; then
        echo cargo
    fi
}

# check_needs [FOREIGN_ARCHITECTURE...]
check_needs() {
    local needed=(gcc "libc6-dev:$(dpkg --print-architecture)" debhelper ca-certificates)
    local missing=() architecture package rust_advice=
    local -r oldest_rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
    for architecture; do
        case $architecture in
        amd64) needed+=(gcc-x86-64-linux-gnu libc6-dev-amd64-cross) ;;
        arm64) needed+=(gcc-aarch64-linux-gnu libc6-dev-arm64-cross) ;;
        armhf) needed+=(gcc-arm-linux-gnueabi libc6-dev-armel-cross) ;;
        esac
    done

    # A rustup that was installed a moment ago is not in the PATH until the next login.
    has_rust || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    if ! has_rust; then
        package=$(rust_package)
        # A cargo from apt would stay hidden behind rustup's.
        if rustup --version &>/dev/null; then
            rust_advice='rustup update stable && rustup default stable'
        elif [[ $package ]]; then
            missing+=("$package")
        else
            rust_advice='Install it from https://rustup.rs, since the one from apt is too old.'
        fi
    fi
    for package in "${needed[@]}"; do
        is_installed "$package" || missing+=("${package%:*}")
    done

    if [[ $rust_advice ]]; then
        printf 'The build needs Rust %s or later:\n    %s\n' "$oldest_rust" "$rust_advice" >&2
    fi
    if ((${#missing[@]} > 0)); then
        fail 'The build needs these packages. Install them, and then start it again:' "sudo apt install ${missing[*]}"
    fi
    [[ -z $rust_advice ]] || exit 1
}
