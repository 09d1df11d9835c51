//! Flags and the configuration file, checked once into types.

mod file;
mod layout;
mod options;
mod panel;
mod report;
mod section;

use std::path::PathBuf;

use clap::ArgMatches;
pub use options::command;
pub use panel::describe;

use self::options::MOUNTPOINT;
use self::section::{ConfigError, Section, within};
use crate::display::{Layout, medium};
use crate::input::lines::MAX_LINE;
use crate::input::{text, value};
use crate::refusal::Refusal;
use crate::render::Medium;

/// The chip's fastest clock.
const MAX_SPEED_HZ: f64 = 10e6;
/// Slower than this, one frame of a short chain takes seconds; `--speed 8` has lost its `M`.
const MIN_SPEED_HZ: f64 = 1e3;

const MAX_REFRESH_MS: usize = 86_400_000;

/// What the command line asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// Mount, and serve the files.
    Serve,
    /// Print the layout.
    Check,
    /// Find out how the display is built. What the flags have said of it is not asked.
    Identify {
        /// Whether `--kind` was given.
        knows_kind: bool,
        /// Whether `--chips` was given.
        knows_chips: bool,
    },
}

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
    /// The simulated chain.
    Simulator,
}

/// What becomes of the LEDs when the daemon ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnExit {
    /// They go dark.
    Blank,
    /// They stay as they are.
    Keep,
}

/// All options, checked.
#[derive(Clone, Debug)]
pub struct Config {
    /// What to do.
    pub task: Task,
    /// Where the files appear.
    pub mountpoint: PathBuf,
    /// Where the latches go.
    pub backend: Backend,
    /// Where they are also written down.
    pub trace: Option<PathBuf>,
    /// The panels and zones.
    pub layout: Layout,
    /// Brightness at start.
    pub intensity: u8,
    /// The first panel's message at start.
    pub text: Option<String>,
    /// How often every register is sent again; 0 is never.
    pub refresh_ms: u32,
    /// What becomes of the LEDs at the end.
    pub on_exit: OnExit,
    /// Whether other users are let in, as far as the mode bits allow.
    pub allow_other: bool,
    /// The group that may write.
    pub group: Option<u32>,
}

impl Config {
    /// Reads the configuration file that `matches` name, if any, and checks everything.
    pub fn new(matches: &ArgMatches) -> Result<Self, ConfigError> {
        let flags = Section::from_flags(matches);
        let document =
            flags.path("config")?.map(|path| file::read(&path)).transpose()?.unwrap_or_default();
        let options = document.top.clone().under(&flags);
        let layout = layout::parse(&document, &flags)?;
        let group = options.group()?;
        Ok(Self {
            task: task(&flags)?,
            mountpoint: options.path(MOUNTPOINT)?.unwrap_or_default(),
            backend: backend(&options, &flags)?,
            trace: options.path("trace")?,
            intensity: options.required("intensity", value::intensity)?,
            text: start_text(&options, &layout)?,
            refresh_ms: options.required("refresh-ms", within(0..=MAX_REFRESH_MS))? as u32,
            on_exit: options.required("on-exit", |text| {
                value::choice(text, &[("blank", OnExit::Blank), ("keep", OnExit::Keep)])
            })?,
            // A group that the kernel kept out would be of no use.
            allow_other: options.switch("allow-other")?
                || group.is_some()
                || layout.zones.iter().any(|zone| zone.group.is_some()),
            group,
            layout,
        })
    }
}

fn task(flags: &Section) -> Result<Task, ConfigError> {
    let identify =
        Task::Identify { knows_kind: flags.has("kind"), knows_chips: flags.has("chips") };
    let mut given = [("check", Task::Check), ("identify", identify)]
        .into_iter()
        .filter(|(name, _)| flags.has(name));
    match (given.next(), given.next()) {
        (Some((first, _)), Some((second, _))) => {
            Err(flags.error(second, format!("it cannot go with --{first}")))
        }
        (only, _) => Ok(only.map_or(Task::Serve, |(_, task)| task)),
    }
}

fn backend(options: &Section, flags: &Section) -> Result<Backend, ConfigError> {
    let spi = Backend::Spi {
        device: options.path("device")?.unwrap_or_default(),
        speed_hz: options.required("speed", speed)?,
        batch: !options.switch("no-batch")?,
    };
    // A flag that names a bus beats the file's choice of another.
    let chooser = if flags.has("simulate") || flags.has("device") { flags } else { options };
    Ok(if chooser.switch("simulate")? { Backend::Simulator } else { spi })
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
        .map(|hertz| hertz.round() as u32)
        .ok_or_else(|| value::refuse(text, "1k to 10M; the chip takes at most 10 MHz"))
}

/// As in a write to `text`, the last line that is not blank counts.
fn start_text(options: &Section, layout: &Layout) -> Result<Option<String>, ConfigError> {
    let given = options.text("text").unwrap_or_default();
    let line = given.rsplit(['\n', '\r']).map(text::clean).find(|line| !text::is_blank(line));
    match &line {
        Some(line) if line.len() > MAX_LINE => {
            Err(options.error("text", format!("the limit is {MAX_LINE} bytes")))
        }
        Some(_) if medium(&layout.panels[0].panel) == Medium::Line => {
            Err(options.error("text", "a bargraph cannot show text"))
        }
        _ => Ok(line),
    }
}
