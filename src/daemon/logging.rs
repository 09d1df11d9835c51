//! Log lines on standard error, in the form that a terminal or the journal wants.

use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender, TryRecvError};
use std::thread;
use std::time::Duration;

use log::{Level, LevelFilter};

use crate::syntax::text::is_unprintable;
use crate::view::live;

/// How long a caller waits for its line to be written, and how many lines may wait for a reader.
const PATIENCE: Duration = Duration::from_millis(500);
const BACKLOG: usize = 100;

/// Takes a line, and a sender that is dropped once it is written.
static SCRIBE: OnceLock<SyncSender<(Vec<u8>, Sender<()>)>> = OnceLock::new();

/// Standard error, which after [`detach`] cannot block for long.
#[derive(Default)]
struct Outlet {
    /// Connected while the last line has not been written.
    last: Option<Receiver<()>>,
}

impl Write for Outlet {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let Some(scribe) = SCRIBE.get() else { return io::stderr().write(line) };
        let stuck =
            self.last.as_ref().is_some_and(|last| last.try_recv() == Err(TryRecvError::Empty));
        let (receipt, written) = mpsc::channel();
        if scribe.try_send((line.to_vec(), receipt)).is_ok() {
            let _ = written.recv_timeout(if stuck { Duration::ZERO } else { PATIENCE });
            self.last = Some(written);
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Moves the writing to a thread. Refusals are logged inside requests, so a terminal stopped
/// with Ctrl-S, or a pipe that nobody reads, would otherwise hang every client beyond SIGKILL.
pub(super) fn detach() -> io::Result<()> {
    let (scribe, lines) = mpsc::sync_channel::<(Vec<u8>, _)>(BACKLOG);
    thread::Builder::new().name("log".to_owned()).spawn(move || {
        for (line, _receipt) in lines {
            live::make_room(|| drop(io::stderr().write_all(&line)));
        }
    })?;
    SCRIBE.get_or_init(|| scribe);
    Ok(())
}

/// `RUST_LOG` changes what is logged.
pub(super) fn init() {
    let journal = stderr_is_the_journal();
    env_logger::Builder::new()
        .target(env_logger::Target::Pipe(Box::<Outlet>::default()))
        .filter_level(LevelFilter::Info)
        // fuser warns of each optional request that is not implemented, and repeats the errors
        // that it returns.
        .filter_module("fuser", LevelFilter::Off)
        .parse_default_env()
        .format(move |out, record| {
            let (priority, label) = match record.level() {
                Level::Error => (3, "error: "),
                Level::Warn => (4, "warning: "),
                Level::Info => (6, ""),
                Level::Debug | Level::Trace => (7, "debug: "),
            };
            let message = printable(&record.args().to_string());
            if journal {
                writeln!(out, "<{priority}>{message}")
            } else {
                writeln!(out, "max7219fs: {label}{message}")
            }
        })
        .init();
}

/// The variable alone is not enough: a desktop's terminals inherit it.
fn stderr_is_the_journal() -> bool {
    let stream =
        rustix::fs::fstat(io::stderr()).map(|stat| format!("{}:{}", stat.st_dev, stat.st_ino));
    stream.is_ok_and(|stream| std::env::var("JOURNAL_STREAM") == Ok(stream))
}

/// One line, in which no path or text of a user's can move the cursor or forge another line.
fn printable(message: &str) -> String {
    let mut line = String::with_capacity(message.len());
    for c in message.chars() {
        if is_unprintable(c) { line.extend(c.escape_default()) } else { line.push(c) }
    }
    line
}
