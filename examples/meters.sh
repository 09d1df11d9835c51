#!/bin/sh
# Two loops that know nothing of each other: the load, and the free memory in GiB.
cd "${1:-/run/max7219}/zones" || exit
trap 'kill $!; exit' INT TERM
while cut -d ' ' -f 1 /proc/loadavg >load/text; do sleep 1; done &
while awk '/MemAvailable/ { printf "%.1f\n", $2 / 2^20 }' /proc/meminfo >memory/text; do sleep 3; done
