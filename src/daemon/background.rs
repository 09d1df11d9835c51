//! `--background`: the daemon goes on in a process of its own, and the caller's returns once the
//! files are served, or with the status of a start that has failed.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::unix::net::UnixStream;
use std::process::ExitCode;

use max7219fs::unsafe_calls;
use rustix::process::{Pid, WaitOptions};

use super::logging;

/// Which of the two processes this is.
pub(super) enum Side {
    /// It has nothing left to do but exit with this status.
    Caller(ExitCode),
    Daemon(WaitingCaller),
}

/// The daemon's line to the process that waits for it.
pub(super) struct WaitingCaller(UnixStream);

/// Must be called while the process has only one thread, and no file open.
pub(super) fn fork() -> io::Result<Side> {
    // The daemon must not hold on to a pipe or a lock of its caller's.
    unsafe_calls::close_inherited_descriptors();
    let (mut callers_end, daemons_end) = UnixStream::pair()?;
    let Some(daemon) = unsafe_calls::fork()? else {
        // No Ctrl-C and no closed terminal reaches it from here on.
        rustix::process::setsid()?;
        return Ok(Side::Daemon(WaitingCaller(daemons_end)));
    };
    drop(daemons_end);
    let is_ready = callers_end.read_exact(&mut [0]).is_ok();
    Ok(Side::Caller(if is_ready { ExitCode::SUCCESS } else { failure_of(daemon) }))
}

/// Waits for a daemon that has ended before it was ready. It has said why itself.
fn failure_of(daemon: Pid) -> ExitCode {
    let waited = rustix::process::waitpid(Some(daemon), WaitOptions::empty());
    if let Ok(Some((_, status))) = waited {
        if let Some(signal) = status.terminating_signal() {
            log::error!("the daemon was ended by signal {signal} before it was ready");
        }
    }
    ExitCode::FAILURE
}

impl WaitingCaller {
    /// Lets go of the caller's terminal, pipes and directory, and then lets the caller return.
    pub fn release(&self) -> io::Result<()> {
        // A very small system may have no /dev/null. A directory takes no output either.
        let null = File::options().read(true).write(true).open("/dev/null");
        let nowhere = null.or_else(|_| File::open("/"))?;
        std::env::set_current_dir("/")?;
        logging::switch_to_syslog();
        rustix::stdio::dup2_stdin(&nowhere)?;
        rustix::stdio::dup2_stdout(&nowhere)?;
        rustix::stdio::dup2_stderr(&nowhere)?;
        // This fails if the caller has been interrupted, and so has reported a failure.
        (&self.0).write_all(b"!")
    }
}
