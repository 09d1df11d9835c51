#!/bin/sh
# Lights each bit of digit 0 in turn, from bit 7 down: the order that --segments lists.
cd "${1:-/run/max7219}" || exit
echo >text
for bit in 7 6 5 4 3 2 1 0; do
    echo $((1 << bit)) >digit0
    sleep 0.4
done
