//! The options that choose and set up the bus.

use std::path::{Path, PathBuf};

use super::sources::section::{ConfigError, Section};
use crate::bus::Line;
use crate::refusal::Refusal;
use crate::syntax::value;

/// The chip's fastest clock.
const MAX_SPEED_HZ: f64 = 10e6;
/// Slower than this, one frame of a short chain takes seconds; `--speed 8` has lost its `M`.
const MIN_SPEED_HZ: f64 = 1e3;

/// Where the latches go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Backend {
    /// The kernel's spidev.
    Spi {
        /// Its node.
        device: PathBuf,
        /// The clock.
        speed_hz: u32,
        /// Whether several latches share a system call.
        batch: bool,
    },
    /// Three GPIO lines.
    Gpio {
        /// DIN, CLK and LOAD.
        lines: [Line; 3],
        /// The fastest that the clock may go.
        speed_hz: u32,
    },
    /// The simulated chain.
    Simulator,
}

impl Backend {
    /// The option that names this bus, with its value; `None` for the simulator.
    pub(super) fn option(&self) -> Option<(&'static str, String)> {
        match self {
            Self::Spi { device, .. } => Some(("device", device.display().to_string())),
            Self::Gpio { lines: [din, clock, load], .. } => {
                Some(("gpio", format!("{din},{clock},{load}")))
            }
            Self::Simulator => None,
        }
    }

    /// The keys and values that give this bus, as TOML.
    pub fn describe(&self) -> Vec<(&'static str, String)> {
        let mut keys = Vec::from_iter(
            self.option().map(|(key, place)| (key, toml::Value::from(place).to_string())),
        );
        if let Self::Spi { speed_hz, .. } | Self::Gpio { speed_hz, .. } = self {
            keys.push(("speed", speed_hz.to_string()));
        }
        if let Self::Spi { batch: false, .. } = self {
            keys.push(("no-batch", true.to_string()));
        }
        keys
    }

    /// The lines of `status` that describe it.
    pub fn facts(&self) -> String {
        let place = self.option().map_or(String::new(), |(key, value)| format!("{key}={value}\n"));
        match self {
            Self::Spi { speed_hz, .. } => format!("backend=spi\n{place}speed_hz={speed_hz}\n"),
            Self::Gpio { speed_hz, .. } => format!("backend=gpio\n{place}speed_hz={speed_hz}\n"),
            Self::Simulator => "backend=simulator\n".to_owned(),
        }
    }
}

/// `options` are the file's and the `flags` together.
pub(super) fn parse(options: &Section, flags: &Section) -> Result<Backend, ConfigError> {
    let (speed_hz, batch) = (options.required("speed", speed)?, !options.switch("no-batch")?);
    // A flag that names a bus beats the file's choice of another.
    let chooser = if ["simulate", "gpio", "device"].iter().any(|key| flags.has(key)) {
        flags
    } else {
        options
    };
    match chooser.optional("gpio", lines)? {
        _ if chooser.switch("simulate")? => Ok(Backend::Simulator),
        Some(_) if chooser.has("device") => {
            Err(chooser.error("gpio", "it cannot go with device; choose one"))
        }
        Some(lines) => Ok(Backend::Gpio { lines, speed_hz }),
        None => Ok(Backend::Spi {
            device: options.path("device")?.unwrap_or_default(),
            speed_hz,
            batch,
        }),
    }
}

fn speed(text: &str) -> Result<u32, Refusal> {
    let lower = text.to_ascii_lowercase();
    let number = lower.strip_suffix("hz").unwrap_or(&lower);
    let scaled = [('k', 1e3), ('m', 1e6)]
        .into_iter()
        .find_map(|(suffix, scale)| Some((number.strip_suffix(suffix)?, scale)));
    let (number, scale) = scaled.unwrap_or((number, 1.0));
    let hertz = number
        .trim()
        .parse::<f64>()
        .ok()
        .map(|number| number * scale)
        .filter(|hertz| (MIN_SPEED_HZ..=MAX_SPEED_HZ).contains(hertz));
    hertz
        .map(|hertz| (hertz + 0.5) as u32)
        .ok_or_else(|| value::refuse(text, "1k to 10M; the chip takes at most 10 MHz"))
}

fn lines(text: &str) -> Result<[Line; 3], Refusal> {
    let line = |name: &str| match name.rsplit_once(':') {
        Some((chip, offset)) if chip.contains("gpiochip") => {
            Some(Line::Numbered(Path::new("/dev").join(chip), offset.parse().ok()?))
        }
        // A bare number could be a header pin as well as an offset.
        _ => name.contains(|c: char| !c.is_ascii_digit()).then(|| Line::Named(name.to_owned())),
    };
    let lines: Option<Vec<Line>> = text.split(',').map(str::trim).map(line).collect();
    let lines = lines
        .and_then(|lines| <[Line; 3]>::try_from(lines).ok())
        .filter(|[a, b, c]| a != b && b != c && a != c);
    lines.ok_or_else(|| {
        value::refuse(
            text,
            "three different lines for DIN, CLK and LOAD, each like GPIO10 or gpiochip0:10",
        )
    })
}
