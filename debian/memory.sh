# shellcheck shell=bash
# Fits debian/build into the machine's memory. benches/build-memory measures what it takes.

# In MiB. Link-time optimisation (LTO) takes 660 in one process, and the biggest crate takes 370.
readonly MEMORY_FOR_LTO=850
readonly MEMORY_FOR_A_JOB=600
# The smallest settings take 440 in all, and the running system needs some too.
readonly LEAST_WITH_SWAP=600

readonly CARGO_CONFIG=.cargo/config.toml
readonly CARGO_CONFIG_MARK='# debian/build wrote this for a machine with little memory.'

# Prints the limits of this process's cgroup and of those above it, in bytes, for both versions of cgroups.
cgroup_limits() {
    local controllers group
    while IFS=: read -r _ controllers group; do
        [[ -z $controllers || $controllers == memory ]] || continue
        while :; do
            grep -shx '[0-9]\+' "/sys/fs/cgroup$group"/memory.{max,high} "/sys/fs/cgroup/memory$group/memory.limit_in_bytes" || true
            [[ $group ]] || break
            group=${group%/*}
        done
    done <"/proc/$$/cgroup"
}

warn_of_too_little_swap() {
    local total
    total=$(awk '/^(Mem|Swap)Total:/ { sum += $2 } END { print int(sum / 1024) }' /proc/meminfo)
    if ((total < LEAST_WITH_SWAP)); then
        echo "Memory and swap are only $total MiB together, and it needs about $LEAST_WITH_SWAP. Add swap if the compiler is killed." >&2
    fi
}

# Prints MiB. It takes all memory and not what is free, since other settings would compile everything again.
usable_memory() {
    local bytes limit
    bytes=$(($(sed -n 's/^MemTotal: *\([0-9]*\) kB/\1/p' /proc/meminfo) * 1024))
    for limit in $(cgroup_limits); do
        ((limit >= bytes)) || bytes=$limit
    done
    echo $((bytes / 1024 / 1024))
}

# Gives a later `cargo run --release` the same settings, so that it fits too and finds its work done.
write_cargo_config() {
    mkdir -p .cargo
    [[ -e .cargo/.gitignore ]] || printf '%s\n' config.toml .gitignore >.cargo/.gitignore
    cat >"$CARGO_CONFIG" <<END
$CARGO_CONFIG_MARK
build.jobs = 1
profile.release.lto = "off"
profile.release.codegen-units = 64
END
}

fit_into_memory() {
    local memory jobs
    memory=$(usable_memory)
    jobs=$((memory / MEMORY_FOR_A_JOB))
    if grep -qsxF "$CARGO_CONFIG_MARK" "$CARGO_CONFIG"; then
        rm "$CARGO_CONFIG"
    fi

    if ((memory < MEMORY_FOR_LTO)); then
        echo "There is $memory MiB of memory, so this compiles one crate at a time, with no link-time optimisation."
        warn_of_too_little_swap
        export CARGO_BUILD_JOBS=1 DPKG_DEB_THREADS_MAX=1
        export CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=64
        # The compiler's threads then reuse each other's memory, and give it back before the linker starts.
        export MALLOC_ARENA_MAX=1 MALLOC_MMAP_THRESHOLD_=32768
        # A cargo that has downloaded the crates itself stays much bigger for the whole build.
        cargo fetch --locked --target "$(rustc -vV | sed -n 's/^host: //p')"
        [[ -e $CARGO_CONFIG ]] || write_cargo_config
    elif ((jobs < $(nproc))); then
        echo "There is $memory MiB of memory, so this compiles only $jobs of the crates at a time."
        export CARGO_BUILD_JOBS=$jobs DPKG_DEB_THREADS_MAX=$jobs
    fi
}
