//! The flags that choose what the program does.

use std::time::Duration;

use super::generate::Artifact;
use super::sources::section::{ConfigError, Section, within};
use crate::syntax::value;

const MAX_GIVE_UP_SECONDS: usize = 3600;

/// What the command line asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// Mount, and serve the files.
    Serve,
    /// Print the layout.
    Check,
    /// Find out how the display is built. It does not ask what the flags have told it.
    Identify {
        /// Whether `--kind` was given.
        knows_kind: bool,
        /// Whether `--chips` was given.
        knows_chips: bool,
    },
    /// Tell whether the bus exists.
    Probe,
    /// Remove a dead mount.
    ClearStale {
        /// Also remove one that does not answer for this long.
        give_up_after: Option<Duration>,
    },
    /// Print the manual page or completions.
    Generate(Artifact),
}

/// The task that `flags` ask for. They may ask for only one.
pub fn parse(flags: &Section) -> Result<Task, ConfigError> {
    let seconds = flags.optional("give-up-after", within(0..=MAX_GIVE_UP_SECONDS))?;
    let give_up_after = seconds.map(|seconds| Duration::from_secs(seconds as u64));
    if give_up_after.is_some() && !flags.has("clear-stale") {
        return Err(flags.error("give-up-after", "it goes with --clear-stale"));
    }

    let identify =
        Task::Identify { knows_kind: flags.has("kind"), knows_chips: flags.has("chips") };
    let mut asked_for = vec![
        ("check", Task::Check),
        ("identify", identify),
        ("probe", Task::Probe),
        ("clear-stale", Task::ClearStale { give_up_after }),
    ];
    asked_for.retain(|(flag, _)| flags.has(flag));
    if let Some(artifact) =
        flags.optional("generate", |text| value::choice(text, &Artifact::NAMES))?
    {
        asked_for.push(("generate", Task::Generate(artifact)));
    }
    match asked_for[..] {
        [] => Ok(Task::Serve),
        [(_, task)] => Ok(task),
        [(first, _), (second, _), ..] => {
            Err(flags.error(second, format!("it cannot go with --{first}")))
        }
    }
}
