# shellcheck shell=bash
# Timers and time zones, with the real clock of the kernel and under the unit's filters.

# The whole seconds since the boot. No step of the clock disturbs them, unlike $SECONDS.
uptime_seconds() {
    cut -d . -f 1 /proc/uptime
}

# countdown_is_on_time FILE LENGTH EARLIEST LATEST: it was started between those two uptimes.
countdown_is_on_time() {
    local before left after
    before=$(uptime_seconds)
    left=$(cat "$1")
    after=$(uptime_seconds)
    ((left >= $2 - (after - $3) - 1 && left <= $2 - (before - $4) + 1)) || {
        echo "  $1 has $left s left of $2, after about $((after - $3)) s" >&2
        return 1
    }
}

# A subshell that calls this leaves the clock right when it ends, even if it fails.
put_the_clock_back_at_exit() {
    # shellcheck disable=SC2064 # The time of the boot has to be worked out now.
    trap "date -s @\$(($((EPOCHSECONDS - $(uptime_seconds))) + \$(uptime_seconds))) >/dev/null" EXIT
}

a_countdown_goes_on_through_restarts_and_steps_of_the_clock() {
    local earliest latest paused
    put_the_clock_back_at_exit
    configure
    mkdir "$LED/pages/paused"
    echo 90 >"$LED/pages/paused/timer"
    echo pause >"$LED/pages/paused/timer"
    paused=$(cat "$LED/pages/paused/timer")
    earliest=$(uptime_seconds)
    echo 1h >"$LED/timer"
    latest=$(uptime_seconds)
    is_on_time() { countdown_is_on_time "$LED/timer" 3600 "$earliest" "$latest"; }

    # A timer that began again, or stood still meanwhile, would be this much behind.
    systemctl stop max7219fs
    sleep 5
    systemctl start max7219fs
    is_on_time

    date -s '+2 days' >/dev/null
    is_on_time
    systemctl restart max7219fs
    is_on_time

    # The daemon is not there to see this step. It has to know that the machine has not been booted.
    systemctl stop max7219fs
    date -s '+2 days' >/dev/null
    systemctl start max7219fs
    is_on_time

    date -s '-1 year' >/dev/null
    UNIT=max7219fs kill_daemon
    is_on_time
    same "$(cat "$LED/pages/paused/timer")" "$paused"
}

a_timer_that_is_tied_to_a_moment_follows_the_clock() {
    put_the_clock_back_at_exit
    date -us '2031-06-01 12:00' >/dev/null
    configure 'refresh-ms = 0'
    echo Asia/Tokyo >"$LED/timezone"
    echo 2031-07-13 >"$LED/timer"
    eventually shows_digits '3D 6D 33' # 42d
    date -us '2031-06-30 15:00' >/dev/null
    eventually shows_digits '3D 6D 30' # 12d, since it is 1 July in Tokyo
    systemctl restart max7219fs
    eventually shows_digits '3D 6D 30'
    date -us '2031-07-12 15:00' >/dev/null
    eventually grep -qx 0 "$LED/timer"
}

# shows_digits DIGITS: the three digits at the right, from right to left. All others are dark.
shows_digits() {
    chips_hold "$1 00 00 00 00 00 00 04 07 01 00"
}

a_named_zone_is_read_under_the_units_filters() {
    put_the_clock_back_at_exit
    date -us '2031-06-01 12:10' >/dev/null
    configure 'clock = "%H"' 'timezone = "Asia/Tokyo"' 'refresh-ms = 0'
    eventually shows_digits '30 6D 00' # 21
    as member "echo america/new_york > $LED/timezone"
    eventually shows_digits '7F 7E 00' # 08
    systemctl restart max7219fs
    same "$(cat "$LED/timezone")" America/New_York
    eventually shows_digits '7F 7E 00'
    if as member "echo Asia/Nowhere > $LED/timezone" 2>/dev/null; then false; fi
    grep -q 'such as Asia/Tokyo' "$LED/error"
}
