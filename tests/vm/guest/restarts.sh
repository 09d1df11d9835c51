# shellcheck shell=bash
# shellcheck disable=SC2317,SC2329 # The functions are called by name.
# The checks that a restart keeps the mount. They run for the unit $UNIT, which mounts $MOUNT and
# reads $SETTINGS.

# The longest that a client may wait.
PATIENCE=30

reconfigure() {
    printf '%s\n' 'hold_ms = 3600000' "$BUS" "$@" >"$SETTINGS"
}

start_afresh() {
    systemctl stop "$UNIT"
    rm -rf /run/max7219fs/*
    reconfigure
    systemctl start "$UNIT"
}

restart() {
    systemctl restart "$UNIT"
}

kill_daemon() {
    local before
    before=$(main_pid "$UNIT")
    kill -KILL "$before"
    eventually restarted_since "$before" "$UNIT"
}

# Sends numbered lines to the queue through one open file, until /tmp/enough exists. /tmp/acknowledged
# lists each with the time at which its write succeeded.
start_writer() {
    rm -f /tmp/enough /tmp/failed
    echo first >"$MOUNT/queue"
    (
        exec 3>"$MOUNT/queue" 4>/tmp/acknowledged
        for ((line = 1; line <= 1000; line++)); do
            if echo "$line" >&3; then echo "$line ${EPOCHREALTIME/./}" >&4; else echo "$line" >>/tmp/failed; fi
            [[ ! -e /tmp/enough ]] || break
            sleep 0.1
        done
    ) &
    writer=$!
}

stop_writer() {
    # It has outlived all that happened.
    kill -0 "$writer"
    touch /tmp/enough
    wait "$writer"
}

no_line_is_lost_in_restarts_an_upgrade_and_a_new_configuration() {
    start_afresh
    start_writer
    for ((round = 0; round < 20; round++)); do restart; done
    dpkg -i /root/later.deb >/dev/null
    reconfigure 'intensity = 9' '[[zone]]' 'name = "new"' 'x = 6'
    restart
    stop_writer
    [[ ! -e /tmp/failed && -e $MOUNT/zones/new/text ]]
    same "$(cat "$MOUNT/queue")" "$(cut -d ' ' -f 1 /tmp/acknowledged)"
}

# The state file is at most 100 ms behind on a real machine. This emulated one gets five times that.
kills_lose_only_the_state_files_lag() {
    local kills=() line time killed victim before
    start_afresh
    start_writer
    for ((round = 0; round < 20; round++)); do
        sleep 0.5
        victim=$(main_pid "$UNIT")
        # The kill wakes systemd, which may keep this shell waiting. So it lies between two times.
        before=${EPOCHREALTIME/./}
        kill -KILL "$victim"
        kills+=("$before ${EPOCHREALTIME/./}")
        eventually restarted_since "$victim" "$UNIT"
    done
    stop_writer
    cp "$MOUNT/queue" /tmp/arrived
    sort -cnu /tmp/arrived
    while read -r line time; do
        for killed in "${kills[@]}"; do
            ((time < ${killed% *} - 500000 || time > ${killed#* } + 100000)) || continue 2
        done
        grep -qx "$line" /tmp/arrived || {
            echo "  line $line of $time is lost; the kills were at ${kills[*]}" >&2
            return 1
        }
    done </tmp/acknowledged
    [[ ! -e /tmp/failed ]] || (($(wc -l </tmp/failed) <= 20))
}

a_working_directory_a_bind_mount_a_poller_and_a_page_go_on() {
    local blow poller
    start_afresh
    mkdir -p /tmp/bound "$MOUNT/pages/news"
    mount --bind "$MOUNT" /tmp/bound
    cd "$MOUNT/pages/news" || return
    exec 3>text
    for blow in restart kill_daemon; do
        # shellcheck disable=SC2016 # These are Perl's variables.
        timeout 60 perl -e '@all = <STDIN>; vec($files, 0, 1) = 1; select $files, undef, undef, undef' <"$MOUNT/error" &
        poller=$!
        sleep 2
        kill -0 "$poller"
        "$blow"
        wait "$poller"
        echo "$blow" >&3
        same "$(cat text /tmp/bound/pages/news/text ../../page | xargs)" "$blow $blow news"
    done
    umount /tmp/bound
}

# client_is_released COMMAND...: a writer that meets no daemon gets an error in time, and no mount stays.
client_is_released() {
    local client
    start_afresh
    (
        exec 3>"$MOUNT/text"
        while began=$SECONDS && echo 1 >&3; do sleep 0.1; done 2>/dev/null
        ((SECONDS - began <= PATIENCE))
    ) &
    client=$!
    sleep 0.5
    "$@"
    wait "$client"
    is_unmounted() { [[ " $(mounts) " != *" $MOUNT "* ]]; }
    eventually is_unmounted
}

a_stop_releases_the_clients() {
    client_is_released systemctl stop "$UNIT"
}

a_bad_configuration_releases_the_clients() {
    spoil() { reconfigure 'chips = 0' && ! restart 2>/dev/null; }
    client_is_released spoil
}

a_start_that_keeps_failing_releases_the_clients_backs_off_and_recovers() {
    local since=$EPOCHSECONDS
    spoil() { reconfigure 'trace = "/nowhere/trace"' && ! restart 2>/dev/null; }
    client_is_released spoil
    sleep 10
    (($(journalctl -u "$UNIT" --since "@$since" -o cat | grep -c 'cannot open the trace') <= 8))
    reconfigure
    timeout 15 systemctl restart "$UNIT"
    echo 1 >"$MOUNT/text"
}

removing_the_package_releases_the_clients() {
    remove() { dpkg -r max7219fs >/dev/null; }
    client_is_released remove
    dpkg -i /root/first.deb >/dev/null
}

check_restarts() {
    echo "$UNIT:"
    check no_line_is_lost_in_restarts_an_upgrade_and_a_new_configuration
    check kills_lose_only_the_state_files_lag
    check a_working_directory_a_bind_mount_a_poller_and_a_page_go_on
    check a_stop_releases_the_clients
    check a_bad_configuration_releases_the_clients
    check a_start_that_keeps_failing_releases_the_clients_backs_off_and_recovers
    check removing_the_package_releases_the_clients
    systemctl stop "$UNIT"
}
