//! The kernel's spidev.

use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::{fs, io};

use linux_embedded_hal::SpidevDevice;
use nix::unistd::{Gid, Group};
use rustix::fs::{FlockOperation, flock};
use smallvec::SmallVec;
use spidev::{SpiModeFlags, Spidev, SpidevOptions, SpidevTransfer, spidevioctl};

use super::spi_nodes::{self, ENABLE_SPI};
use super::{Bus, explained};
use crate::chip::plan::MOST_LATCHES;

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

    /// How many latches of this length go into one system call.
    fn latches_per_message(&self, latch_bytes: usize) -> usize {
        if !self.batch {
            return 1;
        }
        let counted_bytes = latch_bytes.next_multiple_of(TRANSFER_ALIGNMENT);
        (self.buffer / counted_bytes).max(1)
    }

    /// A transfer for each latch of one message.
    fn transfers<'a>(
        &self,
        latches: &[&'a [u8]],
    ) -> SmallVec<[SpidevTransfer<'a, 'a>; MOST_LATCHES]> {
        let mut transfers = SmallVec::new();
        for (index, latch) in latches.iter().enumerate() {
            let mut transfer = SpidevTransfer::write(latch);
            // Each transfer names its speed. The device's default can be changed by other programs,
            // and is 125 MHz on a Pi.
            transfer.speed_hz = self.speed_hz;
            transfer.bits_per_word = 8;
            // Between transfers this pulses chip select. On the last it would hold chip select low
            // instead, and lose the latch.
            let is_last = index + 1 == latches.len();
            transfer.cs_change = u8::from(!is_last);
            transfers.push(transfer);
        }
        transfers
    }

    fn cannot_write(&self, error: &io::Error) -> io::Error {
        let is_too_long = error.raw_os_error() == Some(libc::EMSGSIZE);
        let hint =
            if is_too_long { "; add spidev.bufsiz=4096 to the kernel's command line" } else { "" };
        explained(error, format!("cannot write to {}: {error}{hint}", self.path.display()))
    }
}

impl Bus for Spi {
    fn send(&mut self, latches: &[&[u8]]) -> io::Result<()> {
        let device = self.device.as_ref().ok_or(io::ErrorKind::NotConnected)?;
        let Some(first) = latches.first() else { return Ok(()) };
        for message in latches.chunks(self.latches_per_message(first.len())) {
            let mut transfers = self.transfers(message);
            // embedded-hal's `transaction` never sets `cs_change`, so this calls spidev directly.
            device.transfer_multiple(&mut transfers).map_err(|error| self.cannot_write(&error))?;
        }
        Ok(())
    }

    fn reopen(&mut self) -> io::Result<()> {
        // The old descriptor is closed first. It holds the lock, and it stays dead once its driver
        // has been unbound.
        self.device = None;
        spi_nodes::refuse_boot_eeprom(&self.path)?;
        let spidev = Spidev::open(&self.path).map_err(|error| cannot_open(&self.path, &error))?;
        let mut device = SpidevDevice(spidev);
        let path = self.path.display();
        if let Err(error) = set_mode_0(&mut device) {
            let message =
                format!("{path} is not a usable spidev device: {error}. {TRY_THE_SIMULATOR}");
            return Err(explained(&error, message));
        }
        // spidev lets any number of programs in, and their frames would garble each other.
        if let Err(error) = flock(device.inner(), FlockOperation::NonBlockingLockExclusive) {
            let message = format!(
                "{path} is in use by another max7219fs; stop that one first, or write to its files"
            );
            return Err(explained(&error.into(), message));
        }
        self.device = Some(device);
        self.buffer = kernel_buffer().unwrap_or(DEFAULT_BUFFER);
        Ok(())
    }

    /// Sets mode 0 again. All who open the device share its mode, and one may have changed it.
    fn restore(&mut self) -> io::Result<()> {
        let device = self.device.as_mut().ok_or(io::ErrorKind::NotConnected)?;
        set_mode_0(device).map_err(|error| {
            explained(&error, format!("cannot write to {}: {error}", self.path.display()))
        })
    }
}

/// The most bytes that spidev takes in one message, if it says.
fn kernel_buffer() -> Option<usize> {
    let text = fs::read_to_string(BUFFER_PARAMETER).ok()?;
    text.trim().parse().ok()
}

/// Sets the clock phase and bit order. The polarity of chip select is the board's business.
fn set_mode_0(device: &mut SpidevDevice) -> io::Result<()> {
    let bits = spidevioctl::get_mode(device.inner().as_raw_fd())?;
    let mode = SpiModeFlags::from_bits_retain(bits.into());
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
    let group = owning_group(path).unwrap_or_else(|| "spi".to_owned());
    let join = format!(
        "To use it without sudo, join the group {group} with `sudo usermod -aG {group} $USER` and log in again."
    );
    let advice = if error.kind() == io::ErrorKind::PermissionDenied {
        join
    } else if let Some(others) = other_nodes(path, error) {
        format!(
            "This machine has {others}. If the display is on one of those, name it with --device \
             or in the configuration file. If not, enable its bus."
        )
    } else {
        format!("{ENABLE_SPI} {join} Another bus is chosen with --device.")
    };
    explained(
        error,
        format!("cannot open {}: {error}. {advice} {TRY_THE_SIMULATOR}", path.display()),
    )
}

/// A list of the nodes that exist, if there are any and `error` says that `path` does not.
fn other_nodes(path: &Path, error: &io::Error) -> Option<String> {
    if error.kind() != io::ErrorKind::NotFound {
        return None;
    }
    let nodes = spi_nodes::beside(path);
    let names: Vec<_> = nodes.iter().map(|node| node.to_string_lossy()).collect();
    if names.is_empty() { None } else { Some(names.join(", ")) }
}

/// The group of `path`, unless it is root's, which nobody should join.
fn owning_group(path: &Path) -> Option<String> {
    let gid = rustix::fs::stat(path).ok()?.st_gid;
    if gid == 0 {
        return None;
    }
    let Ok(Some(group)) = Group::from_gid(Gid::from_raw(gid)) else { return None };
    Some(group.name)
}
