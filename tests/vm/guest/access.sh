# shellcheck shell=bash
# Who may use the display and its bus, and what the daemon may do.

a_member_writes_through_spidev_after_boot() {
    systemctl is-active --quiet max7219fs
    same "$(sed -n 1,2p "$WIRE" | xargs)" '0000 0F00'
    as member "echo 42 > $LED/text"
    chips_hold "$FORTY_TWO"
}

others_only_read() {
    refused as stranger "echo 1 > $LED/text"
    same "$(as stranger "cat $LED/text")" 42
    refused as member ': > /dev/spidev0.0'
    chips_hold "$FORTY_TWO"
}

no_thread_is_root_or_has_a_capability() {
    local threads=("/proc/$(main_pid)"/task/*/status)
    ((${#threads[@]} > 3))
    same "$(awk '/^Cap(Inh|Prm|Eff|Amb)/ { print $2 }' "${threads[@]}" | sort -u)" 0000000000000000
    same "$(awk '/^Uid/ { print $3 }' "${threads[@]}" | sort -u)" "$(id -u max7219fs)"
    same "$(awk '/^(Seccomp|NoNewPrivs):/ { print $2 }' "${threads[@]}" | sort -u | xargs)" '1 2'
}

the_daemon_has_its_priority() {
    same "$(ps -o ni= -L -p "$(main_pid)" | sort -u | xargs)" -10
}

sendfile_reads_beside_a_writers_truncation() {
    exec 3<"$LED/text"
    : >"$LED/text"
    busybox cat <&3 >/tmp/read
    same "$(cat /tmp/read)" 42
}

no_gpio_line_is_touched_unless_all_three_are_free() {
    local holder before requests=/sys/module/max7219_wire/parameters/requests
    max7219fs --gpio SPARE1,SPARE2,LOAD --refresh-ms 0 /tmp/holder 2>/dev/null &
    holder=$!
    eventually test -e /tmp/holder/text
    before=$(cat "$requests")
    [[ $(max7219fs --gpio DIN,CLK,LOAD /tmp/second 2>&1 || true) == *'line LOAD: it is held'* ]]
    max7219fs --gpio DIN,CLK,LOAD --probe
    kill "$holder"
    wait "$holder"
    max7219fs --gpio DIN,CLK,LOAD --probe
    same "$(cat "$requests")" "$before"
}

probe_tells_a_missing_line_from_a_missing_permission() {
    local lines
    [[ $(max7219fs --probe --gpio DIN,CLK,gpiochip0:99 2>&1 || echo "status $?") == *'no such line'*'status 1' ]]
    for lines in DIN,CLK,LOAD gpiochip0:0,gpiochip0:1,gpiochip0:2; do
        refused as stranger "max7219fs --probe --gpio $lines"
    done
}

a_group_that_gets_the_node_later_has_access() {
    echo 'SUBSYSTEM=="spidev", GROUP="stranger", MODE="0660"' >/etc/udev/rules.d/99-late.rules
    udevadm control --reload
    udevadm trigger --settle --subsystem-match=spidev
    as stranger ': <> /dev/spidev0.0'
    as max7219fs ': <> /dev/spidev0.0'
    rm /etc/udev/rules.d/99-late.rules
    udevadm control --reload
}

a_second_daemon_is_refused() {
    [[ $(max7219fs /tmp/second 2>&1 || true) == *'in use by another max7219fs'* ]]
    [[ $(max7219fs --simulate "$LED" 2>&1 || true) == *'another max7219fs is serving'* ]]
    same "$(mounts)" "$LED"
}

# The README's first command, which mounts through fusermount3.
an_ordinary_user_runs_the_simulator_and_recovers_from_a_kill() {
    local signal daemon
    for signal in KILL TERM; do
        setpriv --reuid stranger --regid stranger --init-groups max7219fs --simulate /tmp/own 2>/dev/null &
        daemon=$!
        eventually as stranger 'grep -qx bus=ok /tmp/own/status && echo 7 > /tmp/own/text'
        kill -"$signal" "$daemon"
        wait "$daemon" 2>/dev/null || [[ $signal == KILL ]]
    done
    same "$(mounts)" "$LED"
}

a_zone_is_its_groups_alone() {
    configure '[[zone]]' 'name = "ours"' 'width = 4' '[[zone]]' 'name = "theirs"' 'x = 4' 'group = "stranger"'
    refused as member "echo 1 > $LED/zones/theirs/text"
    refused as stranger "echo 1 > $LED/zones/ours/text"
    as stranger "echo 42 > $LED/zones/theirs/text"
    chips_hold "$FORTY_TWO"
}
