//! What there is to know about one kind of file.

use std::ops::Range;

use super::lines::LineFile;
use crate::chip::Registers;
use crate::device::Device;
use crate::display::{Register, Setting};
use crate::refusal::Refusal;

/// What the files of one directory address.
#[derive(Clone, Debug)]
pub(super) struct Target {
    /// Register files write all of these and read the first.
    pub chips: Range<usize>,
    pub area: usize,
}

/// Where a file is found besides the root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Chips,
    Areas,
    Nowhere,
}

/// What a write to a file holds.
#[derive(Clone, Copy)]
pub(super) enum Store {
    Nothing,
    /// Values, parsed in view of the first chip.
    Register(fn(&str, &Registers) -> Result<Register, Refusal>),
    /// Values, each of which changes a copy of the area's settings.
    Setting(&'static Setting),
    Lines(&'static dyn LineFile),
    Pictures,
}

type Show = Box<dyn Fn(&Device, &Target) -> String + Send + Sync>;

pub(super) struct File {
    pub name: &'static str,
    pub place: Place,
    pub help: &'static str,
    /// The contents; a final newline is added if it is missing.
    show: Show,
    /// A quicker way to their length, which the kernel asks for at every open.
    measure: Option<fn(&Device, &Target) -> usize>,
    pub store: Store,
    /// For a file that wakes `poll`: a number that changes when the contents do.
    pub version: Option<fn(&Device) -> u64>,
}

impl File {
    pub fn new(
        name: &'static str,
        place: Place,
        help: &'static str,
        show: impl Fn(&Device, &Target) -> String + Send + Sync + 'static,
        store: Store,
    ) -> Self {
        Self { name, place, help, show: Box::new(show), measure: None, store, version: None }
    }

    pub fn polled(self, version: fn(&Device) -> u64) -> Self {
        Self { version: Some(version), ..self }
    }

    pub fn measured(self, measure: fn(&Device, &Target) -> usize) -> Self {
        Self { measure: Some(measure), ..self }
    }

    pub fn length(&self, device: &Device, target: &Target) -> usize {
        self.measure
            .map_or_else(|| self.read(device, target).len(), |measure| measure(device, target))
    }

    pub fn is_writable(&self) -> bool {
        !matches!(self.store, Store::Nothing)
    }

    pub fn read(&self, device: &Device, target: &Target) -> String {
        let mut text = (self.show)(device, target);
        if !text.ends_with('\n') {
            text.push('\n');
        }
        text
    }
}
