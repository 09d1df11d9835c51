#!/bin/sh
# The processor's temperature as a page, which vanishes if this script dies.
page=${1:-/run/max7219}/pages/cpu
sensor=${2:-/sys/class/thermal/thermal_zone0/temp}
mkdir -p "$page" && echo 10000 >"$page/timeout_ms" && echo 1 >"$page/decimals" || exit
trap 'rmdir "$page"; exit' INT TERM
# The kernel gives thousandths of a degree.
while read -r thousandths <"$sensor" && echo "${thousandths}e-3°C" >"$page/number"; do
    sleep 2
done
