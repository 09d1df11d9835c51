//! Log lines on standard error, in the form that a terminal or the journal wants, or else to syslog.

use std::io::{self, Write};
use std::os::unix::net::UnixDatagram;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender, TryRecvError};
use std::thread;
use std::time::Duration;

use log::{Level, LevelFilter};

use crate::syntax::text::is_unprintable;
use crate::view::live;

/// How long a caller waits for its line to be written.
const PATIENCE: Duration = Duration::from_millis(500);

/// How many lines may wait to be written. More are dropped.
const BACKLOG: usize = 100;

/// What is added to a priority to say that a daemon has sent the line.
const SYSLOG_FACILITY: u8 = 3 << 3;

static USES_SYSLOG: AtomicBool = AtomicBool::new(false);

/// A line on its way to the thread that writes the log.
struct PendingLine {
    bytes: Vec<u8>,
    /// Nothing is sent through this. It is dropped once the line is written, which wakes the caller.
    _receipt: Sender<()>,
}

/// The way to the thread that writes the log, once [`detach`] has started it.
static LOG_THREAD: OnceLock<SyncSender<PendingLine>> = OnceLock::new();

/// Standard error, which after [`detach`] cannot block for long.
#[derive(Default)]
struct LogOutput {
    /// Disconnects once the last line has been written. See [`PendingLine`].
    last_receipt: Option<Receiver<()>>,
}

impl LogOutput {
    /// Whether the last line has still not been written.
    fn is_stuck(&self) -> bool {
        let Some(receipt) = &self.last_receipt else { return false };
        receipt.try_recv() == Err(TryRecvError::Empty)
    }
}

impl Write for LogOutput {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let Some(log_thread) = LOG_THREAD.get() else { return io::stderr().write(line) };
        let patience = if self.is_stuck() { Duration::ZERO } else { PATIENCE };
        let (sender, receipt) = mpsc::channel();
        let pending = PendingLine { bytes: line.to_vec(), _receipt: sender };
        if log_thread.try_send(pending).is_ok() {
            let _ = receipt.recv_timeout(patience);
            self.last_receipt = Some(receipt);
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Moves the writing to a thread. Refusals are logged inside requests, so a terminal stopped
/// with Ctrl-S, or a pipe that nobody reads, would otherwise hang every client. Not even SIGKILL
/// ends a client that waits for a FUSE reply.
pub(super) fn detach() -> io::Result<()> {
    let (sender, lines) = mpsc::sync_channel::<PendingLine>(BACKLOG);
    thread::Builder::new().name("log".to_owned()).spawn(move || {
        for line in lines {
            if USES_SYSLOG.load(Ordering::Relaxed) {
                let _ = send_to_syslog(&line.bytes);
                continue;
            }
            live::make_room(|| {
                let _ = io::stderr().write_all(&line.bytes);
            });
        }
    })?;
    let _ = LOG_THREAD.set(sender);
    Ok(())
}

/// For a daemon that has no standard error any more. It has to come after [`detach`].
pub(super) fn switch_to_syslog() {
    USES_SYSLOG.store(true, Ordering::Relaxed);
}

/// Each line looks for the socket afresh, since syslogd may start after the mounts, or restart.
fn send_to_syslog(line: &[u8]) -> io::Result<usize> {
    UnixDatagram::unbound()?.send_to(line.trim_ascii_end(), "/dev/log")
}

/// Sets up the log. `RUST_LOG` changes what is logged.
pub(super) fn init() {
    let journal = stderr_is_the_journal();
    env_logger::Builder::new()
        .target(env_logger::Target::Pipe(Box::<LogOutput>::default()))
        .filter_level(LevelFilter::Info)
        // fuser warns of each optional request that is not implemented, and repeats the errors
        // that it returns.
        .filter_module("fuser", LevelFilter::Off)
        .parse_default_env()
        .format(move |out, record| {
            // The priorities are those of syslog.
            let (priority, label) = match record.level() {
                Level::Error => (3, "error: "),
                Level::Warn => (4, "warning: "),
                Level::Info => (6, ""),
                Level::Debug | Level::Trace => (7, "debug: "),
            };
            let message = printable(&record.args().to_string());
            if USES_SYSLOG.load(Ordering::Relaxed) {
                let id = std::process::id();
                writeln!(out, "<{}>max7219fs[{id}]: {message}", SYSLOG_FACILITY + priority)
            } else if journal {
                writeln!(out, "<{priority}>{message}")
            } else {
                writeln!(out, "max7219fs: {label}{message}")
            }
        })
        .init();
}

/// systemd puts the journal's device and inode into `JOURNAL_STREAM`. They have to be compared with
/// standard error, since the terminals of a desktop inherit the variable.
fn stderr_is_the_journal() -> bool {
    let Ok(journal) = std::env::var("JOURNAL_STREAM") else { return false };
    let Ok(stderr) = rustix::fs::fstat(io::stderr()) else { return false };
    journal == format!("{}:{}", stderr.st_dev, stderr.st_ino)
}

/// `message` with its control characters escaped, so that a path or a text from a user cannot move
/// the cursor or forge another line.
pub fn printable(message: &str) -> String {
    let mut line = String::with_capacity(message.len());
    for c in message.chars() {
        if is_unprintable(c) {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    line
}
