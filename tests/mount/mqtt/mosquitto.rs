//! A Mosquitto of a test's own, and its two clients.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::Write;
use std::net::TcpStream;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicU8, Ordering};

use tempfile::{NamedTempFile, TempDir};

use crate::support::*;

const PORT: &str = "18883";

pub struct Mosquitto {
    job: Option<Job>,
    /// Each has an address of its own on loopback, so nothing takes its port while it is stopped.
    pub host: String,
    /// Its working directory.
    pub scratch: TempDir,
}

impl Mosquitto {
    /// With these further lines of configuration. Its clients may log in as `tester` with `testing`.
    pub fn start(configuration: &str) -> Self {
        static COUNT: AtomicU8 = AtomicU8::new(1);
        let [.., high, low] = std::process::id().to_be_bytes();
        let host = format!("127.{high}.{low}.{}", COUNT.fetch_add(1, Ordering::Relaxed));
        let mut broker = Self { job: None, host, scratch: TempDir::new().unwrap() };
        broker.configure(configuration);
        fs::write(broker.scratch.path().join("passwords"), "").unwrap();
        broker.set_password("tester", "testing");
        broker.restart();
        broker
    }

    /// It counts from the next start.
    pub fn configure(&self, lines: &str) {
        let anonymous = if lines.contains("allow_anonymous") { "" } else { "allow_anonymous true" };
        let text = format!(
            "user root\nlistener {PORT} {}\npassword_file passwords\n{anonymous}\n{lines}\n",
            self.host
        );
        fs::write(self.scratch.path().join("conf"), text).unwrap();
    }

    /// So does this.
    pub fn set_password(&self, user: &str, password: &str) {
        let mut command = Command::new("mosquitto_passwd");
        stdout(&output(
            command.args(["-b", "passwords", user, password]).current_dir(&self.scratch),
        ));
    }

    pub fn kill(&mut self) {
        self.job = None;
    }

    pub fn restart(&mut self) {
        self.kill();
        let log = File::create(self.scratch.path().join("log")).unwrap();
        let mut command = Command::new("/usr/sbin/mosquitto");
        let mut job =
            Job::start(command.args(["-c", "conf"]).current_dir(&self.scratch).stderr(log));
        wait_for("the broker", || {
            assert!(!job.has_ended(), "{}", self.log());
            TcpStream::connect(self.address()).is_ok()
        });
        self.job = Some(job);
    }

    pub fn pid(&self) -> rustix::process::Pid {
        self.job.as_ref().unwrap().pid()
    }

    pub fn address(&self) -> String {
        format!("{}:{PORT}", self.host)
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.scratch.path().join("log")).unwrap()
    }

    fn client(&self, program: &str, topic: &str) -> Command {
        let mut command = Command::new(program);
        command.args(["-h", &self.host, "-p", PORT, "-u", "tester", "-P", "testing", "-t", topic]);
        command
    }

    /// Returns once the broker has it. With the flag `-l`, each line is a message.
    pub fn publish(&self, topic: &str, flags: &str, payload: impl AsRef<[u8]>) {
        let mut command = self.client("mosquitto_pub", topic);
        command.args(["-q", "1"]).args(flags.split_whitespace());
        if !flags.contains("-l") {
            command.arg(if payload.as_ref().is_empty() { "-n" } else { "-s" });
        }
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(payload.as_ref()).unwrap();
        assert!(child.wait().unwrap().success());
    }

    /// What it has kept for `topic`. That is empty if it has nothing.
    pub fn retained(&self, topic: &str) -> String {
        let mut command = self.client("mosquitto_sub", topic);
        let found = output(command.args(["--retained-only", "-N", "-C", "1", "-W", "1"]));
        String::from_utf8(found.stdout).unwrap()
    }

    pub fn wait_for_retained(&self, topic: &str, payload: &str) {
        wait_for(&format!("{payload} in {topic}"), || self.retained(topic) == payload);
    }

    /// It gets what is published from now on.
    pub fn subscribe(&self, topic: &str) -> Subscriber {
        let file = NamedTempFile::new().unwrap();
        let mut command = self.client("mosquitto_sub", topic);
        command.args(["-t", "hello", "-R", "-F", "%U %t %p"]).stdout(File::create(&file).unwrap());
        let subscriber = Subscriber { _job: Job::start(&mut command), file, taken: Cell::new(0) };
        wait_for("the subscriber", || {
            self.publish("hello", "", "");
            fs::metadata(&subscriber.file).unwrap().len() > 0
        });
        subscriber
    }
}

pub struct Subscriber {
    _job: Job,
    file: NamedTempFile,
    taken: Cell<usize>,
}

impl Subscriber {
    /// All payloads so far, each with the second in which it came.
    pub fn all(&self) -> Vec<(f64, String)> {
        let text = String::from_utf8_lossy(&fs::read(&self.file).unwrap()).into_owned();
        let mut messages = Vec::new();
        for line in text.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n')) {
            let [time, topic, payload] = Vec::from_iter(line.splitn(3, ' '))[..] else {
                panic!("{line:?}")
            };
            if topic != "hello" {
                messages.push((time.parse().unwrap(), payload.to_owned()));
            }
        }
        messages
    }

    /// Waits for the next payload that this has not given yet.
    pub fn next(&self) -> String {
        let index = self.taken.replace(self.taken.get() + 1);
        let mut messages = Vec::new();
        wait_for("a message", || {
            messages = self.all();
            messages.len() > index
        });
        messages.swap_remove(index).1
    }
}
