//! Messages wait here, and one thread writes them in the order in which they came. A picture may take
//! seconds, and the broker has to hear from the program meanwhile.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use max7219fs::client::{Error, Mount};
use parking_lot::Mutex;
use rumqttc::v5::mqttbytes::v5::Publish;
use serde_json::json;

use crate::broker::Outbox;
use crate::commands;
use crate::topics::Topics;

/// With more than this waiting, further messages wait in the broker.
const MOST_WAITING_BYTES: usize = 1 << 20;

/// What has not been written by then is refused, so that nothing stale shows after a hang.
const WRITING_TIME: Duration = Duration::from_secs(45);

/// How long an exit waits for the message that is being written.
const CLOSING_TIME: Duration = Duration::from_secs(2);

/// No file has a path nearly as long, and a refusal need not repeat 64 KiB.
const MOST_QUOTED_CHARACTERS: usize = 1000;

#[derive(Clone)]
pub struct Inbox {
    sender: mpsc::Sender<Letter>,
    shared: Arc<Shared>,
}

#[derive(Default)]
struct Shared {
    waiting_bytes: AtomicUsize,
    /// It is held while a message is written.
    writing: Mutex<()>,
}

struct Letter {
    message: Publish,
    deadline: Instant,
}

impl Letter {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.message.size()
    }
}

impl Inbox {
    pub fn start(mountpoint: &Path, topics: Topics, outbox: Outbox) -> io::Result<Self> {
        let (sender, letters) = mpsc::channel::<Letter>();
        let inbox = Self { sender, shared: Arc::default() };
        let shared = inbox.shared.clone();
        let writer = Writer { mountpoint: mountpoint.to_owned(), topics, outbox };
        thread::Builder::new().name("writer".into()).spawn(move || {
            for letter in letters {
                let _writing = shared.writing.lock();
                writer.handle(&letter);
                shared.waiting_bytes.fetch_sub(letter.bytes(), Ordering::Relaxed);
            }
        })?;
        Ok(inbox)
    }

    /// Adds a `message`, as soon as there is room.
    pub fn add(&self, message: Publish) {
        let letter = Letter { message, deadline: Instant::now() + WRITING_TIME };
        while self.shared.waiting_bytes.load(Ordering::Relaxed) > MOST_WAITING_BYTES {
            thread::sleep(Duration::from_millis(10));
        }
        self.shared.waiting_bytes.fetch_add(letter.bytes(), Ordering::Relaxed);
        // The thread lasts as long as the process.
        let _ = self.sender.send(letter);
    }

    /// Lets the message that is being written end, so that no form is left half done, and begins no other.
    pub fn close(&self) {
        std::mem::forget(self.shared.writing.try_lock_for(CLOSING_TIME));
    }
}

struct Writer {
    mountpoint: PathBuf,
    topics: Topics,
    outbox: Outbox,
}

impl Writer {
    fn handle(&self, letter: &Letter) {
        let topic = String::from_utf8_lossy(&letter.message.topic);
        let Some(levels) = self.topics.levels_after_set(&topic) else { return };
        if let Err(error) = self.write(&levels, letter) {
            let refusal = json!({ "topic": cut(&topic), "error": cut(&error.sentence) });
            self.outbox.publish(self.topics.own("error"), refusal.to_string());
        }
    }

    fn write(&self, levels: &[&str], letter: &Letter) -> Result<(), Error> {
        let mut mount = Mount::open(&self.mountpoint)?;
        mount.change_nothing_after(letter.deadline);
        commands::carry_out(&mount, levels, &letter.message.payload)
    }
}

fn cut(text: &str) -> String {
    text.chars().take(MOST_QUOTED_CHARACTERS).collect()
}
