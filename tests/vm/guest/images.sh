# shellcheck shell=bash
# Images, which a child of the daemon decodes within the unit's filters and limits.

# What square.png has in it.
SQUARE='................................
................................
....####........................
....####........................
....####........................
....####........................
................................
................................'

a_png_shows_under_the_units_filters() {
    configure 'kind = "matrix"' 'chips = 4'
    as member "cat > $LED/image" </root/square.png
    same "$(cat "$LED/image")" 'png 32x8 1 frame'
    same "$(cat "$LED/preview")" "$SQUARE"
}

a_photo_too_large_for_the_units_memory_costs_only_itself() {
    local before
    configure 'kind = "matrix"' 'chips = 4'
    systemctl set-property --runtime max7219fs MemoryMax=48M
    trap 'systemctl set-property --runtime max7219fs MemoryMax=infinity' EXIT
    same "$(cat /sys/fs/cgroup/system.slice/max7219fs.service/memory.max)" $((48 << 20))
    before=$(main_pid)
    cat /root/square.png >"$LED/image"
    same "$(cat /root/photo.jpg 2>&1 >"$LED/image" || true)" 'cat: write error: Cannot allocate memory'
    grep -q 'not enough memory' "$LED/error"
    same "$(cat "$LED/preview")" "$SQUARE"
    # The next picture shows, and systemd has let the daemon be.
    echo >"$LED/text"
    cat /root/square.png >"$LED/image"
    same "$(cat "$LED/preview")" "$SQUARE"
    same "$(systemctl is-active max7219fs) $(main_pid)" "active $before"
}
