#!/bin/sh
# Two loops that know nothing of each other: the load, and the free memory in GiB.
cd "${1:-/run/max7219}/zones" || exit
trap 'kill $!; exit' INT TERM
while cut -d ' ' -f 1 /proc/loadavg >load/number; do sleep 1; done &
while awk '/MemAvailable/ { print $2 / 2^20 }' /proc/meminfo >memory/number; do sleep 3; done
