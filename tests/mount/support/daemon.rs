//! A daemon of a test's own, which leaves no process and no mount behind.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::rc::Rc;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use super::{BINARY, Chips, Latch, latches, output, scratch, stdout, wait_for};

pub struct Daemon {
    child: Child,
    /// Holds `mnt`, `trace` and `log`. Scripts find it as `$SCRATCH`.
    pub scratch: Rc<TempDir>,
    seen: Cell<usize>,
    /// Whether someone else looks after the mount once it has ended.
    pub leaves_its_mount: bool,
}

impl Daemon {
    /// A simulated chain that does not refresh, so that the trace holds only what a test causes.
    pub fn start(args: &str) -> Self {
        Self::start_in(Rc::new(TempDir::new().unwrap()), |command| {
            command.arg("--simulate").args(args.split_whitespace())
        })
    }

    /// The same, from a configuration file.
    pub fn configured(configuration: impl AsRef<[u8]>) -> Self {
        let scratch = TempDir::new().unwrap();
        fs::write(scratch.path().join("config.toml"), configuration).unwrap();
        Self::start_in(scratch.into(), |command| {
            command.args(["--simulate", "--config", "config.toml"])
        })
    }

    /// A simulated chain with these `files` in its working directory.
    pub fn with_files(files: &[(&str, &str)], args: &str) -> Self {
        Self::start_in(scratch(files), |command| {
            command.arg("--simulate").args(args.split_whitespace())
        })
    }

    /// A daemon with whatever `prepare` adds. Its working directory is `scratch`.
    pub fn start_in(
        scratch: Rc<TempDir>,
        prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Self {
        Self::launch(scratch, &mut Command::new(BINARY), prepare)
    }

    /// The same, through a `command` that passes its arguments on to the daemon.
    pub fn launch(
        scratch: Rc<TempDir>,
        command: &mut Command,
        prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Self {
        command.current_dir(scratch.path()).args(["--refresh-ms", "0", "--trace", "trace", "mnt"]);
        command
            .env_remove("RUST_LOG")
            .stdout(Stdio::null())
            .stderr(File::create(scratch.path().join("log")).unwrap());
        let mut daemon = Self {
            child: prepare(command).spawn().unwrap(),
            scratch,
            seen: Cell::new(0),
            leaves_its_mount: false,
        };
        wait_for("the mount", || {
            let exited = daemon.child.try_wait().unwrap().is_some();
            assert!(
                !exited,
                "the daemon did not start; these tests mount for real, and need FUSE:\n{}",
                daemon.log()
            );
            daemon.log().contains("ready")
        });
        daemon.sent();
        daemon
    }

    pub fn pid(&self) -> Pid {
        Pid::from_child(&self.child)
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.scratch.path().join("mnt").join(file)
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.scratch.path().join("log")).unwrap()
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    /// The names in a directory of the mount, in order.
    pub fn list(&self, directory: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(directory)).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The names that `help` explains, in order, with each of the eight digits. It leaves out `when`,
    /// which only a page has.
    pub fn names_in_help(&self) -> Vec<String> {
        let mut names = Vec::new();
        for line in self.read("help").lines() {
            match line.split(' ').next().unwrap() {
                "digit0..digit7" => names.extend((0..8).map(|digit| format!("digit{digit}"))),
                "when" => {}
                name => names.push(name.to_owned()),
            }
        }
        names.sort();
        names
    }

    /// What each panel and zone should have: all that `help` explains, except for the registers and
    /// what is about the whole display.
    pub fn files_of_an_area(&self) -> Vec<String> {
        let registers = self.list("chips/0");
        let of_whole_display = [
            "chips", "dimming", "error", "help", "leds", "overview", "panels", "preview", "reset",
            "status", "zones",
        ];
        let mut names = self.names_in_help();
        names
            .retain(|name| !registers.contains(name) && !of_whole_display.contains(&name.as_str()));
        names
    }

    pub fn open(&self, file: &str) -> File {
        File::create(self.path(file)).unwrap()
    }

    /// One open, one write, one close. The error is the errno of the write.
    pub fn try_write(&self, file: &str, bytes: impl AsRef<[u8]>) -> Result<(), i32> {
        self.open(file).write_all(bytes.as_ref()).map_err(|error| error.raw_os_error().unwrap())
    }

    #[track_caller]
    pub fn write(&self, file: &str, bytes: impl AsRef<[u8]>) {
        assert_eq!(self.try_write(file, bytes), Ok(()), "{}", self.read("error"));
    }

    /// `program`, which may come with arguments, ready to run in the mount.
    pub fn command(&self, program: &str) -> Command {
        let mut words = program.split(' ');
        let mut command = Command::new(words.next().unwrap());
        command.args(words).current_dir(self.path("")).env("SCRATCH", self.scratch.path());
        command
    }

    pub fn run(&self, interpreter: &str, script: &str) -> Output {
        output(self.command(interpreter).args(["-c", script]))
    }

    /// Runs a script that must succeed, and returns what it printed.
    #[track_caller]
    pub fn sh(&self, script: &str) -> String {
        stdout(&self.run("bash -e -o pipefail", script))
    }

    /// Everything that has been sent.
    pub fn trace(&self) -> Vec<Latch> {
        let trace = fs::read_to_string(self.scratch.path().join("trace")).unwrap();
        latches(&trace[..trace.rfind('\n').unwrap_or(0)])
    }

    /// What has been sent since the last call.
    pub fn sent(&self) -> Vec<Latch> {
        let mut trace = self.trace();
        trace.split_off(self.seen.replace(trace.len()))
    }

    pub fn chips(&self) -> Chips {
        let trace = self.trace();
        Chips::after(trace[0].len(), &trace)
    }

    /// What the LEDs show once `line` has been written to `text`.
    #[track_caller]
    pub fn showing(&self, line: &str) -> String {
        self.write("text", format!("{line}\n"));
        self.read("preview")
    }

    /// Waits until the LEDs are those of another daemon with these arguments.
    #[track_caller]
    pub fn wait_to_look_like(&self, args: &str) {
        let expected = Self::start(args).read("preview");
        wait_for(&format!("the look of {args}"), || self.read("preview") == expected);
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(self.pid(), signal).unwrap();
    }

    pub fn is_stopped(&self) -> bool {
        let mut threads = fs::read_dir(format!("/proc/{}/task", self.child.id())).unwrap();
        threads.all(|thread| {
            fs::read_to_string(thread.unwrap().path().join("status")).unwrap().contains("State:\tT")
        })
    }

    pub fn wait(&mut self) -> ExitStatus {
        wait_for("the daemon's end", || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap()
    }

    pub fn stop(&mut self, signal: Signal) -> ExitStatus {
        self.signal(signal);
        self.wait()
    }

    pub fn is_mounted(&self) -> bool {
        let path = self.scratch.path().canonicalize().unwrap().join("mnt");
        fs::read_to_string("/proc/self/mounts")
            .unwrap()
            .lines()
            .any(|line| line.split(' ').nth(1).map(Path::new) == Some(&path))
    }

    pub fn unmount(&self) {
        let _ = Command::new("sh")
            .args(["-c", "fusermount3 -uz mnt || umount -l mnt"])
            .current_dir(self.scratch.path())
            .output();
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        if self.child.try_wait().unwrap().is_none() {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
        if self.leaves_its_mount {
            return;
        }
        // Another daemon may have taken the mount point over, and this leaves a live one alone.
        let _ = Command::new(BINARY).arg("--clear-stale").arg(self.path("")).output();
    }
}
