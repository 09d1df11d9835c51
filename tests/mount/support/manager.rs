//! Plays systemd's file descriptor store. tests/vm has the real one.

use std::io::IoSliceMut;
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixDatagram;
use std::process::{Command, Stdio};
use std::rc::Rc;

use rustix::net::{RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, recvmsg};
use tempfile::TempDir;

use super::{BINARY, Daemon, output, scratch};

pub struct Manager {
    pub scratch: Rc<TempDir>,
    socket: UnixDatagram,
    pub store: Vec<Stored>,
}

/// A descriptor in the store.
pub struct Stored {
    pub name: String,
    /// Whether systemd would watch it, and so be woken by each request.
    pub is_polled: bool,
    descriptor: OwnedFd,
}

impl Manager {
    pub fn new() -> Self {
        let scratch = scratch(&[]);
        Self {
            socket: UnixDatagram::bind(scratch.path().join("notify")).unwrap(),
            scratch,
            store: Vec::new(),
        }
    }

    /// Starts a daemon with this configuration, and with what the last one has stored.
    pub fn start(&mut self, configuration: &str) -> Daemon {
        std::fs::write(self.scratch.path().join("config"), configuration).unwrap();
        // The shell moves the two descriptors to where systemd would put them.
        let script =
            format!("export LISTEN_PID=$$; exec {BINARY} \"$@\" 3<&0 4<&1 </dev/null >/dev/null");
        let names = Vec::from_iter(self.store.iter().map(|stored| &*stored.name)).join(":");
        let stored = |index: usize| {
            self.store
                .get(index)
                .map_or(Stdio::null(), |stored| stored.descriptor.try_clone().unwrap().into())
        };
        let mut command = Command::new("sh");
        let mut daemon =
            Daemon::launch(self.scratch.clone(), command.args(["-c", &script, "sh"]), |command| {
                if !self.store.is_empty() {
                    command
                        .env("LISTEN_FDS", self.store.len().to_string())
                        .env("LISTEN_FDNAMES", names);
                }
                command.args("--simulate --keep-mount --config config --state state".split(' '));
                command
                    .env("NOTIFY_SOCKET", self.scratch.path().join("notify"))
                    .stdin(stored(0))
                    .stdout(stored(1))
            });
        daemon.leaves_its_mount = true;
        while self.listen() {}
        daemon
    }

    fn listen(&mut self) -> bool {
        let (mut text, mut space) =
            ([0; 256], [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))]);
        let mut control = RecvAncillaryBuffer::new(&mut space);
        let flags = RecvFlags::DONTWAIT | RecvFlags::CMSG_CLOEXEC;
        let Ok(message) =
            recvmsg(&self.socket, &mut [IoSliceMut::new(&mut text)], &mut control, flags)
        else {
            return false;
        };
        let text = String::from_utf8_lossy(&text[..message.bytes]);
        let says = |wanted: &str| text.lines().any(|line| line == wanted);
        let Some(name) = text.lines().find_map(|line| line.strip_prefix("FDNAME=")) else {
            return true;
        };
        if says("FDSTOREREMOVE=1") {
            self.store.retain(|stored| stored.name != name);
        } else if let Some(RecvAncillaryMessage::ScmRights(mut passed)) = control.drain().next() {
            self.store.push(Stored {
                name: name.to_owned(),
                is_polled: !says("FDPOLL=0"),
                descriptor: passed.next().unwrap(),
            });
        }
        true
    }

    /// Runs what the unit runs once a daemon has ended.
    pub fn give_up_after(&self, seconds: &str) -> bool {
        let mut command = Command::new(BINARY);
        output(
            command
                .args(["--clear-stale", "--give-up-after", seconds, "mnt"])
                .current_dir(&*self.scratch),
        )
        .status
        .success()
    }
}

impl Drop for Manager {
    fn drop(&mut self) {
        self.store.clear();
        output(
            Command::new("sh")
                .args(["-c", "fusermount3 -uz mnt || umount -l mnt"])
                .current_dir(&*self.scratch),
        );
    }
}
