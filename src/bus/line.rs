//! Finds GPIO lines without touching them. A Raspberry Pi hands out the lines of its SPI bus while
//! that is on, and never gives them back, so none is requested until all are known to be free.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use gpiocdev::Chip;
use gpiocdev::line::Info;

use super::explained;

/// How a GPIO line is named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    /// By the board's name for it, which outlives renumbered chips.
    Named(String),
    /// By its chip's node and its offset there.
    Numbered(PathBuf, u32),
}

/// Where a GPIO line is.
pub struct Location {
    /// The node of its chip, such as `/dev/gpiochip0`.
    pub chip: PathBuf,
    /// Its number on that chip.
    pub offset: u32,
}

/// What the kernel says of a line.
struct Description {
    chip: PathBuf,
    info: Info,
}

impl Line {
    /// Where it is, if it exists and nobody holds it.
    pub fn locate(&self) -> io::Result<Location> {
        let description = match self {
            Self::Named(name) => describe_named(name),
            Self::Numbered(chip, offset) => describe_numbered(chip, *offset),
        };
        let Description { chip, info } = description.map_err(|error| self.error(error))?;
        if info.used {
            let holder = if info.consumer.is_empty() { "the kernel" } else { &info.consumer };
            let busy =
                io::Error::new(io::ErrorKind::ResourceBusy, format!("it is held by {holder}"));
            return Err(self.error(busy));
        }
        Ok(Location { chip, offset: info.offset })
    }

    /// `error` about this line, with advice.
    pub(super) fn error(&self, error: io::Error) -> io::Error {
        let advice = if error.kind() == io::ErrorKind::PermissionDenied {
            "Without sudo, this user needs access to /dev/gpiochip*, which on a Raspberry Pi the group gpio has."
        } else {
            "`gpioinfo` lists the lines and who holds them."
        };
        explained(&error, format!("cannot use the GPIO line {self}: {error}. {advice}"))
    }
}

fn missing() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "there is no such line")
}

fn open(path: &Path) -> io::Result<Chip> {
    let named = |error: io::Error| explained(&error, format!("{}: {error}", path.display()));
    // gpiocdev's own error does not tell a missing permission from other faults.
    File::open(path).map_err(named)?;
    Chip::from_path(path).map_err(|error| named(io::Error::other(error)))
}

/// The line at `offset` on the chip at `path`.
fn describe_numbered(path: &Path, offset: u32) -> io::Result<Description> {
    let info = open(path)?.line_info(offset).map_err(|_| missing())?;
    Ok(Description { chip: path.to_owned(), info })
}

/// The first line called `name`. If none is found and some chip cannot be opened, that chip's error
/// is given, since it may have the line.
fn describe_named(name: &str) -> io::Result<Description> {
    let mut error = missing();
    for path in gpiocdev::chip::chips().unwrap_or_default() {
        match open(&path) {
            Ok(chip) => {
                if let Some(info) = chip.find_line_info(name) {
                    return Ok(Description { chip: path, info });
                }
            }
            Err(unreadable) => error = unreadable,
        }
    }
    Err(error)
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) => f.write_str(name),
            Self::Numbered(chip, offset) => write!(f, "{}:{offset}", chip.display()),
        }
    }
}
