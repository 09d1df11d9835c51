//! The images that wait to be decoded. They are taken one at a time, so that memory is
//! bounded, and on a thread that holds no lock, so that nothing else waits for them.

use std::collections::VecDeque;
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use parking_lot::Mutex;

use crate::image::{Image, Room};
use crate::image_process::{self, PATIENCE};
use crate::input::image::ImageFile;
use crate::refusal::Refusal;

/// The most bytes of files that may wait.
const MAX_WAITING_BYTES: usize = 80 << 20;

/// Decoding gives way to the daemon's other threads, and to other programs.
const NICENESS: i32 = 10;

/// A whole image file that has been written.
pub struct Upload {
    pub file: ImageFile,
    /// What it has to be fitted to.
    pub room: Room,
}

impl Upload {
    pub fn decode(self, deadline: Instant) -> Result<Image, Refusal> {
        image_process::decode(self.file, self.room, deadline)
    }
}

type OnDone = Box<dyn FnOnce(Result<Image, Refusal>) + Send>;

struct Job {
    upload: Upload,
    deadline: Instant,
    on_done: OnDone,
}

#[derive(Default)]
struct Backlog {
    jobs: VecDeque<Job>,
    has_thread: bool,
}

/// It has a thread only while it has work. Its clones share one backlog.
#[derive(Clone, Default)]
pub struct Decoder {
    backlog: Arc<Mutex<Backlog>>,
}

impl Decoder {
    /// Calls `on_done` with the outcome, usually from another thread.
    pub fn submit(&self, upload: Upload, on_done: OnDone) {
        let mut backlog = self.backlog.lock();
        let waiting: usize = backlog.jobs.iter().map(|job| job.upload.file.bytes.len()).sum();
        let has_room = waiting + upload.file.bytes.len() <= MAX_WAITING_BYTES;
        if has_room && !backlog.has_thread {
            backlog.has_thread = self.start_thread().is_ok();
        }
        if has_room && backlog.has_thread {
            backlog.jobs.push_back(Job { upload, deadline: Instant::now() + PATIENCE, on_done });
        } else {
            drop(backlog);
            let cause = "too many images wait to be decoded; try again";
            on_done(Err(Refusal::new(libc::EBUSY, cause)));
        }
    }

    pub fn is_idle(&self) -> bool {
        !self.backlog.lock().has_thread
    }

    fn start_thread(&self) -> std::io::Result<()> {
        let decoder = self.clone();
        thread::Builder::new().name("image".to_owned()).spawn(move || decoder.work())?;
        Ok(())
    }

    fn work(&self) {
        // On Linux this is the thread's own priority, which the decoding process inherits.
        let _ = rustix::process::setpriority_process(None, NICENESS);
        while let Some(Job { upload, deadline, on_done }) = self.next_job() {
            on_done(upload.decode(deadline));
        }
    }

    /// After `None`, the thread has to end.
    fn next_job(&self) -> Option<Job> {
        let mut backlog = self.backlog.lock();
        let job = backlog.jobs.pop_front();
        backlog.has_thread = job.is_some();
        job
    }
}
