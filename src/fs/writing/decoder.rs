//! The images that wait to be decoded. They are taken one at a time, so that memory is
//! bounded, and on a thread that holds no lock, so that nothing else waits for them.

use std::collections::VecDeque;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::image::{Image, Room};
use crate::image_process::{self, PATIENCE};
use crate::input::image::ImageFile;
use crate::refusal::Refusal;

/// The most bytes of files that may wait.
const MAX_WAITING_BYTES: usize = 80 << 20;

/// An image that has waited no longer than this has had nearly all of its time to itself.
const SHORT_WAIT: Duration = Duration::from_secs(2);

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
    submitted: Instant,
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
            backlog.jobs.push_back(Job { upload, submitted: Instant::now(), on_done });
        } else {
            drop(backlog);
            on_done(Err(busy()));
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
        while let Some(Job { upload, submitted, on_done }) = self.next_job() {
            on_done(after_waiting(submitted.elapsed(), || upload.decode(submitted + PATIENCE)));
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

/// What becomes of an image that has `waited` for others. That counts towards its time, because
/// its writer cannot be interrupted. But the image is not to blame if the rest is too short.
fn after_waiting<T>(
    waited: Duration,
    decode: impl FnOnce() -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    if waited >= PATIENCE {
        return Err(busy());
    }
    match decode() {
        Err(refusal) if refusal.errno == libc::ETIMEDOUT && waited > SHORT_WAIT => Err(busy()),
        outcome => outcome,
    }
}

fn busy() -> Refusal {
    Refusal::new(libc::EBUSY, "too many images wait to be decoded; try again")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The errnos of writers that all come at once, with images that each take `seconds`.
    fn errnos(writers: usize, seconds: u64) -> Vec<i32> {
        let mut elapsed = Duration::ZERO;
        let mut errnos = Vec::new();
        for _ in 0..writers {
            let outcome = after_waiting(elapsed, || {
                assert!(elapsed < PATIENCE, "a decoder was started with no time left");
                elapsed += Duration::from_secs(seconds);
                if elapsed > PATIENCE {
                    return Err(Refusal::new(libc::ETIMEDOUT, "make it smaller"));
                }
                Ok(())
            });
            errnos.push(outcome.err().map_or(0, |refusal| refusal.errno));
        }
        errnos
    }

    #[test]
    fn only_an_image_that_had_the_time_to_itself_is_too_slow() {
        assert_eq!(errnos(40, 3), [vec![0; 6], vec![libc::EBUSY; 34]].concat());
        assert_eq!(errnos(3, 21), [libc::ETIMEDOUT, libc::EBUSY, libc::EBUSY]);
    }

    #[test]
    fn a_wait_hides_no_other_fault() {
        let damaged = Err::<(), _>(Refusal::invalid("damaged"));
        assert_eq!(after_waiting(PATIENCE / 2, || damaged.clone()), damaged);
    }
}
