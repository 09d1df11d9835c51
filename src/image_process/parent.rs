//! Starts the decoding process, waits for it no longer than is allowed, and says why it failed.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::sync::Once;
use std::time::{Duration, Instant};

use super::child::ARGUMENT;
use super::messages::{self, DecoderReply};
use crate::image::{Image, Room, damaged};
use crate::input::image::ImageFile;
use crate::memory;
use crate::refusal::Refusal;

/// How long a picture may take. Its writer waits meanwhile, and not even SIGKILL ends that wait.
pub const PATIENCE: Duration = Duration::from_secs(20);

/// The most that is written to the socket in one call. The kernel takes a larger write in pieces,
/// and starts the timeout again for each, so such a write could outlast the deadline.
const MAX_WRITE_BYTES: usize = 32 * 1024;

/// Fits `file` to `room`, or gives up at the `deadline`.
pub fn decode(file: ImageFile, room: Room, deadline: Instant) -> Result<Image, Refusal> {
    // This path leads to the running program even after an upgrade has replaced its file.
    let mut command = Command::new("/proc/self/exe");
    command.arg0("max7219fs").arg(ARGUMENT).env_remove("RUST_BACKTRACE");
    decode_with(command, file, room, deadline)
}

fn decode_with(
    command: Command,
    file: ImageFile,
    room: Room,
    deadline: Instant,
) -> Result<Image, Refusal> {
    let mut process = match Process::start(command, deadline) {
        Ok(process) => process,
        Err(error) if cannot_run_here(&error) => return decode_in_this_process(&file, room),
        Err(error) if error.kind() == ErrorKind::OutOfMemory => return Err(memory::lacking()),
        Err(error) => {
            let cause = format!("the decoder cannot be started: {error}; try again");
            return Err(Refusal::new(libc::EBUSY, cause));
        }
    };
    match process.greets() {
        Ok(true) => {}
        Ok(false) => {
            // It ended without a greeting. If it exited and was not killed, then /proc/self/exe
            // is some other program, such as ld.so.
            let has_exited = process.end().is_some_and(|status| status.code().is_some());
            if has_exited {
                return decode_in_this_process(&file, room);
            }
            return Err(process.cause_of_death(""));
        }
        Err(error) => return Err(process.cause_of(&error)),
    }
    match process.ask(file, room) {
        Ok(DecoderReply::Decoded(outcome)) => outcome,
        Ok(DecoderReply::LastWords(words)) => Err(process.cause_of_death(&words)),
        Err(error) => Err(process.cause_of(&error)),
    }
}

fn cannot_run_here(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::ENOEXEC | libc::ENOENT | libc::EACCES | libc::EPERM))
}

/// A program cannot start itself again if it runs under qemu-user with no binfmt_misc, or was
/// started by hand through ld.so. It is better to show pictures unguarded there than to show none.
fn decode_in_this_process(file: &ImageFile, room: Room) -> Result<Image, Refusal> {
    static WARNING: Once = Once::new();
    WARNING.call_once(|| {
        log::warn!("the program cannot start itself, so a bad picture could end or stall it");
    });
    Image::decode(file, room)
}

/// A decoding process. It is ended when this is dropped.
struct Process {
    child: Child,
    connection: BufReader<Connection>,
}

impl Process {
    /// One socket is its standard input, output and error.
    fn start(mut command: Command, deadline: Instant) -> io::Result<Self> {
        let (socket, its_end) = UnixStream::pair()?;
        let its_end = OwnedFd::from(its_end);
        command.stdin(its_end.try_clone()?).stdout(its_end.try_clone()?).stderr(its_end);
        let connection = BufReader::new(Connection { socket, deadline });
        Ok(Self { child: command.spawn()?, connection })
    }

    /// Whether it greets before it ends. The dynamic linker's warnings may come first.
    fn greets(&mut self) -> io::Result<bool> {
        loop {
            let mut line = Vec::new();
            if self.connection.read_until(b'\n', &mut line)? == 0 {
                return Ok(false);
            }
            if line == messages::GREETING.as_bytes() {
                return Ok(true);
            }
        }
    }

    fn ask(&mut self, file: ImageFile, room: Room) -> io::Result<DecoderReply> {
        // If this fails, the process has died or time is up. Reading will tell which.
        let _ = messages::write_request(self.connection.get_mut(), &file, room);
        drop(file);
        messages::read_reply(&mut self.connection)
    }

    /// Kills it if it still runs, and says how it ended.
    fn end(&mut self) -> Option<ExitStatus> {
        let _ = self.child.kill();
        self.child.wait().ok()
    }

    /// What the writer is told after an `error` on the connection.
    fn cause_of(&mut self, error: &io::Error) -> Refusal {
        if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock) {
            let seconds = PATIENCE.as_secs();
            let cause = format!("the picture was not decoded within {seconds} s; make it smaller");
            return Refusal::new(libc::ETIMEDOUT, cause);
        }
        if error.kind() == ErrorKind::OutOfMemory {
            return memory::lacking();
        }
        self.cause_of_death("")
    }

    /// What the writer is told when the process has died.
    fn cause_of_death(&mut self, last_words: &str) -> Refusal {
        let signal = self.end().and_then(|status| status.signal());
        // Rust aborts with these words when a limit is reached. When the machine or the service
        // has no memory left, the kernel kills the process without any.
        let is_past_a_limit = last_words.contains("memory allocation of");
        let was_killed = last_words.is_empty() && signal == Some(libc::SIGKILL);
        if is_past_a_limit || was_killed {
            return memory::lacking();
        }
        log::debug!("the decoder crashed with signal {signal:?}: {last_words}");
        damaged("the decoder crashed on it; save it again with another program")
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

/// A socket that blocks no longer than until a deadline.
struct Connection {
    socket: UnixStream,
    deadline: Instant,
}

impl Connection {
    fn time_left(&self) -> io::Result<Duration> {
        let left = self.deadline.saturating_duration_since(Instant::now());
        if left.is_zero() { Err(ErrorKind::TimedOut.into()) } else { Ok(left) }
    }
}

impl Read for Connection {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.socket.set_read_timeout(Some(self.time_left()?))?;
        self.socket.read(buffer)
    }
}

impl Write for Connection {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.socket.set_write_timeout(Some(self.time_left()?))?;
        self.socket.write(&bytes[..bytes.len().min(MAX_WRITE_BYTES)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::image::Kind;

    /// Decodes a dot, with this shell script in place of the decoding process.
    fn decode_with_script(script: &str, patience: Duration) -> Result<Image, Refusal> {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        let file = ImageFile { kind: Kind::Pnm, bytes: b"P1 3 1 010\n".to_vec() };
        decode_with(
            command,
            file,
            Room { width: 8, height: 8, may_scroll: true },
            Instant::now() + patience,
        )
    }

    #[test]
    fn each_way_to_die_has_its_errno() {
        for (death, errno, words) in [
            ("echo 'thread main panicked' >&2; kill -ABRT $$", libc::EINVAL, "crashed"),
            ("echo 'thread main panicked' >&2; exit 101", libc::EINVAL, "crashed"),
            ("printf 'image\\nhalf'; kill -SEGV $$", libc::EINVAL, "crashed"),
            ("echo 'memory allocation of 9 bytes failed' >&2; exit 1", libc::ENOMEM, "memory"),
            ("kill -KILL $$", libc::ENOMEM, "memory"),
        ] {
            let script = format!("ulimit -c 0; echo max7219fs decodes; {death}");
            let refusal = decode_with_script(&script, PATIENCE).unwrap_err();
            assert_eq!(refusal.errno, errno, "{death}");
            assert!(refusal.cause.contains(words), "{refusal}");
        }
    }

    #[test]
    fn a_process_that_never_answers_is_given_up_at_the_deadline() {
        for script in ["exec sleep 999", "echo max7219fs decodes; exec sleep 999"] {
            let refusal = decode_with_script(script, Duration::from_millis(50)).unwrap_err();
            assert_eq!(refusal.errno, libc::ETIMEDOUT);
        }
    }

    #[test]
    fn a_program_that_cannot_start_itself_decodes_all_the_same() {
        let image = decode_with_script("echo 'unknown option' >&2; exit 127", PATIENCE).unwrap();
        assert_eq!(image.frames[0].pixels.to_string(), ".#.\n");
    }
}
