//! What there is to know about one kind of file.

use std::ops::Range;
use std::time::Instant;

use super::snapshot::Snapshot;
use super::writing::lines::LineFile;
use crate::chip::Registers;
use crate::device::Device;
use crate::display::{Area, Content, Register, Setting, Slot, SlotId};
use crate::refusal::Refusal;

/// What a file addresses.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Target {
    /// A register file writes all of these and reads the first.
    pub chips: Range<usize>,
    pub slot: SlotId,
}

/// Where a file is found. The root has every file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// In each chip's directory; at the root it is chip 0's.
    Digits,
    /// In each chip's directory; at the root it writes every chip.
    Chips,
    /// In each panel, zone and page.
    Slots,
    /// In each panel and zone.
    Areas,
    Root,
}

/// What a write to a file holds.
#[derive(Clone, Copy)]
pub enum Accepts {
    Nothing,
    /// Values, parsed in view of the first chip.
    Register(fn(&str, &Registers) -> Result<Register, Refusal>),
    /// Values, each of which changes a copy of the settings.
    Setting(&'static Setting),
    /// Values, each of which names a turn.
    Turn,
    Lines(&'static dyn LineFile),
    Pictures,
    Images,
}

impl Accepts {
    /// Whether a line or a picture can be left unfinished by a write.
    pub fn is_stream(self) -> bool {
        match self {
            Self::Lines(_) | Self::Pictures | Self::Images => true,
            Self::Nothing | Self::Register(_) | Self::Setting(_) | Self::Turn => false,
        }
    }
}

/// What a file shows a part of.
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

    pub fn slot(self) -> Option<&'a Slot> {
        self.device.display.slot(self.target.slot)
    }

    pub fn content(self) -> Option<&'a Content> {
        self.slot()?.content()
    }
}

type Show = Box<dyn Fn(Source) -> Snapshot + Send + Sync>;

/// For a file that wakes `poll`: a number that changes when its contents do, in a given area.
pub type ChangeCount = fn(&Device, usize) -> u64;

pub struct FileKind {
    pub name: &'static str,
    pub place: Place,
    pub help: &'static str,
    show: Show,
    /// A quicker way to its length, which the kernel asks for at every open.
    measure: Option<fn(Source) -> usize>,
    pub accepts: Accepts,
    pub version: Option<ChangeCount>,
}

impl FileKind {
    pub fn new<T: Into<Snapshot>>(
        name: &'static str,
        place: Place,
        help: &'static str,
        show: impl Fn(Source) -> T + Send + Sync + 'static,
        accepts: Accepts,
    ) -> Self {
        Self {
            name,
            place,
            help,
            show: Box::new(move |source| show(source).into()),
            measure: None,
            accepts,
            version: None,
        }
    }

    pub fn polled(self, version: ChangeCount) -> Self {
        Self { version: Some(version), ..self }
    }

    pub fn measured(self, measure: fn(Source) -> usize) -> Self {
        Self { measure: Some(measure), ..self }
    }

    pub fn length(&self, source: Source) -> usize {
        self.measure.map_or_else(|| self.read(source).len(), |measure| measure(source))
    }

    pub fn is_writable(&self) -> bool {
        !matches!(self.accepts, Accepts::Nothing)
    }

    pub fn read(&self, source: Source) -> Snapshot {
        (self.show)(source)
    }
}
