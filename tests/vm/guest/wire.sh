# shellcheck shell=bash
# What the chips are sent, through the real drivers.

a_mode_that_another_program_sets_is_undone() {
    # The number is SPI_IOC_WR_MODE.
    perl -e 'open F, "+<", "/dev/spidev0.0" or die; ioctl F, 0x40016b01, $mode = "\3" or die'
    sleep 2
    forget_wire
    eventually chips_hold "$FORTY_TWO"
}

# The same writes to the service and to the simulator give the same latches and registers.
matches_the_simulator() {
    local mountpoint simulator
    configure 'kind = "matrix"' 'refresh-ms = 0' "$@"
    rm -f /tmp/trace
    max7219fs --config /etc/max7219fs/config.toml --simulate --on-exit keep --trace /tmp/trace /tmp/led 2>/dev/null &
    simulator=$!
    eventually test -e /tmp/led/text
    for mountpoint in "$LED" /tmp/led; do
        (
            cd "$mountpoint" || exit
            width=$(cut -dx -f1 size)
            echo Hi >text
            { echo "P4 $width 8" && head -c "$width" /bin/bash; } >matrix.pbm
            echo 9 >chips/2/intensity
        )
    done
    kill "$simulator"
    wait "$simulator"
    same "$(registers /tmp/trace | awk 'NR == 3 { print $10 }')" 09
    chips_hold "$(registers /tmp/trace)"
    same "$(cat "$WIRE")" "$(cat /tmp/trace)"
}

three_hundred_chips_match_the_simulator() { matches_the_simulator 'chips = 300'; }
no_batch_matches_the_simulator() { matches_the_simulator 'chips = 4' 'no-batch = true'; }
gpio_matches_the_simulator() { matches_the_simulator 'chips = 4' 'gpio = "DIN,gpiochip0:1,LOAD"'; }

# With no refresh and only hours shown, nothing but the change itself can wake the daemon.
the_clock_follows_steps_zones_and_daylight_saving() {
    local real=$EPOCHSECONDS
    date -us '2031-06-01 12:10' >/dev/null
    configure 'clock = "%H"' 'refresh-ms = 0'
    shows_hour_soon '6D 30'
    date -us '2031-06-01 17:10' >/dev/null
    shows_hour_soon '70 30'
    date -us '2021-06-01 03:10' >/dev/null
    shows_hour_soon '79 7E'
    ln -sf /usr/share/zoneinfo/Asia/Tokyo /etc/localtime
    shows_hour_soon '6D 30'
    ln -sf /usr/share/zoneinfo/Europe/Berlin /etc/localtime
    shows_hour_soon '5B 7E'
    date -us '2031-03-30 00:59:57' >/dev/null
    shows_hour_soon '30 7E'
    until [[ $(date +%H) == 03 ]]; do sleep 0.1; done
    shows_hour_soon '79 7E'
    ln -sf /usr/share/zoneinfo/UTC /etc/localtime
    date -s "@$real" >/dev/null
}
