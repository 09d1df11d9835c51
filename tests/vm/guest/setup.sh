# shellcheck shell=bash
# shellcheck disable=SC2317,SC2329 # The functions are called by name.
# max7219fs-setup with the real systemd, udev and dpkg, and a reset with no shutdown.

CONFIG=/etc/max7219fs/config.toml
# What someone types who sees eight digits: the kind, their number, how many are lit, which, and yes.
LOOK_AT_DIGITS=(2 8 8 8 y)

# setup ANSWER...: runs it on a terminal, as if by sudo, and types an answer at each prompt.
# All that it says goes to /tmp/screen.
setup() {
    : >/tmp/screen
    type_answers "$@" | SUDO_USER=stranger SHELL=/bin/sh script -qfec 'exec max7219fs-setup' /dev/null >>/tmp/screen || {
        local status=$?
        [[ $status == 130 ]] || cat /tmp/screen >&2
        return "$status"
    }
}

type_answers() {
    local answer count=0
    has_prompted() { (($(grep -c '^> ' /tmp/screen) > count)); }
    for answer; do
        eventually has_prompted
        printf '%s\r' "$answer"
        count=$((count + 1))
    done
}

# The files that setup may write, and the group's members.
what_setup_has_made() {
    getent group max7219
    find /etc/max7219fs /etc/systemd/system /var/lib/max7219fs-* -type f -exec md5sum {} + 2>/dev/null | sort || true
    find /etc/systemd/system -name '*max7219fs*' | sort
}

# The first digits have the hour and a dash, by the datasheet's segments.
chips_have_the_hour() {
    local segments=(7E 30 6D 79 33 5B 5F 70 7F 7B) hour
    hour=$(date +%H)
    same "$(registers "$WIRE" | cut -d ' ' -f 6-8)" "01 ${segments[${hour:1}]} ${segments[${hour:0:1}]}"
}

# The service may open only spidev nodes, so it fails with a device that passes every check before.
setup_goes_back_when_the_service_does_not_start() {
    local before said
    before=$(what_setup_has_made)
    echo 42 >"$LED/text"
    if said=$(SUDO_USER=stranger max7219fs-setup --yes --device /dev/zero 2>&1); then false; fi
    said=$(tr '\n' ' ' <<<"$said")
    [[ $said == *'does not start'*'not a usable spidev'*'as it was'* ]]
    same "$(what_setup_has_made)" "$before"
    [[ ! -e /var/lib/max7219fs ]]
    forget_wire
    eventually chips_hold "$FORTY_TWO"
}

ctrl_c_gives_the_bus_back_to_the_service() {
    local before status=0
    before=$(what_setup_has_made)
    setup '' 2 8 $'\003' || status=$?
    same "$status $(systemctl is-active max7219fs)" '130 active'
    same "$(what_setup_has_made)" "$before"
    forget_wire
    eventually chips_hold "$FORTY_TWO"
}

setup_leads_from_an_install_to_a_clock_and_a_link() {
    dpkg -P max7219fs >/dev/null 2>&1
    [[ $(dpkg -i /root/first.deb 2>&1) == *'next step is: sudo max7219fs-setup'* ]]
    echo before >"$LED/text"
    # Between the module and the end: the clock, its zone, hours and language, the power cut, the web, MQTT.
    setup '' "${LOOK_AT_DIGITS[@]}" '' '' '' '' '' '' ''
    forget_wire
    eventually chips_have_the_hour
    same "$(cat "$LED/text")" before
    as stranger "echo > $LED/text"

    # A phone would remember the link.
    tail -n 1 /tmp/screen | tr -d '\r' | cut -d '#' -f 2 | dd of=/root/token-of-the-link conv=fsync status=none
    printf 'text=42' >/tmp/form
    TOKEN=$(</root/token-of-the-link) answers 204 POST /files/pages/note /tmp/form
    # A write is saved within 100 ms, on a machine that is faster than this one.
    eventually grep -q note /var/lib/max7219fs/state.toml
    eventually grep -q '"42"' /var/lib/max7219fs/state.toml
    sleep 1
}

reset_with_no_shutdown() {
    # The report has to get through the serial port first.
    sleep 1
    echo b >/proc/sysrq-trigger
}

the_clock_the_post_and_the_link_are_back() {
    dmesg | grep -q 'EXT4-fs.*recovery complete'
    eventually chips_have_the_hour
    eventually chips_hold "$FORTY_TWO"
    web_is_up
    same "$(TOKEN=$(</root/token-of-the-link) request GET /files/pages/note/text | tail -n 1)" 42
    as stranger "echo 4 > $LED/intensity"
}

a_second_run_of_setup_changes_nothing() {
    local before
    before="$(what_setup_has_made) $(main_pid) $(main_pid max7219fs-web)"
    setup '' '' '' '' '' '' '' ''
    same "$(what_setup_has_made) $(main_pid) $(main_pid max7219fs-web)" "$before"
    grep -qF "#$(</root/token-of-the-link)" /tmp/screen
}

# With no input, dpkg fails if it has a question.
an_upgrade_asks_nothing_about_the_configuration() {
    local before said
    before=$(what_setup_has_made)
    grep -q '^\[\[page' "$CONFIG"
    said=$(dpkg -i /root/later.deb 2>&1 </dev/null)
    [[ $said != *onfiguration* && $said != *'next step'* ]]
    same "$(what_setup_has_made)" "$before"
    same "$(cat "$LED/pages/note/text")" 42
}

# Debian keeps a package's system users and groups.
a_purge_leaves_nothing_of_setup() {
    dpkg -P max7219fs >/dev/null
    same "$(find /etc /var/lib /run /usr/bin -name '*max7219*' ! -path '/run/udev/*' ! -path '/run/systemd/*')" ''
    same "$(id -nG stranger), $(id -nG member)" 'stranger, member max7219'
}

# raspi-config is a stand-in, but the new device and the service that it starts are real.
setup_switches_spi_on_and_gets_the_bus_from_the_service() {
    systemctl stop max7219fs
    echo spi0.0 >/sys/bus/spi/drivers/spidev/unbind
    printf '%s\n' '#!/bin/sh' 'echo spi0.0 >/sys/bus/spi/drivers/spidev/bind' >/usr/bin/raspi-config
    chmod +x /usr/bin/raspi-config
    setup '' '' "${LOOK_AT_DIGITS[@]}" '' '' '' '' n n n
    forget_wire
    eventually chips_have_the_hour
}
