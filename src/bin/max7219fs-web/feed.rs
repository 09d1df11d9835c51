//! Follows a file that wakes `poll`.
//!
//! One thread follows that file for all watchers, and runs only while there are any. It keeps just
//! the latest line, so a slow watcher skips frames and holds nobody up.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use max7219fs::client::Follower;
use parking_lot::Mutex;
use tokio::sync::watch;

use crate::failure::Failure;

pub const LEDS: &str = "leds";
pub const OVERVIEW: &str = "overview";

/// The least time between two frames. No screen shows more, and a long chain is work to read.
const FRAME_TIME: Duration = Duration::from_millis(15);

/// While nothing changes, the thread looks this often whether anyone still watches.
const CHECK_TIME: Duration = Duration::from_secs(1);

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
    pub file: &'static str,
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
        self.start_thread()
            .map_err(|error| Failure::new(StatusCode::SERVICE_UNAVAILABLE, error.to_string()))?;
        *running = Some(sender);
        Ok(receiver)
    }

    fn start_thread(&self) -> io::Result<()> {
        let feed = self.clone();
        let follower = Follower::new(&self.mountpoint, self.file)?;
        thread::Builder::new().name(self.file.to_owned()).spawn(move || feed.run(follower))?;
        Ok(())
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

    /// Publishes each change until nobody watches.
    fn run(&self, mut follower: Follower) {
        let mut has_changed = true;
        loop {
            let last_answer = std::mem::replace(&mut *self.last_answer.lock(), Instant::now());
            // The watchers may have been told that it hangs.
            has_changed |= last_answer.elapsed() > HANG_TIME;
            // It is read only after a change. The timers in `overview` would be news each second.
            let news = has_changed.then(|| match follower.read() {
                Some(line) => News::Line(line.into()),
                None => News::Away,
            });
            if !self.publish(news) {
                return;
            }
            thread::sleep(FRAME_TIME);
            has_changed = follower.wait(Some(CHECK_TIME));
        }
    }
}
