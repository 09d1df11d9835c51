//! `/events`: the files `leds` and `overview` as server-sent events.

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::pin::pin;
use std::sync::Arc;

use axum::extract::State;
use axum::http::{StatusCode, Uri};
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};
use futures_util::future::{self, Either};
use futures_util::stream;
use percent_encoding::percent_decode_str;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::timeout;

use crate::display::on_mount;
use crate::failure::Failure;
use crate::feed::{Feed, HANG_TIME, LEDS, News, OVERVIEW};

/// This leaves half of the connections for other requests.
const MAX_WATCHERS: usize = 64;

/// What all watchers share.
pub struct Feeds {
    mountpoint: PathBuf,
    leds: Feed,
    overview: Feed,
    places: Arc<Semaphore>,
}

impl Feeds {
    pub fn new(mountpoint: &Path) -> Self {
        Self {
            mountpoint: mountpoint.to_owned(),
            leds: Feed::new(mountpoint, LEDS),
            overview: Feed::new(mountpoint, OVERVIEW),
            places: Arc::new(Semaphore::new(MAX_WATCHERS)),
        }
    }
}

/// One file, as one watcher follows it.
struct Subscription {
    feed: Feed,
    receiver: watch::Receiver<News>,
    /// What goes out before any news from the feed.
    first: Option<News>,
    last_sent: News,
}

impl Subscription {
    /// `None` if the feed has ended.
    async fn next(&mut self) -> Option<(&'static str, News)> {
        loop {
            let news = match self.first.take() {
                Some(first) => first,
                None => {
                    let Ok(changed) = timeout(HANG_TIME / 2, self.receiver.changed()).await else {
                        self.feed.check_for_hang();
                        continue;
                    };
                    changed.ok()?;
                    self.receiver.borrow_and_update().clone()
                }
            };
            if news != News::Unknown && self.feed.is_new(&news, &self.last_sent) {
                self.last_sent = news.clone();
                return Some((self.feed.file, news));
            }
        }
    }
}

struct Watcher {
    /// One or two.
    subscriptions: Vec<Subscription>,
    /// Each file says that the display is away, and once is enough.
    knows_it_is_away: bool,
    _place: OwnedSemaphorePermit,
}

impl Watcher {
    async fn next_event(&mut self) -> Option<Event> {
        loop {
            let (name, news) = match &mut self.subscriptions[..] {
                [only] => only.next().await?,
                [one, other] => match future::select(pin!(one.next()), pin!(other.next())).await {
                    Either::Left((next, _)) | Either::Right((next, _)) => next?,
                },
                _ => return None,
            };
            // The file that has just had news must not keep the other waiting.
            if self.subscriptions[0].feed.file == name {
                self.subscriptions.rotate_left(1);
            }
            let knew_it = std::mem::replace(&mut self.knows_it_is_away, news == News::Away);
            match news {
                News::Line(line) => return Some(Event::default().event(name).data(line)),
                // A browser drops an event that has no data.
                News::Away if !knew_it => return Some(Event::default().event("away").data("away")),
                News::Away | News::Unknown => {}
            }
        }
    }
}

/// The files that `?files=` names, each once. Any other key of the query is ignored.
fn wanted_files(uri: &Uri) -> Result<Vec<&'static str>, Failure> {
    let mut wanted = Vec::new();
    for pair in uri.query().unwrap_or_default().split('&') {
        let Some(list) = pair.strip_prefix("files=") else { continue };
        for name in percent_decode_str(list).decode_utf8_lossy().split(',') {
            let Some(file) = [LEDS, OVERVIEW].into_iter().find(|&file| file == name) else {
                let sentence =
                    format!("files: {name:?} has no events; use {LEDS}, {OVERVIEW} or both");
                return Err(Failure::bad_request(sentence));
            };
            if !wanted.contains(&file) {
                wanted.push(file);
            }
        }
    }
    if wanted.is_empty() {
        wanted.push(LEDS);
    }
    Ok(wanted)
}

async fn subscribe(feeds: &Feeds, name: &'static str) -> Result<Subscription, Failure> {
    let feed = if name == LEDS { &feeds.leds } else { &feeds.overview };
    let mut receiver = feed.subscribe()?;
    let mut first = receiver.borrow_and_update().clone();
    if name == OVERVIEW && matches!(first, News::Line(_)) {
        // The feed has it as of its last change, and its timers have run on since.
        if let Ok(bytes) = on_mount(&feeds.mountpoint, |mount| mount.read(OVERVIEW)).await {
            first = News::Line(String::from_utf8_lossy(&bytes).trim_end().into());
        }
    }
    Ok(Subscription { feed: feed.clone(), receiver, first: Some(first), last_sent: News::Unknown })
}

/// Sends the present news at once, and then each change.
pub async fn watch(State(feeds): State<Arc<Feeds>>, uri: Uri) -> Result<Response, Failure> {
    let files = wanted_files(&uri)?;
    let Ok(place) = feeds.places.clone().try_acquire_owned() else {
        let sentence = format!("{MAX_WATCHERS} are watching, which is the limit");
        return Err(Failure::new(StatusCode::SERVICE_UNAVAILABLE, sentence));
    };
    let mut watcher = Watcher { subscriptions: Vec::new(), knows_it_is_away: false, _place: place };
    for name in files {
        watcher.subscriptions.push(subscribe(&feeds, name).await?);
    }
    let events = stream::unfold(watcher, |mut watcher| async move {
        let event = watcher.next_event().await?;
        Some((Ok::<_, Infallible>(event), watcher))
    });
    // The header keeps nginx from holding events back. The comments that keep the stream alive
    // also make the kernel notice a watcher that has vanished.
    let stream = Sse::new(events).keep_alive(KeepAlive::default());
    Ok(([("x-accel-buffering", "no")], stream).into_response())
}
