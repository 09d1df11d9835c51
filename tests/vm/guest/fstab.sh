# shellcheck shell=bash
# shellcheck disable=SC2317,SC2329 # The functions are called by name.
# A display that comes from the manual's line of /etc/fstab, with no service.

FSTAB_LED=/mnt/led

has_no_daemon() {
    ! pgrep -x max7219fs >/dev/null
}

the_line_of_fstab_is_mounted_at_boot() {
    eventually systemctl is-active --quiet mnt-led.mount
    mount -a
    same "$(findmnt -n -o SOURCE,FSTYPE "$FSTAB_LED" | xargs) $(pgrep -cx max7219fs)" '/dev/spidev0.0 fuse.max7219fs 1'
    # The leftmost column is in the farthest chip.
    printf 'P1 2 8 %s\n' "$(printf '10%.0s' {1..8})" >"$FSTAB_LED/matrix.pbm"
    same "$(registers "$WIRE" | tail -n 1)" '80 80 80 80 80 80 80 80 00 04 07 01 00'
    same "$(as stranger "cat $FSTAB_LED/size")" 32x8
    has_logged() { [[ $(journalctl -t max7219fs -o cat) == *'ready; try'* ]]; }
    eventually has_logged
}

the_web_service_finds_that_mount() {
    mkdir -p /run/systemd/system/max7219fs-web.service.d
    printf '%s\n' '[Service]' "Environment=MOUNTPOINT=$FSTAB_LED" >/run/systemd/system/max7219fs-web.service.d/led.conf
    systemctl daemon-reload
    systemctl start max7219fs-web
    web_is_up
    same "$(request GET /files/size | tail -n 1)" 32x8
    systemctl stop max7219fs-web
}

umount_ends_the_daemon_and_a_user_can_mount() {
    umount "$FSTAB_LED"
    eventually has_no_daemon
    same "$(registers "$WIRE" | tail -n 1)" '00 00 00 00 00 00 00 00 00 04 07 00 00'
    as stranger 'max7219fs none /tmp/led -o simulate && echo 5 > /tmp/led/number && fusermount3 -u /tmp/led'
    eventually has_no_daemon
}
