# shellcheck shell=bash
# max7219fs-web.service, reached over the guest's loopback.

TOKEN_FILE=/var/lib/max7219fs-web/token

# request METHOD PATH [FILE] prints the whole reply. The body of the request is that file.
# $HOST and $TOKEN, if they are set, replace 127.0.0.1 and the service's token.
request() (
    local body=${3:-/dev/null}
    exec 9<>"/dev/tcp/${HOST:-127.0.0.1}/7219" || return
    printf '%s\r\n' "$1 $2 HTTP/1.0" "Authorization: Bearer ${TOKEN:-$(<"$TOKEN_FILE")}" \
        "Content-Length: $(wc -c <"$body")" '' >&9
    cat "$body" >&9
    exec cat <&9
)

# answers STATUS METHOD PATH [FILE]
answers() {
    same "$(request "${@:2}" | awk 'NR == 1 { print $2 }')" "$1"
}

# put PATH TEXT
put() {
    echo "$2" >/tmp/body
    answers 204 PUT "/files/$1" /tmp/body
}

# The text is cleared first, so that only this write can have put 42 on the chips.
a_put_reaches_the_chips() {
    put text ''
    forget_wire
    put text 42
    eventually chips_hold "$FORTY_TWO"
}

web_is_up() {
    eventually answers 200 GET /
}

# Writes the events to /tmp/events, until the subshell that calls this ends.
start_watcher() {
    exec 8<>/dev/tcp/127.0.0.1/7219
    printf '%s\r\n' 'GET /events HTTP/1.0' "Authorization: Bearer $(<"$TOKEN_FILE")" '' >&8
    cat <&8 >/tmp/events &
    # shellcheck disable=SC2064 # The process has to be named now.
    trap "kill $!" EXIT
}

last_event_is() {
    same "$(grep '^event:' /tmp/events | tail -n 1)" "event: $1"
}

# A new value of `intensity` shows that the watcher's frames are fresh.
watcher_sees_intensity() {
    put intensity "$1"
    eventually last_frame_has "\"intensity\":$1,"
}

last_frame_has() {
    [[ $(grep '^data:' /tmp/events | tail -n 1) == *"$1"* ]]
}

the_web_service_is_off_after_an_install() {
    same "$(unit_state max7219fs-web)" 'disabled inactive'
    [[ ! -e $TOKEN_FILE ]]
    if (: <>/dev/tcp/127.0.0.1/7219) 2>/dev/null; then false; fi
}

the_web_service_serves_when_enabled() {
    systemctl enable --quiet --now max7219fs-web
    web_is_up
    a_put_reaches_the_chips
    same "$(request GET /files/text | tail -n 1)" 42
    HOST=::1 answers 200 GET /files/text
    # A server that listened on 127.0.0.1 alone would refuse this address.
    HOST=127.0.0.2 answers 200 GET /files/text
    TOKEN=not-the-token-of-this-machine answers 401 GET /files/text
}

the_web_service_has_a_user_of_its_own_and_no_privileges() {
    is_unprivileged max7219fs-web
}

only_root_gets_the_link_and_no_log_has_the_token() {
    local command="max7219fs-web --link --token-file $TOKEN_FILE"
    same "$(stat -c '%U %a' "$TOKEN_FILE")" 'max7219fs-web 600'
    same "$($command 2>/dev/null | tail -n 1)" "http://127.0.0.1:7219/#$(<"$TOKEN_FILE")"
    refused as member "$command"
    journalctl --sync
    journalctl -u max7219fs-web -o cat >/tmp/journal
    grep -q '^ready' /tmp/journal
    if grep -qFf "$TOKEN_FILE" /tmp/journal; then false; fi
}

a_large_upload_passes_the_web_services_filters() {
    local picture=/tmp/stripe.pgm quarter=$((1024 * 64))
    trap configure EXIT
    configure 'kind = "matrix"' 'chips = 4'
    # A white stripe, which fills the display once its black margins are cut off. A body this large
    # is not kept in the server's heap.
    {
        echo 'P5 1024 256 255'
        head -c "$quarter" /dev/zero
        head -c "$quarter" /dev/zero | tr '\0' '\377'
        head -c $((2 * quarter)) /dev/zero
    } >"$picture"
    answers 204 PUT /files/image "$picture"
    same "$(grep -oE '[01]{32}' "$LED/leds" | tr -s 01 | xargs)" '1 1 1 1 1 1 1 1'
}

writes_and_a_watcher_go_on_across_the_daemons_restart_stop_and_start() {
    local web
    web=$(main_pid max7219fs-web)
    start_watcher
    eventually last_event_is leds

    systemctl restart max7219fs
    a_put_reaches_the_chips
    watcher_sees_intensity 7
    UNIT=max7219fs kill_daemon
    watcher_sees_intensity 8

    systemctl stop max7219fs
    eventually last_event_is away
    answers 503 PUT /files/text /tmp/body
    same "$(mounts)$(ls -A "$LED")" ''
    # The service has a mount namespace, which must not hold on to the old mount.
    if grep -q ' max7219fs ' "/proc/$web/mountinfo"; then false; fi

    systemctl start max7219fs
    eventually last_event_is leds
    watcher_sees_intensity 4
    a_put_reaches_the_chips
    same "$(main_pid max7219fs-web)" "$web"
}

the_web_service_may_start_before_the_daemon() {
    systemctl stop max7219fs max7219fs-web
    systemctl start max7219fs-web
    web_is_up
    answers 503 GET /files/text
    systemctl start max7219fs
    a_put_reaches_the_chips
}

# In a restart the mount is there, and nobody answers for it. Whatever touches it has to wait.
the_web_service_starts_while_the_mount_does_not_answer() {
    local daemon
    systemctl stop max7219fs-web
    daemon=$(main_pid)
    kill -STOP "$daemon"
    # The kernel remembers what it knows of the mount's root for a second.
    sleep 1
    systemctl start max7219fs-web
    web_is_up
    # Had the start waited for the mount, the watchdog would have replaced the daemon by now.
    same "$(main_pid)" "$daemon"
    kill -CONT "$daemon"
    a_put_reaches_the_chips
}

the_token_outlasts_a_crash_and_an_upgrade_restarts_the_web_service() {
    local token
    token=$(<"$TOKEN_FILE")
    restarts_after_a_crash_and_an_upgrade max7219fs-web
    web_is_up
    TOKEN=$token a_put_reaches_the_chips
}

a_bad_token_fails_the_start_once_and_a_missing_one_is_made() {
    local old
    old=$(<"$TOKEN_FILE")
    echo short >"$TOKEN_FILE"
    systemctl restart max7219fs-web || true
    eventually systemctl is-failed --quiet max7219fs-web
    same "$(systemctl show --value -p ExecMainStatus max7219fs-web)" 2
    rm "$TOKEN_FILE"
    systemctl restart max7219fs-web
    web_is_up
    answers 200 GET /files/text
    TOKEN=$old answers 401 GET /files/text
}

a_removal_stops_the_web_service_and_a_purge_removes_its_token() {
    dpkg -r max7219fs >/dev/null
    if pgrep -x max7219fs-web; then false; fi
    [[ -s $TOKEN_FILE ]]
    dpkg -P max7219fs >/dev/null 2>&1
    [[ ! -e ${TOKEN_FILE%/*} ]]
    same "$(find /etc/systemd/system -name '*max7219fs*')" ''
    dpkg -i /root/first.deb >/dev/null 2>&1
    the_web_service_is_off_after_an_install
}

the_web_service_serves_on_a_kernel_without_ipv6() {
    [[ ! -e /proc/net/if_inet6 ]]
    systemctl start max7219fs-web
    web_is_up
    HOST=127.0.0.2 answers 200 GET /
}
