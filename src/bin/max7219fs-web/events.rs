//! `/events`: the file `leds` as server-sent events.
//!
//! One thread follows that file for all watchers, and runs only while there are any. It keeps just
//! the latest line, so a slow watcher skips frames and holds nobody up.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};
use futures_util::stream;
use parking_lot::Mutex;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::OFlags;
use tokio::sync::watch;

use crate::failure::Failure;
use crate::mount::Mount;
use crate::routes::Shared;

/// This leaves half of the connections for other requests.
const MAX_WATCHERS: usize = 64;

/// The least time between two frames. No screen shows more, and a long chain is work to read.
const FRAME_TIME: Duration = Duration::from_millis(15);

/// How often the thread looks for a display that is away.
const RETRY_TIME: Duration = Duration::from_millis(250);

/// While nothing changes, the thread looks this often whether anyone still watches.
const CHECK_TIME: Timespec = Timespec { tv_sec: 1, tv_nsec: 0 };

#[derive(Clone, PartialEq, Eq)]
enum News {
    /// The thread has not looked yet.
    Unknown,
    Leds(Arc<str>),
    Away,
}

/// The source of all watchers' news.
#[derive(Clone)]
pub struct Feed {
    mountpoint: PathBuf,
    /// It is there while the thread runs.
    sender: Arc<Mutex<Option<watch::Sender<News>>>>,
}

impl Feed {
    pub fn new(mountpoint: PathBuf) -> Self {
        Self { mountpoint, sender: Arc::default() }
    }

    /// Starts the thread for the first watcher.
    fn subscribe(&self) -> Result<watch::Receiver<News>, Failure> {
        let unavailable = |sentence| Failure::new(StatusCode::SERVICE_UNAVAILABLE, sentence);
        let mut running = self.sender.lock();
        if let Some(sender) = &*running {
            if sender.receiver_count() >= MAX_WATCHERS {
                return Err(unavailable(format!(
                    "{MAX_WATCHERS} are watching, which is the limit"
                )));
            }
            return Ok(sender.subscribe());
        }
        let (sender, receiver) = watch::channel(News::Unknown);
        let feed = self.clone();
        thread::Builder::new()
            .name("leds".to_owned())
            .spawn(move || feed.run())
            .map_err(|error| unavailable(error.to_string()))?;
        *running = Some(sender);
        Ok(receiver)
    }

    /// Tells the watchers `news`, unless they have it. False if there are none: the thread must end.
    fn publish(&self, news: News) -> bool {
        let mut running = self.sender.lock();
        let Some(sender) = running.as_ref().filter(|sender| sender.receiver_count() > 0) else {
            *running = None;
            return false;
        };
        if *sender.borrow() != news {
            sender.send_replace(news);
        }
        true
    }

    fn run(&self) {
        while self.follow_display().is_err() {
            let is_watched = self.publish(News::Away);
            if !is_watched {
                return;
            }
            thread::sleep(RETRY_TIME);
        }
    }

    /// Publishes each change until nobody watches. It fails when the display goes away.
    fn follow_display(&self) -> io::Result<()> {
        let mut file = open_leds(&self.mountpoint)?;
        loop {
            let mut line = String::new();
            file.rewind()?;
            file.read_to_string(&mut line)?;
            if !self.publish(News::Leds(line.trim_end().into())) {
                return Ok(());
            }
            thread::sleep(FRAME_TIME);
            let mut polled = [PollFd::new(&file, PollFlags::PRI)];
            let has_changed =
                rustix::io::retry_on_intr(|| poll(&mut polled, Some(&CHECK_TIME)))? > 0;
            if !has_changed {
                // A mount that has been detached goes on serving its open files.
                file = open_leds(&self.mountpoint)?;
            }
        }
    }
}

fn open_leds(mountpoint: &Path) -> io::Result<File> {
    let opened = Mount::open(mountpoint).and_then(|mount| mount.open_file("leds", OFlags::RDONLY));
    opened.map(File::from).map_err(|_| io::ErrorKind::NotFound.into())
}

/// Sends the present news at once, and then each change.
pub async fn watch(State(shared): State<Arc<Shared>>) -> Result<Response, Failure> {
    let mut receiver = shared.feed.subscribe()?;
    receiver.mark_changed();
    let events = stream::unfold(receiver, |mut receiver| async move {
        let event = next_event(&mut receiver).await?;
        Some((Ok::<_, Infallible>(event), receiver))
    });
    // The header keeps nginx from holding events back. The comments that keep the stream alive
    // also make the kernel notice a watcher that has vanished.
    let stream = Sse::new(events).keep_alive(KeepAlive::default());
    Ok(([("x-accel-buffering", "no")], stream).into_response())
}

async fn next_event(receiver: &mut watch::Receiver<News>) -> Option<Event> {
    loop {
        receiver.changed().await.ok()?;
        let news = receiver.borrow_and_update().clone();
        match news {
            News::Unknown => {}
            News::Leds(line) => return Some(Event::default().event("leds").data(line)),
            // A browser drops an event that has no data.
            News::Away => return Some(Event::default().event("away").data("away")),
        }
    }
}
