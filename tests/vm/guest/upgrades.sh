# shellcheck shell=bash
# Upgrades from the packages that have been released.

# install_release VERSION
install_release() {
    dpkg -P max7219fs >/dev/null
    rm -rf /run/max7219fs/*
    dpkg -i "/root/release-$1.deb" >/dev/null 2>&1
}

# How many inode numbers need more than 32 bits. A 32-bit program without large-file support gets
# EOVERFLOW for those.
wide_inode_numbers() {
    find "$LED" -exec stat -c %i {} + | awk '$1 >= 2 ^ 32 { count++ } END { print count + 0 }'
}

every_inode_number_fits_32_bits() {
    local wide
    wide=$(wide_inode_numbers) && same "$wide" 0
}

an_upgrade_from_0_1_0_keeps_the_content() {
    install_release 0.1.0
    as member "echo 42 > $LED/text; echo 3600000 > $LED/blink_ms"
    dpkg -i /root/later.deb >/dev/null
    forget_wire
    eventually chips_hold "$FORTY_TWO"
    same "$(cat "$LED"/{text,blink_ms,page} | xargs) $(mounts)" "42 3600000 . $LED"
}

# Enters a new page, and opens files that stay open.
open_files() {
    mkdir "$LED/pages/news"
    echo 42 >"$LED/text"
    cd "$LED/pages/news" || return
    exec 3>text 4>"$LED/chips/0/intensity" 5<"$LED/text"
    echo old >&3
}

running_program() {
    md5sum "/proc/$(main_pid)/exe" | cut -d ' ' -f 1
}

# The program is told by its checksum, since the package may still have the last release's version.
upgrade_under_the_open_files() {
    local before mounted new_program
    before=$(main_pid)
    mounted=$(findmnt -n -o ID,MAJ:MIN "$LED")
    new_program=$(dpkg-deb --info /root/later.deb md5sums | awk '$2 == "usr/bin/max7219fs" { print $1 }')
    [[ $(running_program) != "$new_program" ]]

    dpkg -i /root/later.deb >/dev/null
    restarted_since "$before"
    same "$(running_program)" "$new_program"
    same "$(findmnt -n -o ID,MAJ:MIN "$LED")" "$mounted"
    same "$(cat text - <&5 | xargs)" 'old 42'
    echo 42 >&3
    echo 9 >&4
    same "$(cat text "$LED/intensity" | xargs)" '42 9'
    echo 4 >&4
    forget_wire
    eventually chips_hold "$FORTY_TWO"
    requests_do_not_wake_systemd
}

an_upgrade_from_0_2_0_keeps_the_mount_and_open_files() {
    install_release 0.2.0
    open_files
    # That release has both faults, so the checks for them can fail.
    same "$(polled_connections)" 1
    (($(wide_inode_numbers) > 0))
    upgrade_under_the_open_files
    # What 0.2.0 has told the kernel of its directories lasts for a second.
    eventually every_inode_number_fits_32_bits
}

an_upgrade_from_0_3_0_keeps_the_mount_open_files_and_content() {
    local tea=$LED/pages/tea paused
    install_release 0.3.0
    open_files
    # Priorities and timers came with that release. This page is outranked, so the chips hold 42.
    mkdir "$tea"
    echo low >"$tea/priority"
    echo 1h >"$tea/timer"
    echo pause >"$tea/timer"
    paused=$(cat "$tea/timer")
    ((paused > 3500))
    upgrade_under_the_open_files
    same "$(cat "$tea/priority") $(cat "$tea/timer")" "low $paused"
}
