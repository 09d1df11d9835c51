//! Flags and the configuration file, checked once into types.

mod backend;
mod generate;
mod geometry;
mod layout;
mod options;
mod report;
mod sources;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub use self::geometry::describe;
pub use backend::Backend;
use clap::ArgMatches;
pub use options::command;

use self::generate::Artifact;
use self::layout::preset;
use self::options::MOUNTPOINT;
use self::sources::file;
use self::sources::section::{ConfigError, Section, within};
use crate::chip;
use crate::display::Layout;
use crate::paths;
use crate::syntax::value;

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
    /// Tell whether the bus exists.
    Probe,
    /// Remove a dead mount.
    ClearStale {
        /// Also remove one that does not answer for this long.
        give_up_after: Option<Duration>,
    },
    /// Print the manual page or completions.
    Generate(Artifact),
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
    /// The panels, zones and pages, with what they start with.
    pub layout: Layout,
    /// Brightness at start.
    pub intensity: u8,
    /// How often every register is sent again; 0 is never.
    pub refresh_ms: u32,
    /// What becomes of the LEDs at the end.
    pub on_exit: OnExit,
    /// Where content and settings are kept, with links resolved.
    pub state: Option<PathBuf>,
    /// Whether other users are let in, as far as the mode bits allow.
    pub allow_other: bool,
    /// Whether systemd keeps the mount between one daemon and the next.
    pub keep_mount: bool,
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
        let assigned = Section::from_assignments(matches, &preset::keys())?;
        let layout = layout::parse(&document, &flags, &assigned)?;
        let group = options.group()?;
        let mountpoint = options.path(MOUNTPOINT)?.unwrap_or_default();
        Ok(Self {
            task: task(&flags)?,
            state: state_file(&options, &mountpoint)?,
            mountpoint,
            backend: backend::parse(&options, &flags)?,
            trace: options.path("trace")?,
            intensity: options.required("intensity", chip::parse::intensity)?,
            refresh_ms: options.required("refresh-ms", within(0..=MAX_REFRESH_MS))? as u32,
            on_exit: options.required("on-exit", |text| {
                value::choice(text, &[("blank", OnExit::Blank), ("keep", OnExit::Keep)])
            })?,
            // A group that the kernel kept out would be of no use.
            allow_other: options.switch("allow-other")?
                || group.is_some()
                || layout.zones.iter().any(|zone| zone.group.is_some()),
            keep_mount: flags.has("keep-mount"),
            group,
            layout,
        })
    }
}

fn task(flags: &Section) -> Result<Task, ConfigError> {
    let identify =
        Task::Identify { knows_kind: flags.has("kind"), knows_chips: flags.has("chips") };
    let seconds = flags.optional("give-up-after", within(0..=3600))?;
    let give_up_after = seconds.map(|seconds| Duration::from_secs(seconds as u64));
    if give_up_after.is_some() && !flags.has("clear-stale") {
        return Err(flags.error("give-up-after", "it goes with --clear-stale"));
    }
    let switches = [
        ("check", Task::Check),
        ("identify", identify),
        ("probe", Task::Probe),
        ("clear-stale", Task::ClearStale { give_up_after }),
    ];
    let artifact = flags.optional("generate", |text| value::choice(text, &Artifact::NAMES))?;
    let mut given = switches
        .into_iter()
        .filter(|(name, _)| flags.has(name))
        .chain(artifact.map(|artifact| ("generate", Task::Generate(artifact))));
    match (given.next(), given.next()) {
        (Some((first, _)), Some((second, _))) => {
            Err(flags.error(second, format!("it cannot go with --{first}")))
        }
        (only, _) => Ok(only.map_or(Task::Serve, |(_, task)| task)),
    }
}

/// The file is replaced by renaming, which would ruin a device and hang in our own mount.
fn state_file(options: &Section, mountpoint: &Path) -> Result<Option<PathBuf>, ConfigError> {
    let Some(path) = options.path("state")? else { return Ok(None) };
    let [path, mountpoint] = [&path, mountpoint]
        .map(|path| paths::resolve(path).map_err(|error| options.error("state", error)));
    let path = path?;
    if path.starts_with(mountpoint?) {
        Err(options.error("state", "the file cannot be below the mount point"))
    } else if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        Err(options.error("state", format!("{} is not a regular file", path.display())))
    } else {
        Ok(Some(path))
    }
}
