//! Tells the writes of a stream from single ones. The state file keeps a single write at once, and
//! a stream only now and then. Time is an argument.
//!
//! A file that is written 20 times with no minute's pause has a stream, until it gets such a pause.
//! A frame belongs to a stream from the first one on.

use std::collections::{HashMap, HashSet};
use std::mem::{self, Discriminant};
use std::ops::Range;
use std::time::{Duration, Instant};

use crate::chip::register::Register;
use crate::display::{Content, Display, SlotId};

/// The write with this number is the first that belongs to a stream.
const STREAM_WRITES: u32 = 20;

/// After this pause, the writes to a file are counted afresh.
const STREAM_PAUSE: Duration = Duration::from_secs(60);

/// A part of the display that has been written, other than content.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Part {
    Icon(SlotId),
    /// The queue of an area.
    Queue(usize),
    /// One register of each of these chips.
    Register(Range<usize>, RegisterName),
    /// Whose turn it is in an area.
    Turn(usize),
    /// All of it, as by `reset`.
    Everything,
}

/// A register, whatever its value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RegisterName {
    kind: Discriminant<Register>,
    digit: Option<usize>,
}

impl From<Register> for RegisterName {
    fn from(register: Register) -> Self {
        let digit = if let Register::Digit(digit, _) = register { Some(digit) } else { None };
        Self { kind: mem::discriminant(&register), digit }
    }
}

/// How the display has been written.
#[derive(Default)]
pub struct Writes {
    /// The parts that have got a single write since the last report.
    pub single: HashSet<Part>,
    /// The slots whose last content came from a stream, however long ago.
    pub streamed: HashSet<SlotId>,
}

/// A file whose writes are counted.
#[derive(PartialEq, Eq, Hash)]
enum File {
    /// Each kind of content has a file of its own.
    Content(SlotId, Discriminant<Content>),
    Other(Part),
}

/// The writes to one file since its last long pause.
struct Run {
    count: u32,
    last: Instant,
}

impl Run {
    fn is_over(&self, now: Instant) -> bool {
        now >= self.last + STREAM_PAUSE
    }
}

/// Counts the writes to each file.
#[derive(Default)]
pub struct WriteCounter {
    runs: HashMap<File, Run>,
    writes: Writes,
}

impl WriteCounter {
    /// Takes note that `slot` is given `content`.
    pub fn note_content(&mut self, slot: SlotId, content: &Content, now: Instant) {
        let file = File::Content(slot, mem::discriminant(content));
        let is_stream = content.is_frame() || self.count(file, now) >= STREAM_WRITES;
        if is_stream {
            self.writes.streamed.insert(slot);
        } else {
            self.writes.streamed.remove(&slot);
        }
    }

    /// Takes note of a write to `part`.
    pub fn note(&mut self, part: Part, now: Instant) {
        let is_stream = match part {
            Part::Icon(_) | Part::Register(..) => {
                self.count(File::Other(part.clone()), now) >= STREAM_WRITES
            }
            // No later write makes up for a queued line that a crash has lost.
            Part::Queue(_) | Part::Turn(_) | Part::Everything => false,
        };
        if !is_stream {
            self.writes.single.insert(part);
        }
    }

    /// Counts a write, and says which of its run it is.
    fn count(&mut self, file: File, now: Instant) -> u32 {
        let run = self.runs.entry(file).or_insert(Run { count: 0, last: now });
        run.count = if run.is_over(now) { 1 } else { run.count.saturating_add(1) };
        run.last = now;
        run.count
    }

    /// Says how `display` has been written. Runs that are over and pages that are gone are forgotten.
    pub fn report(&mut self, display: &Display, now: Instant) -> Writes {
        self.runs.retain(|_, run| !run.is_over(now));
        self.writes.streamed.retain(|&slot| display.slot(slot).is_some());
        Writes {
            single: mem::take(&mut self.writes.single),
            streamed: self.writes.streamed.clone(),
        }
    }
}
