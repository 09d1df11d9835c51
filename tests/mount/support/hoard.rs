//! Holds more files open than one process may, by sharing them out among shells.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use super::Daemon;

/// This stays below the usual `ulimit -n` of 1024.
const FILES_PER_SHELL: usize = 900;

/// Open files, which are closed when this is dropped.
pub struct Hoard {
    shells: Vec<Child>,
    /// How many there are.
    pub count: usize,
}

impl Hoard {
    /// Runs `command`, which opens one file, `most` times or until it fails. It is run by bash in the
    /// mount, after `setup`.
    pub fn new(daemon: &Daemon, setup: &str, command: &str, most: usize) -> Self {
        let mut hoard = Self { shells: Vec::new(), count: 0 };
        while hoard.count < most {
            let share = FILES_PER_SHELL.min(most - hoard.count);
            // The `read` keeps the shell alive until its input is closed.
            let script = format!(
                "{setup}
                 count=0; while ((count < {share})) && {command}; do count=$((count + 1)); done
                 echo $count; read -r"
            );
            let mut bash = daemon.command("bash -c");
            bash.arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
            let mut shell = bash.spawn().unwrap();
            let mut output = BufReader::new(shell.stdout.take().unwrap());
            hoard.shells.push(shell);

            let mut line = String::new();
            output.read_line(&mut line).unwrap();
            let opened: usize = line.trim().parse().unwrap();
            hoard.count += opened;
            if opened < share {
                break;
            }
        }
        hoard
    }
}

impl Drop for Hoard {
    fn drop(&mut self) {
        for shell in &mut self.shells {
            // Waiting closes the shell's input first.
            let _ = shell.wait();
        }
    }
}
