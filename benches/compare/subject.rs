//! The processes that are measured.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/compare/from_python.py");
const WIRE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/compare/wire.c");

/// This build of max7219fs, unless the variable `MAX7219FS` has the full path of another.
fn program() -> String {
    std::env::var("MAX7219FS").unwrap_or_else(|_| env!("CARGO_BIN_EXE_max7219fs").to_owned())
}

/// A process that has said on standard error that it is ready. It ends when this is dropped.
pub struct Subject {
    child: Child,
    scratch: TempDir,
    /// From its launch until it said so.
    pub start_time: Duration,
    /// What it said.
    pub ready_line: String,
}

impl Subject {
    fn start(command: &mut Command) -> Self {
        let scratch = TempDir::new().unwrap();
        fs::create_dir(scratch.path().join("mnt")).unwrap();
        let (launch, mut line) = (Instant::now(), String::new());
        let mut child = command
            .current_dir(&scratch)
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        let subject = Self { child, scratch, start_time: launch.elapsed(), ready_line: line };
        let line = &subject.ready_line;
        assert!(line.contains("ready"), "{command:?} did not start: {line}");
        subject
    }

    /// max7219fs, with the geometry of luma's `block_orientation=-90`.
    pub fn matrix(chips: usize, more: &[&str]) -> Self {
        let flags = format!("--simulate --kind matrix --rotate 180 --chips {chips} mnt");
        Self::start(Command::new(program()).args(flags.split(' ')).args(more))
    }

    /// Like [`Self::matrix`] on the spidev of wire.c, with this priority.
    pub fn on_a_wire(flags: &str, nice: i32) -> Self {
        let library = concat!(env!("CARGO_TARGET_TMPDIR"), "/wire.so");
        let built =
            Command::new("cc").args(["-O2", "-shared", "-fPIC", "-o", library, WIRE]).status();
        assert!(built.unwrap().success());
        let script = format!(
            ": > spidev; LD_PRELOAD=$1 exec nice -n {nice} \"$0\" --device spidev --kind matrix \
             --rotate 180 {flags} mnt"
        );
        Self::start(Command::new("sh").args(["-c", &script, &program(), library]))
    }

    /// max7219fs-web on a free port, in front of `display`.
    pub fn web(display: &Self) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_max7219fs-web"));
        Self::start(
            command
                .args(["--listen", "127.0.0.1:0", "--token-file", "token"])
                .arg(display.path("")),
        )
    }

    /// A Mosquitto with its default settings, on this `port` of loopback.
    pub fn mosquitto(port: u16) -> Self {
        let script = format!(
            "printf '%s\\n' 'listener {port} 127.0.0.1' 'allow_anonymous true' > conf
             (until grep -qs running log; do sleep 0.1; done; echo ready >&2) &
             exec /usr/sbin/mosquitto -c conf 2> log"
        );
        Self::start(Command::new("sh").args(["-c", &script]))
    }

    /// max7219fs-mqtt with the name `bench`, between `display` and the broker on `port`.
    pub fn mqtt(display: &Self, port: u16) -> Self {
        let flags = format!("--broker 127.0.0.1:{port} --name bench");
        let mut command = Command::new(env!("CARGO_BIN_EXE_max7219fs-mqtt"));
        Self::start(command.args(flags.split(' ')).arg(display.path("")))
    }

    /// The filesystem that does nothing.
    pub fn empty() -> Self {
        Self::start(Command::new(std::env::current_exe().unwrap()).arg("--empty"))
    }

    /// Python, once luma has sent a first frame.
    pub fn luma(chips: usize) -> Self {
        Self::start(Command::new("python3").args([SCRIPT, "start", &chips.to_string()]))
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.scratch.path().join("mnt").join(file)
    }

    pub fn open(&self, file: &str) -> File {
        File::create(self.path(file)).unwrap()
    }

    pub fn add_page(&self, name: &str, file: &str, content: &[u8]) {
        let page = self.path("pages").join(name);
        fs::create_dir(&page).unwrap();
        fs::write(page.join(file), content).unwrap();
    }

    /// The latches and the bytes in its `--trace trace`.
    pub fn sent(&self) -> [f64; 2] {
        let trace = fs::read_to_string(self.path("../trace")).unwrap();
        [trace.lines().count(), 2 * trace.split_whitespace().count()].map(|count| count as f64)
    }

    /// When each transfer on its wire began, in seconds.
    pub fn transfer_times(&self) -> Vec<f64> {
        let record = fs::read(self.path("../spidev")).unwrap();
        let times =
            record.chunks_exact(8).map(|bytes| f64::from_ne_bytes(bytes.try_into().unwrap()));
        times.take_while(|time| *time > 0.0).collect()
    }

    /// How often it had allocated memory by the last transfer on its wire.
    pub fn allocations(&self) -> f64 {
        let record = fs::read(self.path("../spidev")).unwrap();
        f64::from_ne_bytes(*record.last_chunk().unwrap())
    }

    /// A file under /proc, for each of its threads.
    fn threads(&self, file: &str) -> Vec<String> {
        let threads = fs::read_dir(format!("/proc/{}/task", self.child.id())).unwrap();
        threads
            .map(|thread| fs::read_to_string(thread.unwrap().path().join(file)).unwrap())
            .collect()
    }

    /// A number from the status of each of its threads.
    pub fn status(&self, key: &str) -> Vec<f64> {
        let value = |status: &String| {
            status
                .lines()
                .find_map(|line| line.strip_prefix(key)?.split_whitespace().nth(1)?.parse().ok())
        };
        self.threads("status").iter().filter_map(value).collect()
    }

    /// How many FUSE requests it has had. It reads each with one call, and reads nothing else.
    pub fn requests(&self) -> f64 {
        let reads = |io: &String| {
            io.lines().find_map(|line| line.strip_prefix("syscr: ")?.parse::<f64>().ok())
        };
        self.threads("io").iter().filter_map(reads).sum()
    }

    /// Its processor time over the next while, as a share of that.
    pub fn share_of_a_core(&self, time: Duration) -> f64 {
        let (before, start) = (self.processor_time(), Instant::now());
        std::thread::sleep(time);
        (self.processor_time() - before).div_duration_f64(start.elapsed())
    }

    fn processor_time(&self) -> Duration {
        Duration::from_nanos(
            self.threads("schedstat")
                .iter()
                .filter_map(|line| line.split(' ').next()?.parse::<u64>().ok())
                .sum(),
        )
    }
}

impl Drop for Subject {
    fn drop(&mut self) {
        let _ = kill_process(Pid::from_child(&self.child), Signal::TERM);
        let _ = self.child.wait();
    }
}

/// The numbers that the Python side prints for a task.
pub fn python(task: &[&str]) -> Vec<f64> {
    let output = Command::new("python3").arg(SCRIPT).args(task).output().unwrap();
    assert!(
        output.status.success(),
        "start this with benches/run:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout)
        .split_whitespace()
        .map(|number| number.parse().unwrap())
        .collect()
}
