//! Finds GPIO lines without touching them. A Raspberry Pi hands out the lines of its SPI bus while
//! that is on, and never gives them back, so none is requested until all are known to be free.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use gpiocdev::Chip;

/// How a GPIO line is named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    /// By the board's name for it, which outlives renumbered chips.
    Named(String),
    /// By its chip's node and its offset there.
    Numbered(PathBuf, u32),
}

impl Line {
    /// Its chip and its offset there, if it exists and nobody holds it.
    pub fn locate(&self) -> io::Result<(PathBuf, u32)> {
        let found = match self {
            Self::Named(name) => find(name),
            Self::Numbered(path, offset) => open(path).and_then(|chip| {
                Ok((path.clone(), chip.line_info(*offset).map_err(|_| missing())?))
            }),
        };
        match found.map_err(|error| self.error(error))? {
            (_, info) if info.used => {
                let holder = if info.consumer.is_empty() { "the kernel" } else { &info.consumer };
                Err(self.error(io::Error::new(
                    io::ErrorKind::ResourceBusy,
                    format!("it is held by {holder}"),
                )))
            }
            (path, info) => Ok((path, info.offset)),
        }
    }

    /// `error` about this line, with advice.
    pub(super) fn error(&self, error: io::Error) -> io::Error {
        let advice = match error.kind() {
            io::ErrorKind::PermissionDenied => {
                "Without sudo, this user needs access to /dev/gpiochip*, which on a Raspberry Pi the group gpio has."
            }
            _ => "`gpioinfo` lists the lines and who holds them.",
        };
        io::Error::new(error.kind(), format!("cannot use the GPIO line {self}: {error}. {advice}"))
    }
}

fn missing() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "there is no such line")
}

fn open(path: &Path) -> io::Result<Chip> {
    let named =
        |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
    // gpiocdev's own error does not tell a missing permission from other faults.
    File::open(path).map_err(named)?;
    Chip::from_path(path).map_err(|error| named(io::Error::other(error)))
}

/// The first line called `name`. If there is none, a chip that cannot be opened may have it.
fn find(name: &str) -> io::Result<(PathBuf, gpiocdev::line::Info)> {
    let mut error = missing();
    for path in gpiocdev::chip::chips().unwrap_or_default() {
        match open(&path).map(|chip| chip.find_line_info(name)) {
            Ok(Some(info)) => return Ok((path, info)),
            Ok(None) => {}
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
