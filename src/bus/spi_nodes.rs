//! Which spidev nodes there are, and which one must be left alone.

use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The controller of the boot EEPROM in a Raspberry Pi 5, 500 and Compute Module 5, which the kernel
/// names by its address. The node's name would not do: other boards have a free `spidev10.0`.
/// systemd/70-max7219fs.rules has this name too.
const BOOT_EEPROM_CONTROLLER: &str = "107d004000.spi";

pub(super) const ENABLE_SPI: &str = "On a Raspberry Pi, enable SPI with \
    `sudo raspi-config nonint do_spi 0` (or dtparam=spi=on in /boot/firmware/config.txt) and reboot.";

pub fn refuse_boot_eeprom(node: &Path) -> io::Result<()> {
    if is_boot_eeprom(node) {
        return Err(io::Error::other(format!(
            "{} is the boot EEPROM of this Raspberry Pi, and writing to it could damage that. \
             The header's bus is /dev/spidev0.0. {ENABLE_SPI}",
            node.display()
        )));
    }
    Ok(())
}

/// Whether `node` leads to a boot EEPROM. That would take some register numbers for commands to write.
fn is_boot_eeprom(node: &Path) -> bool {
    let Ok(metadata) = fs::metadata(node) else { return false };
    if !metadata.file_type().is_char_device() {
        return false;
    }
    let major = rustix::fs::major(metadata.rdev());
    let minor = rustix::fs::minor(metadata.rdev());
    let Ok(device) = fs::read_link(format!("/sys/dev/char/{major}:{minor}")) else { return false };
    device.iter().any(|parent| parent == BOOT_EEPROM_CONTROLLER)
}

/// The nodes in the directory of `missing` that a display could be on, in order.
pub fn beside(missing: &Path) -> Vec<PathBuf> {
    let Some(directory) = missing.parent() else { return Vec::new() };
    let Ok(entries) = fs::read_dir(directory) else { return Vec::new() };
    let mut nodes = Vec::new();
    for entry in entries.flatten() {
        let is_spidev = entry.file_name().as_encoded_bytes().starts_with(b"spidev");
        let node = entry.path();
        if is_spidev && node.exists() && !is_boot_eeprom(&node) {
            nodes.push(node);
        }
    }
    nodes.sort();
    nodes
}
