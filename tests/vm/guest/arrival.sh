# shellcheck shell=bash
# shellcheck disable=SC2317,SC2329 # The functions are called by name.
# A bus that is missing at boot, and comes later.

with_no_device_it_rests_and_says_why() {
    same "$(systemctl is-system-running --wait) $(systemctl is-active max7219fs || true)" 'running inactive'
    [[ $(journalctl -u max7219fs -o cat) == *raspi-config* ]]
}

it_comes_up_when_the_device_does_and_the_spi_group_keeps_it() {
    # The rule that Raspberry Pi OS has.
    groupadd -U stranger spi
    echo 'SUBSYSTEM=="spidev", GROUP="spi", MODE="0660"' >/etc/udev/rules.d/99-com.rules
    udevadm control --reload
    modprobe max7219_wire
    eventually systemctl is-active --quiet max7219fs
    as member "echo 42 > $LED/text"
    chips_hold "$FORTY_TWO"
    same "$(stat -c '%G %a' /dev/spidev0.0)" 'spi 660'
    as stranger ': <> /dev/spidev0.0'
    # spidev is a module that has only just loaded, and no start has failed for that.
    same "$(systemctl show --value -p NRestarts max7219fs)" 0
}

# As on a Raspberry Pi, whose GPIO chip has come long before.
it_comes_up_when_only_the_spi_device_is_late() {
    systemctl stop max7219fs
    echo spi0.0 >/sys/bus/spi/drivers/spidev/unbind
    systemctl start max7219fs
    same "$(systemctl is-active max7219fs || true)" inactive
    echo spi0.0 >/sys/bus/spi/drivers/spidev/bind
    eventually systemctl is-active --quiet max7219fs
}

a_disabled_service_stays_down() {
    local before
    appearances() { journalctl -u max7219fs-device -o cat | grep -c ^Finished; }
    has_appeared_again() { (($(appearances) > before)); }
    systemctl disable --quiet --now max7219fs
    journalctl --sync
    before=$(appearances)
    echo spi0.0 >/sys/bus/spi/drivers/spidev/unbind
    echo spi0.0 >/sys/bus/spi/drivers/spidev/bind
    eventually has_appeared_again
    same "$(systemctl list-jobs --no-legend) $(systemctl is-active max7219fs || true)" ' inactive'
}
