//! What there is to know about one kind of file. `table` has one of these for each.

use std::ops::Range;
use std::time::Instant;

use super::snapshot::Snapshot;
use super::tree::numbers;
use super::writing::lines::LineFile;
use crate::chip::Registers;
use crate::chip::register::Register;
use crate::device::Device;
use crate::display::{Area, Content, Setting, Slot, SlotId};
use crate::refusal::Refusal;

/// The part of the display that a file is about.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Target {
    /// For a register file: the chips that it writes. It reads the first.
    pub chips: Range<usize>,
    /// For any other file: its area or page.
    pub slot: SlotId,
}

impl Target {
    pub fn of_chips(chips: Range<usize>) -> Self {
        Self { chips, ..Self::default() }
    }

    pub fn of_slot(slot: SlotId) -> Self {
        Self { slot, ..Self::default() }
    }
}

/// The directories that have a file, besides the root. The root has all but those of pages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// The directory of each chip. The file at the root stands for chip 0.
    Digits,
    /// The directory of each chip. The file at the root writes to every chip.
    Chips,
    /// The directory of each panel, zone and page.
    Slots,
    /// The directory of each page, and not the root.
    Pages,
    /// The directory of each panel and zone.
    Areas,
    /// No other directory: only the root has the file.
    Root,
}

/// What can be written to a file.
#[derive(Clone, Copy)]
pub enum Accepts {
    Nothing,
    /// Each write stands alone.
    Values(ValueKind),
    /// A write may end in the middle of a line or a picture, and the next goes on there.
    Stream(StreamKind),
}

/// What the values of a file are.
#[derive(Clone, Copy)]
pub enum ValueKind {
    /// The function reads one. It is given the first chip, whose decode mode may matter.
    Register(fn(&str, &Registers) -> Result<Register, Refusal>),
    Setting(&'static Setting),
    /// Whose turn it should be.
    Turn,
    /// Only 1, which resets the display.
    Reset,
}

/// What the stream of a file is made of.
#[derive(Clone, Copy)]
pub enum StreamKind {
    Lines(&'static dyn LineFile),
    /// Lines, and values with no line end.
    Numbers,
    Pictures,
    Images,
    /// Lines and images.
    Icons,
}

/// What a file is read from.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub device: &'a Device,
    pub target: &'a Target,
    pub now: Instant,
}

impl<'a> Source<'a> {
    pub fn chip(self) -> &'a Registers {
        &self.device.display.chain()[self.target.chips.start]
    }

    pub fn area(self) -> &'a Area {
        self.device.display.area(self.target.slot.area)
    }

    /// `None` for a page that is gone.
    pub fn slot(self) -> Option<&'a Slot> {
        self.device.display.slot(self.target.slot)
    }

    pub fn content(self) -> Option<&'a Content> {
        self.slot()?.content()
    }
}

/// For a file that wakes `poll`: gives a number that changes whenever the file does.
pub type ChangeCount = fn(&Device, SlotId) -> u64;

type Reader = Box<dyn Fn(Source) -> Snapshot + Send + Sync>;

pub struct FileKind {
    pub name: &'static str,
    /// Its part of an inode number.
    pub number: u64,
    pub place: Place,
    /// Its line in `help`.
    pub help: &'static str,
    reader: Reader,
    /// A quicker way to its length than reading it. The kernel asks for that at every open.
    measure: Option<fn(Source) -> usize>,
    pub accepts: Accepts,
    pub change_count: Option<ChangeCount>,
}

impl FileKind {
    pub fn new<T: Into<Snapshot>>(
        name: &'static str,
        place: Place,
        help: &'static str,
        read: impl Fn(Source) -> T + Send + Sync + 'static,
        accepts: Accepts,
    ) -> Self {
        Self {
            name,
            number: numbers::of_file(name),
            place,
            help,
            reader: Box::new(move |source| read(source).into()),
            measure: None,
            accepts,
            change_count: None,
        }
    }

    /// The same file, which wakes `poll`.
    pub fn polled(self, change_count: ChangeCount) -> Self {
        Self { change_count: Some(change_count), ..self }
    }

    /// The same file, with a quicker way to its length.
    pub fn measured(self, measure: fn(Source) -> usize) -> Self {
        Self { measure: Some(measure), ..self }
    }

    pub fn read(&self, source: Source) -> Snapshot {
        (self.reader)(source)
    }

    pub fn length(&self, source: Source) -> usize {
        match self.measure {
            Some(measure) => measure(source),
            None => self.read(source).len(),
        }
    }

    pub fn is_writable(&self) -> bool {
        !matches!(self.accepts, Accepts::Nothing)
    }

    pub fn takes_icons(&self) -> bool {
        matches!(self.accepts, Accepts::Stream(StreamKind::Icons))
    }

    pub fn is_stream(&self) -> bool {
        matches!(self.accepts, Accepts::Stream(_))
    }
}
