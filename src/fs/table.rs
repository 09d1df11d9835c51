//! Every file: its name, its place, its help line, and how it is read and written.

use std::ops::Range;

use crate::chip::{MAX_SCAN_LIMIT, Registers};
use crate::device::Device;
use crate::display::{Align, Area, Content, Polarity, Register, Settings};
use crate::input::{levels, picture, value};
use crate::refusal::Refusal;
use crate::render::Medium;
use crate::view::preview;

/// The longest scroll step or blink: an hour.
const MAX_MILLISECONDS: u32 = 3_600_000;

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
    Setting(fn(&str, &Area, &mut Settings) -> Result<(), Refusal>),
    Lines(LineFile),
    Pictures,
}

/// The files that take a stream of lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineFile {
    Text,
    Queue,
    Bar,
}

pub(super) struct File {
    pub name: &'static str,
    pub place: Place,
    help: &'static str,
    /// The contents; a final newline is added if it is missing.
    show: fn(&Device, &Target) -> String,
    /// A quicker way to their length, which the kernel asks for at every open.
    measure: Option<fn(&Device, &Target) -> usize>,
    pub store: Store,
    /// For a file that wakes `poll`: a number that changes when the contents do.
    pub version: Option<fn(&Device) -> u64>,
}

impl File {
    const fn new(
        name: &'static str,
        place: Place,
        help: &'static str,
        show: fn(&Device, &Target) -> String,
        store: Store,
    ) -> Self {
        Self { name, place, help, show, measure: None, store, version: None }
    }

    const fn polled(self, version: fn(&Device) -> u64) -> Self {
        Self { version: Some(version), ..self }
    }

    const fn measured(self, measure: fn(&Device, &Target) -> usize) -> Self {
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

fn chip<'a>(device: &'a Device, target: &Target) -> &'a Registers {
    &device.display.chain()[target.chips.start]
}

fn area<'a>(device: &'a Device, target: &Target) -> &'a Area {
    device.display.area(target.area)
}

fn settings<'a>(device: &'a Device, target: &Target) -> &'a Settings {
    area(device, target).settings()
}

fn switch(on: bool) -> String {
    u8::from(on).to_string()
}

const fn digit<const N: usize>(name: &'static str) -> File {
    File::new(
        name,
        Place::Chips,
        "a digit register: a byte, or if decoded 0-9, -, E, H, L, P or blank, and a point",
        |device, target| format!("{:#04x}", chip(device, target).digits[N]),
        Store::Register(|text, chip| {
            Ok(Register::Digit(N, value::digit(text, chip.is_decoded(N))?))
        }),
    )
}

pub(super) static FILES: &[File] = &[
    digit::<0>("digit0"),
    digit::<1>("digit1"),
    digit::<2>("digit2"),
    digit::<3>("digit3"),
    digit::<4>("digit4"),
    digit::<5>("digit5"),
    digit::<6>("digit6"),
    digit::<7>("digit7"),
    File::new(
        "intensity",
        Place::Chips,
        "brightness: 0 (dim, not dark) to 15, or a percentage",
        |device, target| chip(device, target).intensity.to_string(),
        Store::Register(|text, _| value::intensity(text).map(Register::Intensity)),
    ),
    File::new(
        "decode",
        Place::Chips,
        "which digits are Code B: a mask with bit N for digit N, all or none",
        |device, target| format!("{:#04x}", chip(device, target).decode),
        Store::Register(|text, _| value::decode_mask(text).map(Register::Decode)),
    ),
    File::new(
        "scan_limit",
        Place::Chips,
        "the last digit that is scanned: 0 to 7; below 3 can overload the chip",
        |device, target| chip(device, target).scan_limit.to_string(),
        Store::Register(|text, _| value::number(text, MAX_SCAN_LIMIT).map(Register::ScanLimit)),
    ),
    File::new(
        "power",
        Place::Chips,
        "1 is on; 0 is the chip's shutdown mode, which keeps the content",
        |device, target| switch(chip(device, target).power),
        Store::Register(|text, _| value::switch(text).map(Register::Power)),
    ),
    File::new(
        "test",
        Place::Chips,
        "1 lights every LED at full brightness; 0 ends that",
        |device, target| switch(chip(device, target).test),
        Store::Register(|text, _| value::switch(text).map(Register::Test)),
    ),
    File::new(
        "text",
        Place::Areas,
        "each line replaces the message, which scrolls if it does not fit",
        |device, target| match area(device, target).content() {
            Some(Content::Text(text)) => text.to_string(),
            _ => String::new(),
        },
        Store::Lines(LineFile::Text),
    ),
    File::new(
        "queue",
        Place::Areas,
        "each line is shown once, in turn; a form feed drops them all",
        |device, target| {
            area(device, target).queue().waiting().flat_map(|line| [line, "\n"]).collect()
        },
        Store::Lines(LineFile::Queue),
    )
    .measured(|device, target| {
        area(device, target).queue().waiting().map(|line| line.len() + 1).sum::<usize>().max(1)
    }),
    File::new(
        "matrix.pbm",
        Place::Areas,
        "pictures in PBM, PGM or PPM, no taller than size says",
        |device, target| picture::to_plain(&device.display.picture(target.area)),
        Store::Pictures,
    )
    .measured(|device, target| picture::plain_length(&device.display.picture(target.area))),
    File::new(
        "bar",
        Place::Areas,
        "a percentage as a bar, or several on a line as columns",
        |device, target| match area(device, target).content() {
            Some(Content::Bar(levels)) => levels::to_line(levels),
            _ => String::new(),
        },
        Store::Lines(LineFile::Bar),
    ),
    File::new(
        "align",
        Place::Areas,
        "where text that fits is put: left, center or right",
        |device, target| value::name_of(settings(device, target).align, &Align::NAMES).to_owned(),
        Store::Setting(|text, _, settings| {
            value::choice(text, &Align::NAMES).map(|align| settings.align = align)
        }),
    ),
    File::new(
        "scroll_step_ms",
        Place::Areas,
        "milliseconds for each step of a scroll; 0 cuts long content off",
        |device, target| settings(device, target).scroll_step_ms.to_string(),
        Store::Setting(|text, _, settings| {
            value::number(text, MAX_MILLISECONDS).map(|ms| settings.scroll_step_ms = ms)
        }),
    ),
    File::new(
        "blink_ms",
        Place::Areas,
        "milliseconds on, and as many off; 0 is steady",
        |device, target| settings(device, target).blink_ms.to_string(),
        Store::Setting(|text, _, settings| {
            value::number(text, MAX_MILLISECONDS).map(|ms| settings.blink_ms = ms)
        }),
    ),
    File::new(
        "invert",
        Place::Areas,
        "1 swaps lit and dark",
        |device, target| switch(settings(device, target).invert),
        Store::Setting(|text, _, settings| value::switch(text).map(|on| settings.invert = on)),
    ),
    File::new(
        "polarity",
        Place::Areas,
        "the colour of a picture that lights an LED: black or white",
        |device, target| {
            value::name_of(settings(device, target).polarity, &Polarity::NAMES).to_owned()
        },
        Store::Setting(|text, _, settings| {
            value::choice(text, &Polarity::NAMES).map(|colour| settings.polarity = colour)
        }),
    ),
    File::new(
        "font",
        Place::Areas,
        "the font of a matrix: normal, small, or the name of the --font file",
        |device, target| settings(device, target).font.name().to_owned(),
        Store::Setting(|text, area, settings| {
            value::choice(text, &area.fonts()).map(|font| settings.font = font)
        }),
    ),
    File::new(
        "size",
        Place::Areas,
        "read only: the width and height of a picture that fills the display",
        |device, target| {
            format!(
                "{}x{}",
                area(device, target).canvas().width(),
                area(device, target).canvas().height()
            )
        },
        Store::Nothing,
    ),
    File::new(
        "num_chars",
        Place::Areas,
        "read only: how many characters a segment display has; otherwise 0",
        |device, target| match area(device, target).medium() {
            Medium::Segments(_) => area(device, target).grid().width().to_string(),
            _ => "0".to_owned(),
        },
        Store::Nothing,
    ),
    File::new(
        "preview",
        Place::Nowhere,
        "read only: what the LEDs show now",
        |device, _| {
            preview(
                &device.display,
                &Vec::from_iter(device.link.chain().iter().map(Registers::lit)),
            )
        },
        Store::Nothing,
    )
    .polled(|device| device.link.led_changes()),
    File::new(
        "status",
        Place::Nowhere,
        "read only: key=value lines about the bus and the daemon",
        |device, _| device.status(),
        Store::Nothing,
    )
    .polled(|device| device.link.fault_changes()),
    File::new(
        "error",
        Place::Nowhere,
        "read only: why the last refused write was refused",
        |device, _| device.journal.last().to_owned(),
        Store::Nothing,
    )
    .polled(|device| device.journal.count()),
    File::new(
        "help",
        Place::Nowhere,
        "read only: this list",
        |_, _| {
            FILES
                .iter()
                .map(|file| format!("{:<16}{}\n", file.name, file.help))
                .collect::<Vec<_>>()
                .concat()
        },
        Store::Nothing,
    ),
];
