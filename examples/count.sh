#!/bin/sh
# Counts on the two right digits, with the chip's own Code B decoder.
cd "${1:-/run/max7219}" || exit
# Text switches the decoder off again.
trap 'echo >text' EXIT
trap exit INT TERM
echo >text
echo 0b11 >decode
for number in $(seq 0 99); do
    echo $((number / 10)) >digit1
    echo $((number % 10)) >digit0
    sleep 0.1
done
