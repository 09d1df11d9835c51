//! Gives the MQTT service its broker and its login, and switches it on or off.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use nix::unistd::Group;

use super::program;
use super::service::{MQTT, systemctl};
use super::undo::Undo;
use crate::syntax::encoding::{Transcoder, decode_line};

const DROP_IN: &str = "/etc/systemd/system/max7219fs-mqtt.service.d/max7219fs-setup.conf";
const LOGIN_FILE: &str = "/etc/max7219fs/mqtt-login";

/// Only the service's user is in it.
const SERVICE_GROUP: &str = "max7219fs-mqtt";

/// The program reads no more.
const MOST_LOGIN_BYTES: u64 = 4096;

/// It has no `Debug`, so that the password cannot slip into a message.
#[derive(Clone, PartialEq)]
pub struct Connection {
    pub broker: String,
    /// The text of the login file.
    pub login: String,
}

impl Connection {
    /// What the service would use now.
    pub fn of_today() -> io::Result<Self> {
        let login = read_login(Path::new(&MQTT.variable("LOGIN_FILE")?)).unwrap_or_default();
        Ok(Self { broker: MQTT.variable("BROKER")?, login })
    }

    /// Has the program itself try it. The login goes through a pipe, since anyone can read an argument.
    pub fn check(&self) -> io::Result<()> {
        let broker = format!("--broker={}", self.broker);
        let options = MQTT.variable("OPTIONS")?;
        let mut arguments = vec!["--check", &broker, "--login-file=/proc/self/fd/0"];
        arguments.extend(options.split_whitespace());
        let output = program::output("max7219fs-mqtt", &arguments, self.login.as_bytes())?;
        if output.status.success() {
            return Ok(());
        }
        let said = String::from_utf8_lossy(&output.stderr);
        let cause = said.lines().next().unwrap_or_default().trim_start_matches("error: ");
        Err(io::Error::other(cause.replace(" in /proc/self/fd/0", "")))
    }

    fn save(&self, undo: &mut Undo) -> io::Result<()> {
        let Some(group) = Group::from_name(SERVICE_GROUP)? else {
            return Err(io::Error::other(format!(
                "the package's group {SERVICE_GROUP} is missing"
            )));
        };
        undo.replace_secret(Path::new(LOGIN_FILE), self.login.as_bytes(), group.gid.as_raw())?;
        let drop_in = format!(
            "# Made by max7219fs-setup.\n[Service]\nEnvironment=BROKER={}\nEnvironment=LOGIN_FILE={LOGIN_FILE}\n",
            self.broker
        );
        undo.replace(Path::new(DROP_IN), drop_in.as_bytes())?;
        systemctl(&["daemon-reload"])?;
        if Self::of_today()? != *self {
            return Err(io::Error::other(
                "a drop-in of yours sets the broker or the login; change that with \
                 `systemctl edit max7219fs-mqtt`",
            ));
        }
        Ok(())
    }
}

/// The text of a login file, however it was saved.
pub fn read_login(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    let outcome =
        File::open(path).and_then(|file| file.take(MOST_LOGIN_BYTES).read_to_end(&mut bytes));
    if let Err(error) = outcome {
        return Err(io::Error::other(format!("cannot read {}: {error}", path.display())));
    }
    Ok(decode_line(&Transcoder::default().feed(&bytes)).into_owned())
}

pub fn switch_on(connection: &Connection, undo: &mut Undo) -> io::Result<()> {
    let was_running = MQTT.is_running()?;
    let is_new = Connection::of_today()? != *connection;
    MQTT.set_enabled(true, undo)?;
    if was_running && !is_new {
        return Ok(());
    }
    // Steps are taken back from the last, so these two find the files as they were.
    undo.by_running("systemctl", &[if was_running { "restart" } else { "stop" }, MQTT.0]);
    undo.by_running("systemctl", &["daemon-reload"]);
    if is_new {
        connection.save(undo)?;
    }
    MQTT.restart()
}

/// The broker and the login stay, for the next time.
pub fn switch_off(undo: &mut Undo) -> io::Result<()> {
    MQTT.set_enabled(false, undo)?;
    MQTT.set_running(false, undo)
}
