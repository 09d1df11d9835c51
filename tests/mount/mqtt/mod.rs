//! `max7219fs-mqtt`, between a real Mosquitto on loopback and a real mount.

mod discovery;
mod manual;
mod mosquitto;
mod refusals;
mod restarts;
mod starting;
#[cfg(feature = "web")]
mod together;
mod topics;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::NamedTempFile;

use self::mosquitto::{Mosquitto, Subscriber};
use crate::support::*;

pub const MQTT_BINARY: &str = env!("CARGO_BIN_EXE_max7219fs-mqtt");

const STATUS: &str = "max7219fs/pi/status";

/// The program, with the name `pi`.
pub struct Bridge {
    job: Job,
    log: NamedTempFile,
}

impl Bridge {
    fn start(broker: &Mosquitto, mountpoint: &Path, options: &[&str]) -> Self {
        let log = NamedTempFile::new().unwrap();
        let mut command = Command::new(MQTT_BINARY);
        command.args(["--broker", &broker.address(), "--name", "pi"]).args(options).arg(mountpoint);
        Self { job: Job::start(command.stderr(File::create(&log).unwrap())), log }
    }

    fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
    }
}

/// All three programs, once the display is online.
pub struct Rig {
    bridge: Bridge,
    daemon: Daemon,
    errors: Subscriber,
    broker: Mosquitto,
}

impl Rig {
    fn start(daemon: Daemon) -> Self {
        Self::on(Mosquitto::start(""), daemon, &[])
    }

    fn on(broker: Mosquitto, daemon: Daemon, options: &[&str]) -> Self {
        let errors = broker.subscribe("max7219fs/pi/error");
        let bridge = Bridge::start(&broker, &daemon.path(""), options);
        broker.wait_for_retained(STATUS, "online");
        Self { bridge, daemon, errors, broker }
    }

    /// Publishes to `set` and what `follows` it, and gives the sentence if that is refused.
    fn try_set(&self, follows: &str, payload: impl AsRef<[u8]>) -> Result<(), String> {
        let topic = format!("max7219fs/pi/set{follows}");
        self.broker.publish(&topic, "", payload);
        match &self.refusals()[..] {
            [] => Ok(()),
            [(refused, sentence)] if *refused == topic => Err(sentence.clone()),
            others => panic!("{others:?}"),
        }
    }

    #[track_caller]
    fn set(&self, follows: &str, payload: impl AsRef<[u8]>) {
        assert_eq!(self.try_set(follows, payload), Ok(()));
    }

    /// Waits until all that has been published is written, and gives the new refusals with their topics.
    fn refusals(&self) -> Vec<(String, String)> {
        const LAST: &str = "max7219fs/pi/set/no-such-file";
        self.broker.publish(LAST, "", "");
        let mut refusals = Vec::new();
        loop {
            let refusal = json(&self.errors.next());
            let [topic, error] =
                ["topic", "error"].map(|key| refusal[key].as_str().unwrap().to_owned());
            if topic == LAST {
                return refusals;
            }
            refusals.push((topic, error));
        }
    }
}

#[track_caller]
fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error} in {text:?}"))
}
