#!/bin/sh
# Shows each message of an MQTT topic once, in front of whatever else is on the display.
exec mosquitto_sub -h "${MQTT_HOST:-127.0.0.1}" -p "${MQTT_PORT:-1883}" -t display/alerts \
    >"${1:-/run/max7219}/queue"
