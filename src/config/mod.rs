//! The flags and the configuration file, checked once and turned into a [`Config`].
//!
//! - `options` is the table of all options. Settings have theirs in `display/settings`.
//! - `preset_keys` lists the keys that a panel, a zone and a page all take.
//! - `sources/` reads the flags and the file, and remembers where each value was given.
//! - `mount_call` turns the arguments that `mount` gives into flags.
//! - `task` finds out what the command line asks for, and `backend` which bus to use.
//! - `geometry/` reads how a panel is built.
//! - `layout/` reads the panels, zones and pages, with their settings and content.
//! - `report` is the output of `--check`, and `generate` that of `--generate`.
//! - `key_value` is a line of a configuration, as `--check` and `--identify` print it.

mod backend;
mod generate;
mod geometry;
mod key_value;
mod layout;
mod mount_call;
mod options;
mod preset_keys;
mod report;
mod sources;
mod task;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub use backend::Backend;
use clap::ArgMatches;
pub use geometry::describe::describe;
pub use key_value::KeyValue;
pub use options::{command, geometry_keys};
pub use report::size_in_words;
pub use sources::file::read as read_file;
pub use sources::section::find_key;
pub use task::Task;

use self::mount_call::MountCall;
use self::options::MOUNTPOINT;
use self::sources::file::{self, Document};
use self::sources::section::{ConfigError, Section};
use crate::chip;
use crate::clock::parse_milliseconds;
use crate::display::Layout;
use crate::symlinks;
use crate::syntax::value;

/// One day.
const MAX_REFRESH_MS: u32 = 86_400_000;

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
    /// The bus that the latches go to.
    pub backend: Backend,
    /// The file in which the latches are also written down.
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
    /// Whether the command returns once the files are served.
    pub background: bool,
    /// The first field of its line in fstab, if `mount` has started it.
    pub mount_source: Option<String>,
    /// The group that may write.
    pub group: Option<u32>,
}

impl Config {
    /// Ends the process if `arguments` are no valid command line, or ask for help.
    pub fn of_command_line(arguments: &[OsString]) -> Result<Self, ConfigError> {
        let Some(call) = MountCall::of(arguments)? else {
            return Self::new(&command().get_matches_from(arguments));
        };
        let config = Self::new(&command().get_matches_from(call.arguments))?;
        Ok(Self { mount_source: Some(call.source), ..config })
    }

    /// Reads the configuration file that `matches` name, if any, and checks everything.
    pub fn new(matches: &ArgMatches) -> Result<Self, ConfigError> {
        let document = match Section::from_flags(matches).path("config")? {
            Some(path) => file::parse(&path, &file::read(&path)?)?,
            None => Document::default(),
        };
        Self::checked(matches, &document)
    }

    /// What a daemon with these `flags` would make of a configuration at `path` that had these `bytes`.
    pub fn of_bytes(flags: &[OsString], path: &Path, bytes: &[u8]) -> Result<Self, ConfigError> {
        let matches = command().no_binary_name(true).try_get_matches_from(flags);
        let matches = matches.map_err(|error| ConfigError(error.to_string()))?;
        Self::checked(&matches, &file::parse(path, bytes)?)
    }

    fn checked(matches: &ArgMatches, document: &Document) -> Result<Self, ConfigError> {
        let flags = Section::from_flags(matches);
        let options = document.top.clone().overridden_by(&flags);
        let assigned = Section::from_assignments(matches, &preset_keys::all())?;
        let layout = layout::parse(document, &flags, &assigned)?;
        let group = options.group()?;
        // The kernel would keep the members of a group out unless other users are let in.
        let has_a_group = group.is_some() || layout.zones.iter().any(|zone| zone.group.is_some());
        let mountpoint = options.path(MOUNTPOINT)?.unwrap_or_default();
        if flags.has("background") && flags.has("keep-mount") {
            return Err(flags.error("background", "it cannot go with --keep-mount"));
        }
        Ok(Self {
            task: task::parse(&flags)?,
            state: state_file(&options, &mountpoint)?,
            mountpoint,
            backend: backend::parse(&options, &flags)?,
            trace: options.path("trace")?,
            intensity: options.required("intensity", chip::parse::intensity)?,
            refresh_ms: options
                .required("refresh-ms", |text| parse_milliseconds(text, MAX_REFRESH_MS))?,
            on_exit: options.required("on-exit", |text| {
                value::choice(text, &[("blank", OnExit::Blank), ("keep", OnExit::Keep)])
            })?,
            allow_other: options.switch("allow-other")? || has_a_group,
            keep_mount: flags.has("keep-mount"),
            background: flags.has("background"),
            mount_source: None,
            group,
            layout,
        })
    }
}

/// The path of `--state`. A save replaces the file by renaming, which would destroy a device node,
/// and would hang below our own mount. So both are refused.
fn state_file(options: &Section, mountpoint: &Path) -> Result<Option<PathBuf>, ConfigError> {
    let Some(path) = options.path("state")? else { return Ok(None) };
    let resolve =
        |path: &Path| symlinks::resolve(path).map_err(|error| options.error("state", error));
    let path = resolve(&path)?;
    if path.starts_with(resolve(mountpoint)?) {
        return Err(options.error("state", "the file cannot be below the mount point"));
    }
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Err(options.error("state", format!("{} is not a regular file", path.display())));
    }
    Ok(Some(path))
}
