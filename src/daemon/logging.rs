//! Log lines on standard error, in the form that a terminal or the journal wants.

use std::io::{self, Write};

use log::{Level, LevelFilter, Log, Metadata, Record};

use crate::input::text::is_unprintable;
use crate::view::make_room_for_log;

/// Keeps log lines and the simulator's picture out of each other's way.
struct Logger(env_logger::Logger);

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        self.0.enabled(metadata)
    }

    fn log(&self, record: &Record<'_>) {
        if self.0.matches(record) {
            make_room_for_log(|| self.0.log(record));
        }
    }

    fn flush(&self) {}
}

/// `RUST_LOG` changes what is logged.
pub(super) fn init() {
    let journal = stderr_is_the_journal();
    let logger = env_logger::Builder::new()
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
        .build();
    log::set_max_level(logger.filter());
    let _ = log::set_logger(Box::leak(Box::new(Logger(logger))));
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
