//! The only calls that Rust cannot check.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, OwnedFd};
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::process::Pid;

/// Keeps glibc's allocator from holding memory that is not in use.
pub fn keep_the_heap_small() {
    // SAFETY: each call takes two numbers, and is made before there is a second thread.
    #[cfg(target_env = "gnu")]
    unsafe {
        // Larger blocks go back to the system when they are freed. Left to itself, glibc raises this
        // threshold whenever such a block is freed, and then keeps up to 64 MiB after an image.
        libc::mallopt(libc::M_MMAP_THRESHOLD, 256 * 1024);
        // All threads share one heap, so that each can use what another has freed.
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

/// Closes all but standard input, output and error. Before Linux 5.9 it does nothing.
pub fn close_inherited_descriptors() {
    // SAFETY: its one caller comes before the program keeps any file open, so nothing owns these.
    unsafe { libc::syscall(libc::SYS_close_range, 3_u32, u32::MAX, 0_u32) };
}

/// Copies the process. The original gets the id of the copy, and the copy gets `None`.
pub fn fork() -> io::Result<Option<Pid>> {
    // SAFETY: its one caller comes before there is a second thread. So no lock is held, and the
    // copy may do all that the original could.
    match unsafe { libc::fork() } {
        -1 => Err(io::Error::last_os_error()),
        id => Ok(Pid::from_raw(id)),
    }
}

/// The descriptors that systemd has passed, each with its name. Later calls give none.
pub fn inherited_descriptors() -> Vec<(OwnedFd, String)> {
    static TAKEN: AtomicBool = AtomicBool::new(false);
    let mut descriptors = Vec::new();
    let was_taken = TAKEN.swap(true, Ordering::Relaxed);
    if was_taken {
        return descriptors;
    }
    let Ok(passed) = sd_notify::listen_fds_with_names() else { return descriptors };
    for (number, name) in passed {
        // SAFETY: sd_notify has checked that it is meant for this process and is open. It was open
        // before the process began, so nothing in it owns it, and this happens only once.
        let descriptor = unsafe { OwnedFd::from_raw_fd(number) };
        descriptors.push((descriptor, name));
    }
    descriptors
}

/// Clones the FUSE connection `kept`, and puts the clone in place of the descriptor `session`.
///
/// If the daemon dies, the kernel closes the clone. The requests that were read through it then
/// fail instead of hanging, and those not yet read wait for the next daemon.
pub fn serve_on_a_clone(session: BorrowedFd<'_>, kept: BorrowedFd<'_>) -> io::Result<()> {
    const FUSE_DEV_IOC_CLONE: libc::Ioctl = libc::_IOR::<u32>(229, 0);
    let clone = File::options().read(true).write(true).open("/dev/fuse")?;
    let original = kept.as_raw_fd();
    let checked = |result| if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) };
    // SAFETY: the call reads four bytes, which `original` has, and both descriptors are open.
    checked(unsafe { libc::ioctl(clone.as_raw_fd(), FUSE_DEV_IOC_CLONE, &original) })?;
    // SAFETY: the number stays open throughout and keeps its owner, which has not begun to read.
    checked(unsafe { libc::dup3(clone.as_raw_fd(), session.as_raw_fd(), libc::O_CLOEXEC) })
}
