//! The process: its task, its mount, its threads and its end.
//!
//! - This file reads the options and runs the task that they ask for.
//! - `serve` is the usual task. It starts the threads, keeps time, and cleans up at the end.
//!   The other threads wake it with the `doorbell`.
//! - `backend` opens the bus, and `mount/` makes, keeps and removes mounts.
//! - `background` leaves the caller behind, for `--background` and `mount`.
//! - `systemd` reports readiness, feeds the watchdog and gives up privileges.
//! - `system_clock` follows the time of day and the time zone.
//! - `logging` writes the log.

pub mod backend;
mod background;
mod doorbell;
pub mod logging;
mod mount;
mod serve;
mod system_clock;
mod systemd;

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, path, thread};

use self::backend::OpenBus;
use self::background::Side;
use self::mount::stale;
use crate::config::{Backend, Config, Task};
use crate::{fs, identify};

/// The exit status for a mistake in the flags or the configuration.
const BAD_OPTIONS: u8 = 2;

/// `umount` returns before its daemon has let go of the bus, and a `mount` may follow at once.
const LAST_DAEMON_ENDS_WITHIN: Duration = Duration::from_secs(1);

/// Does what the command line asks.
pub fn main() -> ExitCode {
    max7219fs::unsafe_calls::keep_the_heap_small();
    logging::init();
    let arguments: Vec<OsString> = env::args_os().collect();
    let config = match Config::of_command_line(&arguments) {
        Ok(config) => config,
        Err(error) => return fail(error, ExitCode::from(BAD_OPTIONS)),
    };
    let outcome = if config.background && config.task == Task::Serve {
        serve_in_the_background(config)
    } else {
        run(&config).map(|()| ExitCode::SUCCESS)
    };
    outcome.unwrap_or_else(|error| fail(error, ExitCode::FAILURE))
}

fn serve_in_the_background(mut config: Config) -> io::Result<ExitCode> {
    if let Backend::Spi { device, .. } = &mut config.backend {
        // It is opened again after a fault, and the daemon has left this directory by then.
        *device = path::absolute(&device)?;
    }
    let caller = match background::fork()? {
        Side::Caller(status) => return Ok(status),
        Side::Daemon(caller) => caller,
    };
    let deadline = Instant::now() + LAST_DAEMON_ENDS_WITHIN;
    loop {
        let Err(error) = serve::serve(&config, Some(&caller)) else { return Ok(ExitCode::SUCCESS) };
        let is_in_use = matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::ResourceBusy);
        if !is_in_use || Instant::now() > deadline {
            return Err(error);
        }
        thread::sleep(Duration::from_millis(20));
    }
}

fn run(config: &Config) -> io::Result<()> {
    match config.task {
        Task::Serve => serve::serve(config, None),
        Task::Check => {
            for warning in config.warnings() {
                log::warn!("{warning}");
            }
            io::stdout().write_all(config.report().as_bytes())
        }
        Task::Generate(artifact) => io::stdout().write_all(&artifact.render(fs::descriptions())?),
        Task::ClearStale { give_up_after: None } => stale::clear(&config.mountpoint),
        Task::ClearStale { give_up_after: Some(patience) } => {
            stale::clear_unanswered(&config.mountpoint, patience)
        }
        Task::Probe => backend::probe(&config.backend),
        Task::Identify { knows_kind, knows_chips } => {
            let OpenBus { bus, simulator } = backend::open(config)?;
            let configuration = identify::run(config, knows_kind, knows_chips, bus, simulator)?;
            io::stdout().write_all(configuration.as_bytes())
        }
    }
}

fn fail(error: impl Display, status: ExitCode) -> ExitCode {
    log::error!("{error}");
    status
}
