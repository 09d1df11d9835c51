# shellcheck shell=bash
# max7219fs-mqtt.service, with Debian's Mosquitto on the guest's loopback.

LOGIN_FILE=/etc/max7219fs/mqtt-login
PASSWORD='s3cret and more'

# broker COMMAND TOPIC OPTION...
broker() {
    "$1" -h 127.0.0.1 -u led -P "$PASSWORD" -t "max7219fs/$(uname -n | cut -d . -f 1 | tr -c 'A-Za-z0-9\n-' _)/$2" "${@:3}"
}

status_is() {
    same "$(broker mosquitto_sub status --retained-only -C 1 -W 5)" "$1"
}

a_message_reaches_the_chips() {
    eventually status_is online
    echo >"$LED/text"
    forget_wire
    broker mosquitto_pub set/text -q 1 -m 42
    eventually chips_hold "$FORTY_TWO"
}

the_mqtt_service_is_off_after_an_install() {
    same "$(unit_state max7219fs-mqtt)" 'disabled inactive'
    [[ ! -e $LOGIN_FILE ]]
}

setup_tries_the_login_and_switches_the_mqtt_service_on() {
    mosquitto_passwd -c -b /etc/mosquitto/passwords led "$PASSWORD"
    chown mosquitto: /etc/mosquitto/passwords
    printf '%s\n' 'listener 1883 127.0.0.1' 'password_file /etc/mosquitto/passwords' >/etc/mosquitto/conf.d/login.conf
    echo '127.0.0.1 homeassistant.local' >>/etc/hosts
    systemctl start mosquitto
    # No to the module, the clock, the power cut and the web. The first password is wrong.
    setup n n n n y homeassistant.local led wrong '' '' '' "$PASSWORD"
    same "$(unit_state max7219fs-mqtt)" 'active enabled'
    a_message_reaches_the_chips
}

only_root_and_the_mqtt_service_have_the_password() {
    local process user
    process=/proc/$(main_pid max7219fs-mqtt)
    is_unprivileged max7219fs-mqtt
    refused as max7219fs-mqtt ": >>$LOGIN_FILE"
    for user in member max7219fs max7219fs-web; do
        refused as "$user" "cat $LOGIN_FILE"
    done
    journalctl --sync
    journalctl -o cat >/tmp/journal
    grep -q '^ready; serving max7219fs/' /tmp/journal
    same "$(grep -rls s3cret /tmp/journal /tmp/screen "$process"/{cmdline,environ} /etc/max7219fs /etc/systemd)" "$LOGIN_FILE"
}

status_follows_the_daemon_and_the_mqtt_service() {
    local before
    before=$(main_pid max7219fs-mqtt)
    systemctl restart max7219fs
    a_message_reaches_the_chips
    UNIT=max7219fs kill_daemon
    # Only the open file from before the crash can tell of this change.
    eventually status_is online
    echo 'after the crash' >"$LED/text"
    eventually overview_has 'after the crash'

    systemctl stop max7219fs
    eventually status_is offline
    # The service has a mount namespace, which must not hold on to the old mount.
    if grep -q ' max7219fs ' "/proc/$before/mountinfo"; then false; fi
    systemctl start max7219fs
    a_message_reaches_the_chips
    same "$(main_pid max7219fs-mqtt)" "$before"

    systemctl stop max7219fs-mqtt
    same "$(systemctl show --value -p ExecMainCode -p ExecMainStatus max7219fs-mqtt | xargs)" '1 0'
    eventually status_is offline
    systemctl start max7219fs-mqtt
    a_message_reaches_the_chips
}

overview_has() {
    [[ $(broker mosquitto_sub overview --retained-only -C 1 -W 5) == *"$1"* ]]
}

a_crash_and_an_upgrade_restart_the_mqtt_service() {
    restarts_after_a_crash_and_an_upgrade max7219fs-mqtt
    a_message_reaches_the_chips
}

a_purge_removes_the_mqtt_service_and_its_password() {
    a_purge_leaves_nothing_of_setup
    if pgrep -x max7219fs-mqtt; then false; fi
    [[ ! -e $LOGIN_FILE ]]
    status_is offline
}
