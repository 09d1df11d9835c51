#!/bin/sh
# A clock. `small` lets the seconds fit four matrix blocks; digits ignore it.
cd "${1:-/run/max7219}" || exit
echo small >font
while date +%T >text; do
    # Until the next full second, so that none is skipped.
    sleep "$(date +%N | awk '{ printf "%.3f", 1.001 - $1 / 1e9 }')"
done
