# shellcheck shell=bash
# For the scripts that build a Debian system of their own from the machine's apt sources.

# Prints "URI SUITE" of the source that the machine gets Debian itself from.
debian_source() {
    # shellcheck disable=SC2016 # These are apt's variables.
    apt-get indextargets --format '$(REPO_URI) $(CODENAME)' 'Label: Debian' 'Identifier: Packages' |
        awk '$2 !~ /-/ && !found++'
}

# bootstrap SUITE DIRECTORY [OPTION...]; an empty SUITE is the machine's own.
bootstrap() {
    local uri own
    read -r uri own < <(debian_source)
    rm -rf --one-file-system "$2"
    mmdebstrap --quiet --variant=essential "${@:3}" "${1:-$own}" "$2" "$uri"
}

# Prints the configuration for cargo that builds a release quickly, with no optimisation. The
# environment cannot do that, since it has no say over the profiles of single packages.
unoptimised_profile() {
    cat <<END
[profile.release]
codegen-units = 16
lto = false
opt-level = 0
package."*".opt-level = 0
package.fuser.opt-level = 0
END
}
