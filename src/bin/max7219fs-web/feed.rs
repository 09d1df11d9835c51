//! Follows a file that wakes `poll`.
//!
//! One thread follows that file for all watchers, and runs only while there are any. It keeps just
//! the latest line, so a slow watcher skips frames and holds nobody up.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use max7219fs::client::Mount;
use parking_lot::Mutex;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::OFlags;
use tokio::sync::watch;

use crate::failure::Failure;

pub const LEDS: &str = "leds";
pub const OVERVIEW: &str = "overview";

/// The least time between two frames. No screen shows more, and a long chain is work to read.
const FRAME_TIME: Duration = Duration::from_millis(15);

/// How often the thread looks for a display that is away.
const RETRY_TIME: Duration = Duration::from_millis(250);

/// While nothing changes, the thread looks this often whether anyone still watches.
const CHECK_TIME: Timespec = Timespec { tv_sec: 1, tv_nsec: 0 };

/// A daemon that leaves the thread waiting for this long hangs, and counts as away.
pub const HANG_TIME: Duration = Duration::from_secs(4);

#[derive(Clone, PartialEq, Eq)]
pub enum News {
    /// The thread has not looked yet.
    Unknown,
    Line(Arc<str>),
    Away,
}

/// The source of all watchers' news.
#[derive(Clone)]
pub struct Feed {
    mountpoint: PathBuf,
    file: &'static str,
    /// It is there while the thread runs.
    sender: Arc<Mutex<Option<watch::Sender<News>>>>,
    /// When the thread last had an answer from the daemon.
    last_answer: Arc<Mutex<Instant>>,
}

impl Feed {
    pub fn new(mountpoint: &Path, file: &'static str) -> Self {
        let last_answer = Arc::new(Mutex::new(Instant::now()));
        Self { mountpoint: mountpoint.to_owned(), file, sender: Arc::default(), last_answer }
    }

    /// Starts the thread for the first watcher.
    pub fn subscribe(&self) -> Result<watch::Receiver<News>, Failure> {
        let mut running = self.sender.lock();
        if let Some(sender) = &*running {
            return Ok(sender.subscribe());
        }
        let (sender, receiver) = watch::channel(News::Unknown);
        *self.last_answer.lock() = Instant::now();
        let feed = self.clone();
        thread::Builder::new()
            .name(self.file.to_owned())
            .spawn(move || feed.run())
            .map_err(|error| Failure::new(StatusCode::SERVICE_UNAVAILABLE, error.to_string()))?;
        *running = Some(sender);
        Ok(receiver)
    }

    /// A timer that has been started again leaves `overview` as it was when it was last read.
    pub fn is_new(&self, news: &News, last: &News) -> bool {
        news != last || (self.file == OVERVIEW && matches!(news, News::Line(_)))
    }

    /// Tells the watchers if the daemon hangs. The thread cannot, since it hangs with it.
    pub fn check_for_hang(&self) {
        if let Some(sender) = &*self.sender.lock() {
            if self.last_answer.lock().elapsed() > HANG_TIME && *sender.borrow() != News::Away {
                sender.send_replace(News::Away);
            }
        }
    }

    /// Tells the watchers any `news`, unless they have it. False if there are none: the thread must end.
    fn publish(&self, news: Option<News>) -> bool {
        let mut running = self.sender.lock();
        let Some(sender) = running.as_ref().filter(|sender| sender.receiver_count() > 0) else {
            *running = None;
            return false;
        };
        if let Some(news) = news.filter(|news| self.is_new(news, &sender.borrow())) {
            sender.send_replace(news);
        }
        true
    }

    fn run(&self) {
        while self.follow_display().is_err() {
            let is_watched = self.publish(Some(News::Away));
            if !is_watched {
                return;
            }
            thread::sleep(RETRY_TIME);
        }
    }

    /// Publishes each change until nobody watches. It fails when the display goes away.
    fn follow_display(&self) -> io::Result<()> {
        let mut file = self.open()?;
        let mut has_changed = true;
        loop {
            let last_answer = std::mem::replace(&mut *self.last_answer.lock(), Instant::now());
            // The watchers may have been told that it hangs.
            has_changed |= last_answer.elapsed() > HANG_TIME;
            // It is read only after a change. The timers in `overview` would be news each second.
            let news = if has_changed { Some(read_line(&mut file)?) } else { None };
            if !self.publish(news) {
                return Ok(());
            }
            thread::sleep(FRAME_TIME);
            let mut polled = [PollFd::new(&file, PollFlags::PRI)];
            has_changed = rustix::io::retry_on_intr(|| poll(&mut polled, Some(&CHECK_TIME)))? > 0;
            // A mount that has been detached goes on serving its open files.
            if !has_changed && !Mount::open(&self.mountpoint).is_ok_and(|mount| mount.has(&file)) {
                file = self.open()?;
                has_changed = true;
            }
        }
    }

    fn open(&self) -> io::Result<File> {
        let opened = Mount::open(&self.mountpoint)
            .and_then(|mount| mount.open_file(self.file, OFlags::RDONLY));
        opened.map(File::from).map_err(|_| io::ErrorKind::NotFound.into())
    }
}

fn read_line(file: &mut File) -> io::Result<News> {
    let mut line = String::new();
    file.rewind()?;
    file.read_to_string(&mut line)?;
    Ok(News::Line(line.trim_end().into()))
}
