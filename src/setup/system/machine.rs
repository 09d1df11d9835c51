//! Facts about the machine that setup shows or takes as defaults.

use std::fs;

use crate::clock::Locale;

/// Whether the root is an overlay, as raspi-config makes to spare the SD card. What is written to
/// such a root is in memory.
pub fn root_is_an_overlay() -> bool {
    let command_line = fs::read_to_string("/proc/cmdline").unwrap_or_default();
    command_line.split_whitespace().any(|argument| {
        // The second is from Raspberry Pi OS 11, and outlasts an upgrade.
        argument.starts_with("overlayroot=tmpfs") || argument == "boot=overlay"
    })
}

/// The name of the system's time zone, if /etc/localtime is a link that tells it.
pub fn zone_name() -> Option<String> {
    let target = fs::read_link("/etc/localtime").ok()?;
    let (_, name) = target.to_str()?.split_once("zoneinfo/")?;
    Some(name.to_owned())
}

/// The system's locale for dates. The environment may have that of another machine, through ssh.
pub fn locale() -> Option<Locale> {
    let text = fs::read_to_string("/etc/default/locale").ok()?;
    for variable in ["LC_ALL=", "LC_TIME=", "LANG="] {
        if let Some(value) = text.lines().find_map(|line| line.strip_prefix(variable)) {
            return Locale::parse(value.trim().trim_matches(['"', '\''])).ok();
        }
    }
    None
}
