#!/bin/sh
# How full the root filesystem is, as a bar.
while df --output=pcent / | tail -n 1 >"${1:-/run/max7219}/bar"; do
    sleep 10
done
