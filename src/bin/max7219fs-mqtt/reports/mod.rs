//! Publishes `status` and `overview`, and what Home Assistant needs.
//!
//! - One thread sleeps until `overview` changes. Another gets that `News` and the broker's, and publishes.
//! - `states` works out what the entities show, and `discovery` describes them.

mod discovery;
mod states;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use max7219fs::client::{Error, Follower, Mount};
use rustix::io::Errno;

use self::discovery::Discovery;
pub use self::states::OVERVIEW_CHARACTERS;
use self::states::States;
use crate::broker::Outbox;
use crate::log;
use crate::topics::Topics;

const ONLINE: &str = "online";
pub const OFFLINE: &str = "offline";

/// The least time between two reports.
const REPORT_TIME: Duration = Duration::from_millis(500);

/// A new mount is noticed at once. A mount that could not be read is tried again this often.
const RETRY_TIME: Duration = Duration::from_secs(10);

pub enum News {
    /// `overview` has changed, or the display has gone.
    DisplayChanged,
    /// It may have lost its content, so `online` is sent even if there was no time for `offline`.
    DisplayReturned,
    /// A connection has been made, and gets the messages under `set`.
    Listening,
    Disconnected,
    HomeAssistantStarted,
    /// The description of the device that the broker has kept, perhaps from another run.
    EarlierDiscovery(Vec<u8>),
}

/// The way to the thread that publishes.
#[derive(Clone)]
pub struct Reporter(Sender<News>);

impl Reporter {
    pub fn tell(&self, news: News) {
        // The thread lasts as long as the process.
        let _ = self.0.send(news);
    }
}

pub fn start(mountpoint: &Path, topics: Topics, outbox: Outbox) -> io::Result<Reporter> {
    let (sender, all_news) = mpsc::channel();
    let reports = Reports {
        mountpoint: mountpoint.to_owned(),
        topics,
        outbox,
        is_listening: false,
        is_away: false,
        discovery: Discovery::default(),
        sent: Sent::default(),
    };
    thread::Builder::new().name("reports".into()).spawn(move || reports.run(&all_news))?;

    let follower = Follower::new(mountpoint, "overview")?;
    let reporter = Reporter(sender.clone());
    thread::Builder::new().name("overview".into()).spawn(move || follow(follower, &reporter))?;
    Ok(Reporter(sender))
}

fn follow(mut follower: Follower, reporter: &Reporter) {
    loop {
        let openings = follower.openings();
        let is_away = follower.read().is_none();
        let has_returned = openings > 0 && follower.openings() > openings;
        reporter.tell(if has_returned { News::DisplayReturned } else { News::DisplayChanged });
        thread::sleep(REPORT_TIME);

        let longest_wait = if is_away { Some(RETRY_TIME) } else { None };
        let mut has_news = false;
        while !has_news {
            has_news = follower.wait(longest_wait);
        }
    }
}

struct Reports {
    mountpoint: PathBuf,
    topics: Topics,
    outbox: Outbox,
    is_listening: bool,
    /// Whether the log says so.
    is_away: bool,
    discovery: Discovery,
    sent: Sent,
}

/// What the broker and Home Assistant have. Each is empty until it has been sent.
#[derive(Default)]
struct Sent {
    status: String,
    discovery: String,
    entities: String,
}

impl Reports {
    fn run(mut self, all_news: &Receiver<News>) {
        while let Ok(first) = all_news.recv() {
            self.note(first);
            for news in all_news.try_iter() {
                self.note(news);
            }
            if self.is_listening {
                self.report();
                thread::sleep(REPORT_TIME);
            }
        }
    }

    fn note(&mut self, news: News) {
        match news {
            News::DisplayChanged => {}
            News::DisplayReturned => self.sent.status.clear(),
            News::Listening => {
                self.is_listening = true;
                self.sent = Sent::default();
            }
            News::Disconnected => self.is_listening = false,
            News::HomeAssistantStarted => self.sent = Sent::default(),
            News::EarlierDiscovery(message) => self.discovery.remember(&message),
        }
    }

    /// `status` comes last, so that whoever waits for it finds the rest true.
    fn report(&mut self) {
        let outcome = self.report_the_display();
        let status = if outcome.is_ok() { ONLINE } else { OFFLINE };
        if is_new(&mut self.sent.status, status) {
            self.outbox.retain(self.topics.own("status"), status.to_owned());
        }

        let place = self.mountpoint.display();
        match &outcome {
            Ok(()) if self.is_away => log(&format!("the display at {place} is back")),
            Ok(()) => {}
            Err(_) if self.is_away => {}
            Err(error) if error.errno == Errno::NOTCONN => {
                log(&format!("the display is away; no max7219fs is running at {place}"));
            }
            Err(error) => log(&format!("{place}: {}", error.sentence)),
        }
        self.is_away = outcome.is_err();
    }

    /// `overview` is read afresh, since its timers have run on.
    fn report_the_display(&mut self) -> Result<(), Error> {
        let mount = Mount::open(&self.mountpoint)?;
        let overview = String::from_utf8_lossy(&mount.read("overview")?).trim_end().to_owned();
        if let Some(topic) = self.topics.discovery() {
            let not_understood = || Error::invalid("overview is not as this release knows it");
            let states = States::of(&overview, &mount).ok_or_else(not_understood)?;
            self.report_the_entities(topic, &states);
        }
        self.outbox.retain(self.topics.own("overview"), overview);
        Ok(())
    }

    /// The description comes first, since the states may name a page that is new in it.
    fn report_the_entities(&mut self, discovery_topic: String, states: &States) {
        let description = self.discovery.describe(states, &self.topics);
        if let Some(with_removals) = description.with_removals {
            self.outbox.retain(discovery_topic.clone(), with_removals);
            self.sent.discovery.clear();
        }
        if is_new(&mut self.sent.discovery, &description.message) {
            self.outbox.retain(discovery_topic, description.message);
        }
        let entities = states.to_json();
        if is_new(&mut self.sent.entities, &entities) {
            self.outbox.retain(self.topics.own(states::TOPIC), entities);
        }
    }
}

/// Whether `message` differs from the `last`, which it then replaces.
fn is_new(last: &mut String, message: &str) -> bool {
    std::mem::replace(last, message.to_owned()) != message
}
