#!/bin/sh
# Plays a video at its own speed, scaled to the matrix. Usage: video.sh FILE [MOUNTPOINT]
led=${2:-/run/max7219}
# Black lights an LED, so the video goes as its negative.
exec ffmpeg -nostdin -v error -re -i "$1" -s "$(cat "$led/size")" -vf negate \
    -f image2pipe -c:v pgm -pix_fmt gray -flush_packets 1 -y "$led/matrix.pbm"
