//! The options that choose and set up the bus.

use std::path::{Path, PathBuf};

use super::KeyValue;
use super::sources::section::{ConfigError, Section};
use crate::bus::Line;
use crate::refusal::Refusal;
use crate::syntax::value;

/// The chip's fastest clock.
const MAX_SPEED_HZ: f64 = 10e6;
/// Below this, one frame of a short chain takes seconds. Whoever asks for less has probably left
/// out the unit, as in `--speed 8` for `8M`.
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
    /// The keys and values that give this bus.
    pub fn describe(&self) -> Vec<KeyValue> {
        match self {
            Self::Spi { device, speed_hz, batch } => {
                let path = toml::Value::from(device.display().to_string());
                let mut keys =
                    vec![KeyValue::new("device", path), KeyValue::new("speed", speed_hz)];
                if !batch {
                    keys.push(KeyValue::new("no-batch", true));
                }
                keys
            }
            Self::Gpio { lines, speed_hz } => {
                let lines = toml::Value::from(listed(lines));
                vec![KeyValue::new("gpio", lines), KeyValue::new("speed", speed_hz)]
            }
            Self::Simulator => Vec::new(),
        }
    }

    /// The lines of `status` that describe it.
    pub fn facts(&self) -> String {
        match self {
            Self::Spi { device, speed_hz, .. } => {
                format!("backend=spi\ndevice={}\nspeed_hz={speed_hz}\n", device.display())
            }
            Self::Gpio { lines, speed_hz } => {
                format!("backend=gpio\ngpio={}\nspeed_hz={speed_hz}\n", listed(lines))
            }
            Self::Simulator => "backend=simulator\n".to_owned(),
        }
    }

    /// What `--check` says of it.
    pub fn in_words(&self) -> String {
        match self {
            Self::Spi { device, speed_hz, .. } => format!("{} at {speed_hz} Hz", device.display()),
            Self::Gpio { lines, speed_hz } => {
                format!("the lines {} at up to {speed_hz} Hz", listed(lines))
            }
            Self::Simulator => "the simulator".to_owned(),
        }
    }

    /// Its clock; `None` for the simulator.
    pub(super) fn speed_hz(&self) -> Option<u32> {
        match self {
            Self::Spi { speed_hz, .. } | Self::Gpio { speed_hz, .. } => Some(*speed_hz),
            Self::Simulator => None,
        }
    }
}

/// The lines as `--gpio` takes them.
fn listed([din, clock, load]: &[Line; 3]) -> String {
    format!("{din},{clock},{load}")
}

/// `options` are those of the file and the `flags` together.
pub(super) fn parse(options: &Section, flags: &Section) -> Result<Backend, ConfigError> {
    let speed_hz = options.required("speed", parse_speed)?;
    let batch = !options.switch("no-batch")?;
    // If a flag names a bus, the file's choice of another is ignored.
    let flags_name_a_bus = ["simulate", "gpio", "device"].iter().any(|key| flags.has(key));
    let choice = if flags_name_a_bus { flags } else { options };

    let gpio = choice.optional("gpio", parse_lines)?;
    if choice.switch("simulate")? {
        return Ok(Backend::Simulator);
    }
    if let Some(lines) = gpio {
        if choice.has("device") {
            return Err(choice.error("gpio", "it cannot go with device; choose one"));
        }
        return Ok(Backend::Gpio { lines, speed_hz });
    }
    let device = options.path("device")?.unwrap_or_default();
    Ok(Backend::Spi { device, speed_hz, batch })
}

/// The hertz of a speed such as `500000`, `500k` or `1.5 MHz`.
fn parse_speed(text: &str) -> Result<u32, Refusal> {
    let refusal = || value::refuse(text, "1k to 10M; the chip takes at most 10 MHz");
    let lower = text.to_ascii_lowercase();
    let mut number = lower.strip_suffix("hz").unwrap_or(&lower);
    let mut unit_hz = 1.0;
    if let Some(thousands) = number.strip_suffix('k') {
        number = thousands;
        unit_hz = 1e3;
    } else if let Some(millions) = number.strip_suffix('m') {
        number = millions;
        unit_hz = 1e6;
    }

    let Ok(number) = number.trim().parse::<f64>() else { return Err(refusal()) };
    let hertz = number * unit_hz;
    if !(MIN_SPEED_HZ..=MAX_SPEED_HZ).contains(&hertz) {
        return Err(refusal());
    }
    // Adding a half rounds to the nearest.
    Ok((hertz + 0.5) as u32)
}

fn parse_lines(text: &str) -> Result<[Line; 3], Refusal> {
    let refusal = || {
        value::refuse(
            text,
            "three different lines for DIN, CLK and LOAD, each like GPIO10 or gpiochip0:10",
        )
    };
    let mut lines = Vec::new();
    for name in text.split(',') {
        lines.push(parse_line(name.trim()).ok_or_else(refusal)?);
    }
    let Ok([din, clock, load]) = <[Line; 3]>::try_from(lines) else { return Err(refusal()) };
    if din == clock || clock == load || din == load {
        return Err(refusal());
    }
    Ok([din, clock, load])
}

/// A line such as `GPIO10` or `gpiochip0:10`.
fn parse_line(name: &str) -> Option<Line> {
    if let Some((chip, offset)) = name.rsplit_once(':') {
        if chip.contains("gpiochip") {
            return Some(Line::Numbered(Path::new("/dev").join(chip), offset.parse().ok()?));
        }
    }
    // A bare number is refused, since it could mean a pin of the header as well as an offset.
    if name.chars().all(|c| c.is_ascii_digit()) {
        return None;
    }
    Some(Line::Named(name.to_owned()))
}
