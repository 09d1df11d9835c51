# shellcheck shell=bash
# The vocabulary of the checks.

WIRE=/proc/max7219_wire
passed=0
failed=0

# Runs the function of this name, which fails at its first failing command.
check() {
    (
        set -eE -o pipefail
        trap 'echo "  failed: $BASH_COMMAND" >&2' ERR
        "$1"
    )
    # shellcheck disable=SC2181 # As the condition of an `if`, the subshell would ignore set -e.
    if (($? == 0)); then
        echo "ok     $1"
        passed=$((passed + 1))
    else
        echo "FAILED $1"
        journalctl --no-pager -o cat -n 25 -u 'max7219fs*'
        failed=$((failed + 1))
    fi
}

summary() {
    echo "$passed passed, $failed failed"
}

same() {
    [[ $1 == "$2" ]] || {
        echo "  got \"${1:0:300}\" instead of \"${2:0:300}\"" >&2
        return 1
    }
}

refused() {
    local said
    if said=$("$@" 2>&1); then return 1; fi
    [[ $said == *"Permission denied"* ]]
}

eventually() {
    local deadline=$((SECONDS + 90))
    until "$@" 2>/dev/null; do
        ((SECONDS < deadline)) || "$@" || return 1
        sleep 0.3
    done
}

# as USER SCRIPT
as() {
    setpriv --reuid "$1" --regid "$1" --init-groups sh -c "$2"
}

# Registers 1 to 12 and 15 of each chip after the latches in a file, the nearest chip first.
registers() {
    awk '
        /[^0-9A-F ]/ || (chips && NF != chips) { print "a bad latch: " $0; exit }
        { chips = NF; for (i = 1; i <= NF; i++) held[NF - i, substr($i, 1, 2)] = substr($i, 3) }
        END {
            for (chip = 0; chip < chips; chip++) {
                for (address = 1; address <= 12; address++) printf "%s ", held[chip, sprintf("%02X", address)]
                print held[chip, "0F"]
            }
        }' "$1"
}

forget_wire() {
    echo >"$WIRE"
}

chips_hold() {
    same "$(registers "$WIRE")" "$1"
}

main_pid() {
    systemctl show --value -p MainPID "${1:-max7219fs}"
}

# Prints whether a unit is enabled, and whether it runs.
unit_state() {
    systemctl show --value -p ActiveState -p UnitFileState "$1" | sort | xargs
}

restarted_since() {
    systemctl is-active --quiet "${2:-max7219fs}" && [[ $(main_pid "${2:-}") != "$1" ]]
}

# is_unprivileged UNIT: it runs as the user of its own name, with no capabilities and no access to the bus.
is_unprivileged() {
    local process
    process=$(main_pid "$1")
    same "$(ps -o user:20= -p "$process" | xargs)" "$1"
    same "$(id -nG "$1")" "$1 max7219"
    same "$(awk '/^(CapBnd|NoNewPrivs|Seccomp):/ { print $2 }' "/proc/$process/status" | xargs)" '0000000000000000 1 2'
    refused as "$1" ': <>/dev/spidev0.0'
}

# restarts_after_a_crash_and_an_upgrade UNIT
restarts_after_a_crash_and_an_upgrade() {
    local before
    before=$(main_pid "$1")
    kill -KILL "$before"
    eventually restarted_since "$before" "$1"

    before=$(main_pid "$1")
    dpkg -i /root/later.deb >/dev/null
    restarted_since "$before" "$1"
    same "$(unit_state "$1")" 'active enabled'
}

mounts() {
    awk '$1 == "max7219fs" { print $2 }' /proc/mounts | sort | xargs
}

mounts_are() {
    same "$(mounts)" "$1"
}

# Restarts the service afresh, with these lines as its configuration.
configure() {
    systemctl stop max7219fs
    rm -rf /run/max7219fs/*
    printf '%s\n' "$@" >/etc/max7219fs/config.toml
    forget_wire
    systemctl start max7219fs
}
