//! Decodes images outside the lock, one at a time so that memory is bounded.

use std::collections::VecDeque;
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use parking_lot::Mutex;

use crate::device::Device;
use crate::fs::tree::node::Address;
use crate::image::Image;
use crate::image_process::{self, PATIENCE};
use crate::input::image::ImageFile;
use crate::refusal::Refusal;

/// The most bytes of files that may wait.
const MAX_WAITING_BYTES: usize = 80 << 20;

/// Decoding gives way to the daemon's other threads, and to other programs.
const NICENESS: i32 = 10;

/// A whole file that has been written to `image`.
pub struct Upload {
    pub address: Address,
    file: ImageFile,
    /// The width and height of its area.
    area: (usize, usize),
}

impl Upload {
    pub fn new(device: &Device, address: Address, file: ImageFile) -> Self {
        let grid = &device.display.area(address.target.slot.area).screen.grid;
        Self { area: (grid.width(), grid.height()), address, file }
    }

    pub fn decode(self, deadline: Instant) -> Result<Image, Refusal> {
        image_process::decode(self.file, self.area, deadline)
    }
}

type Done = Box<dyn FnOnce(Result<Image, Refusal>) + Send>;

#[derive(Default)]
struct Backlog {
    waiting: VecDeque<(Upload, Instant, Done)>,
    has_thread: bool,
}

/// The line of images that wait. It has a thread only while it has work.
#[derive(Clone, Default)]
pub struct Decoder(Arc<Mutex<Backlog>>);

impl Decoder {
    /// Calls `done` with the outcome, usually from another thread.
    pub fn submit(&self, upload: Upload, done: Done) {
        let mut backlog = self.0.lock();
        let waiting: usize =
            backlog.waiting.iter().map(|(upload, ..)| upload.file.bytes.len()).sum();
        let decoder = self.clone();
        let start =
            || thread::Builder::new().name("image".to_owned()).spawn(move || decoder.work());
        if waiting + upload.file.bytes.len() > MAX_WAITING_BYTES
            || !backlog.has_thread && start().is_err()
        {
            drop(backlog);
            return done(Err(Refusal::new(
                libc::EBUSY,
                "too many images wait to be decoded; try again",
            )));
        }
        backlog.has_thread = true;
        backlog.waiting.push_back((upload, Instant::now() + PATIENCE, done));
    }

    pub fn is_idle(&self) -> bool {
        !self.0.lock().has_thread
    }

    fn work(&self) {
        // On Linux this is the thread's own priority, which the decoding process inherits.
        let _ = rustix::process::setpriority_process(None, NICENESS);
        while let Some((upload, deadline, done)) = self.next() {
            done(upload.decode(deadline));
        }
    }

    fn next(&self) -> Option<(Upload, Instant, Done)> {
        let mut backlog = self.0.lock();
        backlog.has_thread = !backlog.waiting.is_empty();
        backlog.waiting.pop_front()
    }
}
