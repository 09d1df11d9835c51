//! The process: its task, its mount, its threads and its end.

mod backend;
mod logging;
mod mount;
mod serve;
mod system_clock;
mod systemd;
mod unsafe_calls;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use self::mount::stale;
use crate::config::{self, Config, Task};
use crate::{fs, identify};

const BAD_OPTIONS: u8 = 2;

/// Does what the command line asks.
pub fn main() -> ExitCode {
    unsafe_calls::return_large_blocks();
    logging::init();
    let config = match Config::new(&config::command().get_matches()) {
        Ok(config) => config,
        Err(error) => return fail(error, ExitCode::from(BAD_OPTIONS)),
    };
    run(&config).map_or_else(|error| fail(error, ExitCode::FAILURE), |()| ExitCode::SUCCESS)
}

fn run(config: &Config) -> io::Result<()> {
    match config.task {
        Task::Serve => serve::serve(config),
        Task::Check => {
            config.warnings().iter().for_each(|warning| log::warn!("{warning}"));
            io::stdout().write_all(config.report().as_bytes())
        }
        Task::Generate(artifact) => io::stdout().write_all(&artifact.render(fs::descriptions())?),
        Task::ClearStale { give_up_after: None } => stale::clear(&config.mountpoint),
        Task::ClearStale { give_up_after: Some(patience) } => {
            stale::clear_unanswered(&config.mountpoint, patience)
        }
        Task::Probe => backend::probe(&config.backend),
        Task::Identify { knows_kind, knows_chips } => {
            let (bus, simulator) = backend::open(config)?;
            let configuration = identify::run(config, knows_kind, knows_chips, bus, simulator)?;
            io::stdout().write_all(configuration.as_bytes())
        }
    }
}

fn fail(error: impl Display, status: ExitCode) -> ExitCode {
    log::error!("{error}");
    status
}
