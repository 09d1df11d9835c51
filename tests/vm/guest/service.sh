# shellcheck shell=bash
# shellcheck disable=SC2317,SC2329 # The functions are called by name.
# The package and its units: crashes, upgrades, stopping and removal.

the_service_clears_the_dead_mount_of_another_user() {
    local daemon
    systemctl stop max7219fs
    chown stranger "$LED"
    setpriv --reuid stranger --regid stranger --init-groups max7219fs --simulate "$LED" 2>/dev/null &
    daemon=$!
    eventually as stranger "test -e $LED/text"
    kill -KILL "$daemon"
    wait "$daemon" 2>/dev/null || true
    [[ $(as member "max7219fs --simulate $LED" 2>&1 || true) == *'user stranger'*'--clear-stale'* ]]
    systemctl start max7219fs
    same "$(mounts) $(cat "$LED/text")" "$LED 42"
}

the_units_are_valid() {
    same "$(systemd-analyze verify --man=no max7219fs{,@x,-device,-mqtt,-web}.service 2>&1)" ''
}

a_flood_of_bad_writes_leaves_a_few_warnings_in_the_journal() {
    local warnings
    as member "for i in \$(seq 400); do echo 99 > $LED/intensity; done 2>/dev/null; true"
    journalctl --sync
    warnings=$(journalctl -u max7219fs -p warning..warning -o cat | grep -c '^intensity: "99"')
    ((warnings >= 50 && warnings < 70))
}

# After a blow that must end the daemon, the content is back on the chips with no help.
survives() {
    local before mounted
    before=$(main_pid)
    mounted=$(mounts)
    "$@"
    eventually restarted_since "$before"
    forget_wire
    eventually chips_hold "$FORTY_TWO"
    same "$(cat "$LED/text") $(mounts)" "42 $mounted"
}

it_survives_sigkill_with_a_file_open() {
    exec 3<"$LED/text"
    survives kill -KILL "$(main_pid)"
}

it_survives_sigstop_by_the_watchdog() {
    survives kill -STOP "$(main_pid)"
    [[ $(journalctl -u max7219fs -o cat) == *'Watchdog timeout'* ]]
}

it_survives_the_driver_being_unbound() {
    local before
    before=$(main_pid)
    echo spi0.0 >/sys/bus/spi/drivers/spidev/unbind
    eventually grep -qx bus=error "$LED/status"
    forget_wire
    echo spi0.0 >/sys/bus/spi/drivers/spidev/bind
    eventually chips_hold "$FORTY_TWO"
    grep -qx bus=ok "$LED/status"
    same "$(main_pid)" "$before"
}

a_second_display_comes_from_the_template() {
    echo 'simulate = true' >/etc/max7219fs/hall.toml
    systemctl enable --quiet --now max7219fs@hall
    as member "echo hall > $LED-hall/text"
    same "$(cat "$LED/text" "$LED-hall/text" | xargs)" '42 hall'
}

both_survive_an_upgrade() {
    local hall said
    hall=$(main_pid max7219fs@hall)
    upgrade() { said=$(dpkg -i /root/later.deb 2>&1 >/dev/null); }
    survives upgrade
    same "$said" ''
    [[ $(main_pid max7219fs@hall) != "$hall" ]]
    same "$(cat "$LED-hall/text")" hall
    systemctl stop max7219fs@hall
}

stopping_blanks_and_leaves_no_mount() {
    exec 3<"$LED/text"
    systemctl stop max7219fs
    same "$(mounts) $(systemctl show --value -p Result max7219fs)" ' success'
    chips_hold '00 00 00 00 00 00 00 00 00 04 07 00 00'
}

the_manuals_drop_in_keeps_the_state_under_var() {
    mkdir -p /run/systemd/system/max7219fs.service.d
    printf '%s\n' '[Service]' StateDirectory=max7219fs Environment=STATE=/var/lib/max7219fs/state.toml \
        >/run/systemd/system/max7219fs.service.d/keep.conf
    systemctl daemon-reload
    configure
    echo 42 >"$LED/text"
    configure
    chips_hold "$FORTY_TWO"
    rm -r /run/systemd/system/max7219fs.service.d
    systemctl daemon-reload
}

the_example_script_follows_the_service() {
    local before
    configure
    echo 48312 >/run/sensor
    mkdir -p /run/systemd/system/led-temperature.service.d
    printf '%s\n' '[Service]' ExecStart= "ExecStart=/usr/local/bin/led-temperature $LED /run/sensor" \
        >/run/systemd/system/led-temperature.service.d/sensor.conf
    systemctl enable --quiet --now led-temperature
    eventually grep -q '^48312e-3' "$LED/pages/cpu/number"
    before=$(main_pid)
    kill -KILL "$before"
    eventually restarted_since "$before"
    echo 50000 >/run/sensor
    eventually grep -q '^50000e-3' "$LED/pages/cpu/number"
    systemctl disable --quiet --now led-temperature
}

# The hour's two digits, right to left, are on the wire within a second.
shows_hour_soon() {
    sleep 1
    chips_hold "$1 00 00 00 00 00 00 00 04 07 01 00"
}

a_bad_configuration_fails_the_start_once() {
    if configure 'chips = 0' 2>/dev/null; then false; fi
    same "$(systemctl show -p ActiveState -p ExecMainStatus --value max7219fs | sort | xargs)" '2 failed'
}

removing_the_package_leaves_no_mount() {
    configure
    systemctl start max7219fs@hall
    dpkg -r max7219fs >/dev/null
    same "$(mounts)" ''
}

# The links outlast a removal, so that installing the package again brings every display back.
purging_the_package_removes_the_links_of_a_second_display() {
    same "$(find /etc/systemd/system -name max7219fs@hall.service | wc -l)" 2
    dpkg -P max7219fs >/dev/null 2>&1
    same "$(find /etc/systemd/system -name '*max7219fs*')" ''
    [[ -L /etc/systemd/system/multi-user.target.wants/checks.service ]]
    # This one is the administrator's own, and has stayed.
    rm /etc/max7219fs/hall.toml
}

installing_on_a_running_system_starts_it() {
    dpkg -P max7219fs >/dev/null 2>&1
    setfacl -b /dev/spidev0.0
    forget_wire
    dpkg -i /root/first.deb >/dev/null
    as member "echo 42 > $LED/text"
    chips_hold "$FORTY_TWO"
}
