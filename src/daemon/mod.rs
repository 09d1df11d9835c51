//! The process: its task, its mount, its threads and its end.
//!
//! - This file reads the options and runs the task that they ask for.
//! - `serve` is the usual task. It starts the threads, keeps time, and cleans up at the end.
//!   The other threads wake it with the `doorbell`.
//! - `backend` opens the bus, and `mount/` makes, keeps and removes mounts.
//! - `systemd` reports readiness, feeds the watchdog and gives up privileges.
//! - `system_clock` follows the time of day and the time zone.
//! - `logging` writes the log.
//! - `unsafe_calls` has all of the program's `unsafe` code.

pub mod backend;
mod doorbell;
pub mod logging;
mod mount;
mod serve;
mod system_clock;
mod systemd;
mod unsafe_calls;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use self::backend::OpenBus;
use self::mount::stale;
use crate::config::{self, Config, Task};
use crate::{fs, identify};

/// The exit status for a mistake in the flags or the configuration.
const BAD_OPTIONS: u8 = 2;

/// Does what the command line asks.
pub fn main() -> ExitCode {
    unsafe_calls::keep_the_heap_small();
    logging::init();
    let config = match Config::new(&config::command().get_matches()) {
        Ok(config) => config,
        Err(error) => return fail(error, ExitCode::from(BAD_OPTIONS)),
    };
    match run(&config) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => fail(error, ExitCode::FAILURE),
    }
}

fn run(config: &Config) -> io::Result<()> {
    match config.task {
        Task::Serve => serve::serve(config),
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
