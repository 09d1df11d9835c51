#!/bin/sh
# The processor's temperature, which the kernel gives in thousandths of a degree.
sensor=${2:-/sys/class/thermal/thermal_zone0/temp}
while awk '{ printf "%.1f°C\n", $1 / 1000 }' "$sensor" >"${1:-/run/max7219}/text"; do
    sleep 2
done
