# shellcheck shell=bash
# Runs the steps of .ci/run and times them. It relies on `set -e` to end the run when a step fails.

logs=$(mktemp -d)
# The process group of each step in the background, by the step's name.
declare -A running=()

# minutes SECONDS
minutes() {
    printf '%3d:%02d' $(($1 / 60)) $(($1 % 60))
}

# step NAME COMMAND...
step() {
    local began=$SECONDS
    printf '\n== %s\n' "$1"
    "${@:2}"
    echo "$(minutes $((SECONDS - began)))  $1, from $(minutes "$began" | xargs)" | tee -a "$logs/times"
}

# start NAME COMMAND...: a step in the background. Its output is kept for `finish`.
start() {
    # With job control it gets a process group of its own, which can be ended as a whole.
    set -m
    step "$@" </dev/null >"$logs/$1" 2>&1 &
    running[$1]=$!
    set +m
}

# lower_priority NAME: from now on, that step gets only the processor time that the others leave.
lower_priority() {
    local group=${running[$1]}
    # It may have ended already.
    renice --priority 19 --pgrp "$group" >/dev/null 2>&1 || ! kill -0 -- "-$group" 2>/dev/null
}

# finish NAME: waits for that step, shows its output, and fails if it has failed.
finish() {
    local status=0
    wait "${running[$1]}" || status=$?
    cat "$logs/$1"
    if ((status != 0)); then
        echo "The step \"$1\" has failed." >&2
        exit "$status"
    fi
    unset "running[$1]"
}

summary() {
    if ((${#running[@]} > 0)); then
        echo "Nothing has waited for: ${!running[*]}" >&2
        exit 1
    fi
    printf '\n== Times, in minutes and seconds\n'
    cat "$logs/times"
    echo "$(minutes "$SECONDS")  All"
}

# stop GROUP: its processes get ten seconds to tidy up.
stop() {
    kill -TERM -- "-$1" || return 0
    for _ in {1..100}; do
        kill -0 -- "-$1" || return 0
        sleep 0.1
    done
    kill -KILL -- "-$1" || true
}

clean_up() {
    local group
    for group in "${running[@]}"; do
        stop "$group" 2>/dev/null
    done
    rm -rf "$logs"
}
trap clean_up EXIT
