//! The package's services, as systemd has them.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rustix::fs::{FlockOperation, flock};

use super::program;
use super::undo::Undo;

pub const DISPLAY: Unit = Unit("max7219fs.service");
pub const MQTT: Unit = Unit("max7219fs-mqtt.service");
pub const WEB: Unit = Unit("max7219fs-web.service");

pub fn systemctl(arguments: &[&str]) -> io::Result<String> {
    program::run("systemctl", arguments)
}

/// A unit, by its name.
#[derive(Clone, Copy)]
pub struct Unit(pub &'static str);

impl Unit {
    pub fn property(self, name: &str) -> io::Result<String> {
        systemctl(&["show", "--value", "--property", name, self.0])
    }

    /// The value of a variable in its environment, with all drop-ins counted.
    pub fn variable(self, name: &str) -> io::Result<String> {
        let prefix = format!("{name}=");
        for assignment in words(&self.property("Environment")?) {
            if let Some(value) = assignment.strip_prefix(&prefix) {
                return Ok(value.to_owned());
            }
        }
        let Self(unit) = self;
        Err(io::Error::other(format!(
            "{unit} sets no {name}; is the package installed, and the unit not masked?"
        )))
    }

    pub fn is_active(self) -> io::Result<bool> {
        Ok(self.property("ActiveState")? == "active")
    }

    /// Whether it is active, or trying to be.
    pub fn is_running(self) -> io::Result<bool> {
        Ok(matches!(self.property("ActiveState")?.as_str(), "active" | "activating"))
    }

    /// Whether it starts at boot.
    pub fn is_enabled(self) -> io::Result<bool> {
        Ok(self.property("UnitFileState")? == "enabled")
    }

    pub fn set_enabled(self, wanted: bool, undo: &mut Undo) -> io::Result<()> {
        if self.is_enabled()? == wanted {
            return Ok(());
        }
        let (verb, opposite) = if wanted { ("enable", "disable") } else { ("disable", "enable") };
        undo.by_running("systemctl", &[opposite, self.0]);
        systemctl(&[verb, self.0]).map(drop)
    }

    pub fn set_running(self, wanted: bool, undo: &mut Undo) -> io::Result<()> {
        if self.is_running()? == wanted {
            return Ok(());
        }
        let (verb, opposite) = if wanted { ("start", "stop") } else { ("stop", "start") };
        undo.by_running("systemctl", &[opposite, self.0]);
        systemctl(&[verb, self.0]).map(drop)
    }

    pub fn stop(self) -> io::Result<()> {
        systemctl(&["stop", self.0]).map(drop)
    }

    /// Starts it, or starts it again. systemctl also succeeds if the unit only rests for lack of a bus.
    pub fn restart(self) -> io::Result<()> {
        if systemctl(&["restart", self.0]).is_ok() && self.is_active()? {
            return Ok(());
        }
        Err(self.has_not_started())
    }

    /// An error with the unit's last words.
    pub fn has_not_started(self) -> io::Error {
        let Self(unit) = self;
        // Without this, the journal may not have the last lines yet.
        let _ = program::run("journalctl", &["--sync"]);
        let arguments = ["--quiet", "--output=cat", "--lines=6", "--unit", unit];
        let log = program::run("journalctl", &arguments).unwrap_or_default();
        io::Error::other(format!("{unit} does not start. Its log says:\n{log}"))
    }
}

/// Splits a list as `systemctl show` prints it, where a word with a space is in double quotes.
fn words(list: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut word = String::new();
    let mut is_quoted = false;
    let mut characters = list.chars();
    while let Some(c) = characters.next() {
        match c {
            '"' => is_quoted = !is_quoted,
            '\\' => word.extend(characters.next()),
            ' ' if !is_quoted => words.push(std::mem::take(&mut word)),
            _ => word.push(c),
        }
    }
    words.push(word);
    words
}

/// The paths that the display's unit gives to the daemon.
pub struct DisplayService {
    pub configuration: PathBuf,
    pub mountpoint: PathBuf,
    pub state: PathBuf,
}

impl DisplayService {
    pub fn find() -> io::Result<Self> {
        if !Path::new("/run/systemd/system").is_dir() {
            return Err(io::Error::other(
                "it sets up a service of systemd, which this machine does not run; \
                 `max7219fs --identify` prints a configuration without it",
            ));
        }
        Ok(Self {
            configuration: DISPLAY.variable("CONFIG")?.into(),
            mountpoint: DISPLAY.variable("MOUNTPOINT")?.into(),
            state: DISPLAY.variable("STATE")?.into(),
        })
    }

    /// Whether the state outlasts a reboot. /run is in memory.
    pub fn keeps_state(&self) -> bool {
        !self.state.starts_with("/run")
    }

    /// Whether the daemon is running, and has started since the configuration was last edited.
    pub fn runs_its_configuration(&self) -> io::Result<bool> {
        if !DISPLAY.is_active()? {
            return Ok(false);
        }
        let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        // A file of the mount that is never written has the time of the start.
        let started = modified(&self.mountpoint.join("help"));
        let edited = modified(&self.configuration);
        // A Pi may boot with its clock in the past, and its files then seem to be from the future.
        Ok(edited <= started || edited > Some(SystemTime::now()))
    }

    /// Keeps a second setup out, for as long as the result is open. The lock is on the directory,
    /// since the file gets replaced.
    pub fn lock_configuration(&self) -> io::Result<File> {
        let directory = self.configuration.with_file_name("");
        fs::create_dir_all(&directory)?;
        let lock = File::open(directory)?;
        match flock(&lock, FlockOperation::NonBlockingLockExclusive) {
            Ok(()) => Ok(lock),
            Err(_) => Err(io::Error::other("it is running in another terminal")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quoted_word_keeps_its_spaces() {
        assert_eq!(words(r#"A=1 "B=/my \"led\"" C="#), ["A=1", "B=/my \"led\"", "C="]);
    }
}
