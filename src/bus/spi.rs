//! The kernel's spidev.

use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::{fs, io};

use linux_embedded_hal::SpidevDevice;
use nix::unistd::{Gid, Group};
use rustix::fs::FlockOperation;
use spidev::{SpiModeFlags, Spidev, SpidevOptions, SpidevTransfer, spidevioctl};

use super::{Bus, explained};

const BUFFER_PARAMETER: &str = "/sys/module/spidev/parameters/bufsiz";
const DEFAULT_BUFFER: usize = 4096;

/// spidev counts each transfer as a whole number of DMA cache lines. arm64's are the longest,
/// and splitting for them everywhere means that what is tested on a PC is what runs on a Pi.
const TRANSFER_ALIGNMENT: usize = 128;

const TRY_THE_SIMULATOR: &str = "To try max7219fs without hardware, add --simulate.";

/// A chain on an SPI bus, with LOAD on chip select.
pub struct Spi {
    path: PathBuf,
    speed_hz: u32,
    batch: bool,
    /// The most bytes that the kernel takes in one message.
    buffer: usize,
    device: Option<SpidevDevice>,
}

impl Spi {
    /// Opens the device for this process alone. Without `batch`, each latch is a system call.
    pub fn open(path: &Path, speed_hz: u32, batch: bool) -> io::Result<Self> {
        let mut spi =
            Self { path: path.to_owned(), speed_hz, batch, buffer: DEFAULT_BUFFER, device: None };
        spi.reopen()?;
        Ok(spi)
    }
}

impl Bus for Spi {
    fn send(&mut self, latches: &[&[u8]]) -> io::Result<()> {
        let device = self.device.as_ref().ok_or(io::ErrorKind::NotConnected)?;
        let cost =
            latches.first().map_or(1, |latch| latch.len()).next_multiple_of(TRANSFER_ALIGNMENT);
        let per_message = if self.batch { (self.buffer / cost).max(1) } else { 1 };
        for message in latches.chunks(per_message) {
            let mut transfers: Vec<_> =
                message.iter().map(|latch| SpidevTransfer::write(latch)).collect();
            for (index, transfer) in transfers.iter_mut().enumerate() {
                // The device's own speed is shared with other openers, and 125 MHz on a Pi.
                transfer.speed_hz = self.speed_hz;
                transfer.bits_per_word = 8;
                // Between transfers this pulses chip select. On the last it would hold chip
                // select low instead, and lose the latch.
                transfer.cs_change = u8::from(index + 1 < message.len());
            }
            // embedded-hal's `transaction` never sets `cs_change`, so go below it.
            device.transfer_multiple(&mut transfers).map_err(|error| {
                let hint = match error.raw_os_error() {
                    Some(libc::EMSGSIZE) => "; add spidev.bufsiz=4096 to the kernel's command line",
                    _ => "",
                };
                explained(&error, format!("cannot write to {}: {error}{hint}", self.path.display()))
            })?;
        }
        Ok(())
    }

    fn reopen(&mut self) -> io::Result<()> {
        // Once its driver has been unbound, a descriptor stays dead. It also holds the lock.
        self.device = None;
        let mut device = SpidevDevice(
            Spidev::open(&self.path).map_err(|error| cannot_open(&self.path, &error))?,
        );
        let path = self.path.display();
        set_mode_0(&mut device).map_err(|error| {
            explained(
                &error,
                format!("{path} is not a usable spidev device: {error}. {TRY_THE_SIMULATOR}"),
            )
        })?;
        // spidev lets any number of programs in, and their frames would garble each other.
        rustix::fs::flock(device.inner(), FlockOperation::NonBlockingLockExclusive).map_err(|error| {
            let message = format!("{path} is in use by another max7219fs; stop that one first, or write to its files");
            explained(&error.into(), message)
        })?;
        let buffer =
            fs::read_to_string(BUFFER_PARAMETER).ok().and_then(|text| text.trim().parse().ok());
        (self.device, self.buffer) = (Some(device), buffer.unwrap_or(DEFAULT_BUFFER));
        Ok(())
    }

    /// The mode is shared by all who open the device.
    fn restore(&mut self) -> io::Result<()> {
        let device = self.device.as_mut().ok_or(io::ErrorKind::NotConnected)?;
        set_mode_0(device).map_err(|error| {
            explained(&error, format!("cannot write to {}: {error}", self.path.display()))
        })
    }
}

/// Sets the clock phase and bit order. The polarity of chip select is the board's business.
fn set_mode_0(device: &mut SpidevDevice) -> io::Result<()> {
    let mode =
        SpiModeFlags::from_bits_retain(spidevioctl::get_mode(device.inner().as_raw_fd())?.into());
    let wrong = SpiModeFlags::SPI_CPHA
        | SpiModeFlags::SPI_CPOL
        | SpiModeFlags::SPI_LSB_FIRST
        | SpiModeFlags::SPI_NO_CS;
    if mode.intersects(wrong) {
        device.configure(SpidevOptions::new().mode(mode - wrong))?;
    }
    Ok(())
}

fn cannot_open(path: &Path, error: &io::Error) -> io::Error {
    let enable = "On a Raspberry Pi, enable SPI with `sudo raspi-config nonint do_spi 0` \
                  (or dtparam=spi=on in /boot/firmware/config.txt) and reboot.";
    let group = owning_group(path).unwrap_or_else(|| "spi".to_owned());
    let join = format!(
        "To use it without sudo, join the group {group} with `sudo usermod -aG {group} $USER` and log in again."
    );
    let advice = match error.kind() {
        io::ErrorKind::PermissionDenied => join,
        _ => format!("{enable} {join} Another bus is chosen with --device."),
    };
    explained(
        error,
        format!("cannot open {}: {error}. {advice} {TRY_THE_SIMULATOR}", path.display()),
    )
}

/// The group of `path`, unless it is root's, which nobody should join.
fn owning_group(path: &Path) -> Option<String> {
    let gid = rustix::fs::stat(path).ok().map(|stat| stat.st_gid).filter(|&gid| gid != 0)?;
    Some(Group::from_gid(Gid::from_raw(gid)).ok()??.name)
}
