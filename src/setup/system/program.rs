//! Runs one of the system's tools. No shell is involved, so an argument stays text.

use std::ffi::OsStr;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::{env, io};

pub fn is_installed(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).any(|directory| directory.join(program).is_file())
}

/// What the program has printed. If it fails, the error has its own words.
pub fn run(program: &str, arguments: &[impl AsRef<OsStr>]) -> io::Result<String> {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null());
    // Ctrl-C must not cut a step short. Setup stops between two of them.
    command.process_group(0);
    let output = match command.output() {
        Ok(output) => output,
        Err(error) => {
            return Err(io::Error::new(error.kind(), format!("cannot run {program}: {error}")));
        }
    };
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(io::Error::other(format!("{program} has failed: {}", said.trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim_end().to_owned())
}
