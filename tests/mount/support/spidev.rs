//! Lets the daemon's real spidev code run, against the stand-in for the kernel in spidev.c.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tempfile::TempDir;

use super::{Daemon, Latch, latches, output, stdout};

#[derive(Debug, PartialEq)]
pub struct Transfer {
    pub speed_hz: u32,
    pub bits_per_word: u32,
    pub cs_change: bool,
    pub words: Latch,
}

pub struct FakeSpidev {
    directory: TempDir,
    seen: AtomicUsize,
}

impl FakeSpidev {
    pub fn new() -> Self {
        let fake = Self { directory: TempDir::new().unwrap(), seen: AtomicUsize::new(0) };
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mount/support/spidev.c");
        let flags = ["-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", source, "-ldl", "-o"];
        stdout(&output(Command::new("cc").args(flags).arg(fake.path("spidev.so"))));
        fs::write(fake.path("spidev"), "").unwrap();
        fake.set("meddled", true);
        fake
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    pub fn attach<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("LD_PRELOAD", self.path("spidev.so"));
        for fault in ["gone", "hang", "slow", "meddled"] {
            command.env(format!("SPIDEV_{}", fault.to_uppercase()), self.path(fault));
        }
        command.arg("--device").arg(self.path("spidev"))
    }

    pub fn daemon(&self, args: &str) -> Daemon {
        Daemon::start_in(Rc::new(TempDir::new().unwrap()), |command| {
            self.attach(command).args(args.split_whitespace())
        })
    }

    /// Switches the fault `gone`, `hang`, `slow` or `meddled`.
    pub fn set(&self, fault: &str, on: bool) {
        if on { fs::write(self.path(fault), "") } else { fs::remove_file(self.path(fault)) }
            .unwrap();
    }

    pub fn record(&self) -> String {
        fs::read_to_string(self.path("spidev")).unwrap()
    }

    /// The transfers of each ioctl since the last call.
    pub fn messages(&self) -> Vec<Vec<Transfer>> {
        let transfer = |text: &str| {
            let fields: Vec<&str> = text.splitn(4, ' ').collect();
            let [speed_hz, bits_per_word, cs_change] =
                [0, 1, 2].map(|field| fields[field].parse().unwrap());
            Transfer {
                speed_hz,
                bits_per_word,
                cs_change: cs_change != 0,
                words: latches(fields[3]).remove(0),
            }
        };
        let record = self.record();
        let lines = record.lines().filter_map(|line| line.strip_prefix("message | "));
        let mut messages: Vec<_> =
            lines.map(|line| line.split(" | ").map(transfer).collect()).collect();
        messages.split_off(self.seen.swap(messages.len(), Ordering::Relaxed))
    }
}
