//! Turns Ctrl-C, a hang-up or a kill into an error, so that a program can undo what it has begun.

use std::io::{self, ErrorKind};
use std::os::unix::net::UnixStream;
use std::rc::Rc;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

/// Once a signal has come, each of its methods fails with [`ErrorKind::Interrupted`].
#[derive(Clone)]
pub struct Interruption {
    /// Each signal sends it a byte, which is never read.
    signals: Rc<UnixStream>,
}

impl Interruption {
    /// From now on, those signals no longer end the process.
    pub fn catch() -> io::Result<Self> {
        let (signals, sender) = UnixStream::pair()?;
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM] {
            signal_hook::low_level::pipe::register(signal, sender.try_clone()?)?;
        }
        Ok(Self { signals: Rc::new(signals) })
    }

    pub fn check(&self) -> io::Result<()> {
        self.sleep(Duration::ZERO)
    }

    pub fn sleep(&self, length: Duration) -> io::Result<()> {
        let timeout = Timespec::try_from(length).map_err(io::Error::other)?;
        match poll(&mut [PollFd::new(&*self.signals, PollFlags::IN)], Some(&timeout)) {
            Ok(0) => Ok(()),
            Ok(_) | Err(Errno::INTR) => Err(io::Error::new(ErrorKind::Interrupted, "interrupted")),
            Err(errno) => Err(errno.into()),
        }
    }

    /// Waits until standard input can be read.
    pub fn wait_for_input(&self) -> io::Result<()> {
        let stdin = io::stdin();
        let mut sources =
            [PollFd::new(&*self.signals, PollFlags::IN), PollFd::new(&stdin, PollFlags::IN)];
        match poll(&mut sources, None) {
            Ok(_) | Err(Errno::INTR) => self.check(),
            Err(errno) => Err(errno.into()),
        }
    }
}
