//! `max7219fs-mqtt` reaches the files of a max7219fs over MQTT, and shows them to Home Assistant.
//!
//! It is a client of the files like any other.
//!
//! - `starting/` has the options, the broker's address and the login. `topics` names the topics.
//! - `broker/` keeps the connection, on the main thread, and hands on what comes.
//! - The `inbox` lets messages wait in their order, and its thread carries out the `commands` in them.
//! - `reports/` publishes what is on the display, from threads of its own.

mod broker;
mod commands;
mod inbox;
mod reports;
mod starting;
mod topics;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::thread;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use self::broker::{Broker, Settings};
use self::inbox::Inbox;
use self::starting::login::Login;
use self::starting::options::Options;

/// The exit status for bad options, which starting again cannot cure.
const BAD_OPTIONS: u8 = 2;

fn main() -> ExitCode {
    // Otherwise it would keep the memory of its longest backlog.
    max7219fs::unsafe_calls::keep_the_heap_small();
    let options = Options::from_command_line();
    let login = match options.login_file.as_deref().map(Login::read) {
        None => None,
        Some(Ok(login)) => login,
        Some(Err(cause)) => {
            eprintln!("error: {cause}");
            return ExitCode::from(BAD_OPTIONS);
        }
    };
    let settings = Settings { address: options.broker, login, topics: options.topics };
    let outcome = if options.only_checks {
        broker::check(settings).map_err(io::Error::other)
    } else {
        serve(settings, &options.mountpoint)
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Goes on until a signal comes, unless it cannot begin.
fn serve(settings: Settings, mountpoint: &Path) -> io::Result<()> {
    let topics = settings.topics.clone();
    let broker = Broker::new(settings);
    let reporter = reports::start(mountpoint, topics.clone(), broker.outbox.clone())?;
    let inbox = Inbox::start(mountpoint, topics, broker.outbox.clone(), reporter.clone())?;
    exit_on_a_signal(inbox.clone())?;
    broker.serve(&inbox, &reporter)
}

/// It sends no DISCONNECT, so the broker publishes its will, which is `offline`.
fn exit_on_a_signal(inbox: Inbox) -> io::Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM])?;
    thread::Builder::new().name("signals".into()).spawn(move || {
        signals.forever().next();
        inbox.exit()
    })?;
    Ok(())
}

/// Unlike `eprintln`, this goes on if nobody reads the log any more.
fn log(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
