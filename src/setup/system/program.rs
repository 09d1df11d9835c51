//! Runs one of the system's tools. No shell is involved, so an argument stays text.

use std::env;
use std::ffi::OsStr;
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Command, Output, Stdio};

pub fn is_installed(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).any(|directory| directory.join(program).is_file())
}

/// What the program has printed. If it fails, the error has its own words.
pub fn run(program: &str, arguments: &[impl AsRef<OsStr>]) -> io::Result<String> {
    let output = output(program, arguments, b"")?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(io::Error::other(format!("{program} has failed: {}", said.trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim_end().to_owned())
}

/// Gives the program this `input`, which has to fit a pipe.
pub fn output(program: &str, arguments: &[impl AsRef<OsStr>], input: &[u8]) -> io::Result<Output> {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    // Ctrl-C must not cut a step short. Setup stops between two of them.
    command.process_group(0);
    let mut child = match command.spawn() {
        Ok(child) => child,
        Err(error) => {
            return Err(io::Error::new(error.kind(), format!("cannot run {program}: {error}")));
        }
    };
    if let Some(mut stdin) = child.stdin.take() {
        // A program that has ended already says why.
        let _ = stdin.write_all(input);
    }
    child.wait_with_output()
}
