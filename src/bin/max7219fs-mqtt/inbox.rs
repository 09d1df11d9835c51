//! Messages wait here, and one thread writes them in the order in which they came. A picture may take
//! seconds, and the broker has to hear from the program meanwhile.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};
use std::{process, thread};

use max7219fs::client::{Error, Mount};
use parking_lot::Mutex;
use rumqttc::v5::mqttbytes::v5::Publish;
use serde_json::json;

use crate::broker::Outbox;
use crate::commands;
use crate::reports::{News, OVERVIEW_CHARACTERS, Reporter};
use crate::topics::Topics;

/// A message that finds this much waiting is refused. To wait for room would miss the keep-alives, and
/// lose the connection with all that is on its way.
const MOST_WAITING_BYTES: usize = 16 << 20;

/// What has not been written by then is refused, so that nothing stale shows after a hang.
const WRITING_TIME: Duration = Duration::from_secs(45);

/// How long an exit waits for the message that is being written.
const CLOSING_TIME: Duration = Duration::from_secs(2);

/// No file has a path nearly as long, and a refusal need not repeat 64 KiB.
const MOST_QUOTED_CHARACTERS: usize = 1000;

#[derive(Clone)]
pub struct Inbox {
    sender: mpsc::Sender<Letter>,
    writer: Arc<Writer>,
}

struct Writer {
    mountpoint: PathBuf,
    topics: Topics,
    outbox: Outbox,
    reporter: Reporter,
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
    pub fn start(
        mountpoint: &Path,
        topics: Topics,
        outbox: Outbox,
        reporter: Reporter,
    ) -> io::Result<Self> {
        let writer = Arc::new(Writer {
            mountpoint: mountpoint.to_owned(),
            topics,
            outbox,
            reporter,
            waiting_bytes: AtomicUsize::new(0),
            writing: Mutex::new(()),
        });
        let (sender, letters) = mpsc::channel();
        let inbox = Self { sender, writer: writer.clone() };
        thread::Builder::new().name("writer".into()).spawn(move || writer.run(letters))?;
        Ok(inbox)
    }

    pub fn add(&self, message: Publish) {
        let letter = Letter { message, deadline: Instant::now() + WRITING_TIME };
        if self.writer.waiting_bytes.load(Ordering::Relaxed) > MOST_WAITING_BYTES {
            let most = MOST_WAITING_BYTES >> 20;
            return self
                .writer
                .refuse(&letter, &format!("{most} MiB of messages are waiting; try again"));
        }
        self.writer.waiting_bytes.fetch_add(letter.bytes(), Ordering::Relaxed);
        // The thread lasts as long as the process.
        let _ = self.sender.send(letter);
    }

    /// Ends the process between two messages, so that no form is left half done.
    pub fn exit(&self) -> ! {
        let _writing = self.writer.writing.try_lock_for(CLOSING_TIME);
        process::exit(0)
    }
}

impl Writer {
    fn run(&self, letters: mpsc::Receiver<Letter>) {
        for letter in letters {
            let _writing = self.writing.lock();
            if let Err(error) = self.write(&letter) {
                self.refuse(&letter, &error.sentence);
            }
            self.waiting_bytes.fetch_sub(letter.bytes(), Ordering::Relaxed);
        }
    }

    fn write(&self, letter: &Letter) -> Result<(), Error> {
        let topic = String::from_utf8_lossy(&letter.message.topic);
        let Some(levels) = self.topics.levels_after_set(&topic) else { return Ok(()) };
        let mut mount = Mount::open(&self.mountpoint)?;
        mount.change_nothing_after(letter.deadline);
        commands::carry_out(&mount, &levels, &letter.message.payload)?;
        // A new end of a long text is no change in `overview`, but its entity has to show it.
        if levels.last() == Some(&"text") && letter.message.payload.len() >= OVERVIEW_CHARACTERS {
            self.reporter.tell(News::DisplayChanged);
        }
        Ok(())
    }

    fn refuse(&self, letter: &Letter, sentence: &str) {
        let topic = String::from_utf8_lossy(&letter.message.topic);
        let refusal = json!({ "topic": cut(&topic), "error": cut(sentence) });
        self.outbox.publish(self.topics.own("error"), refusal.to_string());
    }
}

fn cut(text: &str) -> String {
    text.chars().take(MOST_QUOTED_CHARACTERS).collect()
}
