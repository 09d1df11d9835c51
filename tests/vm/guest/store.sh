# shellcheck shell=bash
# The mount's descriptor in systemd's store, which systemd must hold and not watch.

# How many FUSE connections systemd waits on. The kernel lists them with its epoll descriptors.
polled_connections() {
    local descriptor count=0
    while read -r descriptor; do
        if grep -Eqs "^tfd: +$descriptor " /proc/1/fdinfo/*; then count=$((count + 1)); fi
    done < <(find /proc/1/fd -lname /dev/fuse -printf '%f\n' 2>/dev/null)
    echo "$count"
}

stored_descriptors() {
    systemctl show --value -p NFileDescriptorStore max7219fs
}

wakeups_of_systemd() {
    awk '$1 == "voluntary_ctxt_switches:" { print $2 }' /proc/1/status
}

# These are 1500 requests. systemd has a little work of its own meanwhile, such as the watchdog.
requests_do_not_wake_systemd() {
    local before
    same "$(stored_descriptors) $(polled_connections)" '2 0'
    before=$(wakeups_of_systemd)
    for ((round = 0; round < 300; round++)); do echo 4 >"$LED/intensity"; done
    (($(wakeups_of_systemd) - before < 50))
}

an_aborted_mount_is_cleared_and_the_next_start_works() {
    configure
    # With a file open, this aborts the connection and leaves the mount.
    exec 3<"$LED/text"
    if umount -f "$LED" 2>/dev/null; then false; fi
    eventually mounts_are ''
    systemctl restart max7219fs
    echo 42 >"$LED/text"
    same "$(mounts) $(stored_descriptors)" "$LED 2"
}

# The kernel gives the device number of a mount that has been given up to the next one.
a_dead_connection_in_the_store_takes_no_other_display_with_it() {
    configure
    echo 'trace = "/nowhere/trace"' >/etc/max7219fs/config.toml
    if systemctl restart max7219fs 2>/dev/null; then false; fi
    eventually mounts_are ''
    same "$(stored_descriptors)" 2
    systemctl start max7219fs@hall
    : >/etc/max7219fs/config.toml
    systemctl restart max7219fs
    echo 42 | tee "$LED/text" >"$LED-hall/text"
    same "$(mounts) $(stored_descriptors)" "$LED $LED-hall 2"
    systemctl stop max7219fs@hall
}
