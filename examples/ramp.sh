#!/bin/sh
# Fades from dim to bright and back.
cd "${1:-/run/max7219}" || exit
before=$(cat intensity)
trap 'echo "$before" >intensity' EXIT
trap exit INT TERM
for level in $(seq 0 15) $(seq 14 -1 0); do
    echo "$level" >intensity
    sleep 0.05
done
