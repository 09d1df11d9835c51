//! Every file: its name, its place, its help line, and how it is read and written.

use std::sync::LazyLock;

use super::file_kind::{Accepts, FileKind, Place, Source};
use super::snapshot::Snapshot;
use super::writing::lines::{BAR, CLOCK, QueueFile, TEXT};
use crate::chip::parse;
use crate::chip::{MAX_SCAN_LIMIT, Registers};
use crate::display::{Content, Register, SETTINGS, Setting};
use crate::input::{levels, picture};
use crate::render::Medium;
use crate::syntax::value;
use crate::view::preview;

fn switch(on: bool) -> String {
    u8::from(on).to_string()
}

fn digit<const N: usize>(name: &'static str) -> FileKind {
    FileKind::new(
        name,
        Place::Digits,
        "a digit register: a byte, or if decoded 0-9, -, E, H, L, P or blank, and a point",
        |it| format!("{:#04x}", it.chip().digits[N]),
        Accepts::Register(|text, chip| {
            Ok(Register::Digit(N, parse::digit(text, chip.is_decoded(N))?))
        }),
    )
}

/// In the order of `help`.
pub static FILES: LazyLock<Vec<FileKind>> = LazyLock::new(|| {
    [registers(), content(), SETTINGS.iter().map(setting).collect(), others()]
        .into_iter()
        .flatten()
        .collect()
});

fn registers() -> Vec<FileKind> {
    vec![
        digit::<0>("digit0"),
        digit::<1>("digit1"),
        digit::<2>("digit2"),
        digit::<3>("digit3"),
        digit::<4>("digit4"),
        digit::<5>("digit5"),
        digit::<6>("digit6"),
        digit::<7>("digit7"),
        FileKind::new(
            "intensity",
            Place::Chips,
            "brightness: 0 (dim, not dark) to 15, or a percentage",
            |it| it.chip().intensity.to_string(),
            Accepts::Register(|text, _| parse::intensity(text).map(Register::Intensity)),
        ),
        FileKind::new(
            "decode",
            Place::Chips,
            "which digits are Code B: a mask with bit N for digit N, all or none",
            |it| format!("{:#04x}", it.chip().decode),
            Accepts::Register(|text, _| parse::decode_mask(text).map(Register::Decode)),
        ),
        FileKind::new(
            "scan_limit",
            Place::Chips,
            "the last digit that is scanned: 0 to 7; below 3 can overload the chip",
            |it| it.chip().scan_limit.to_string(),
            Accepts::Register(|text, _| {
                value::number(text, MAX_SCAN_LIMIT).map(Register::ScanLimit)
            }),
        ),
        FileKind::new(
            "power",
            Place::Chips,
            "1 is on; 0 is the chip's shutdown mode, which keeps the content",
            |it| switch(it.chip().power),
            Accepts::Register(|text, _| value::switch(text).map(Register::Power)),
        ),
        FileKind::new(
            "test",
            Place::Chips,
            "1 lights every LED at full brightness; 0 ends that",
            |it| switch(it.chip().test),
            Accepts::Register(|text, _| value::switch(text).map(Register::Test)),
        ),
    ]
}

fn content() -> Vec<FileKind> {
    vec![
        FileKind::new(
            "text",
            Place::Slots,
            "each line replaces the message, which scrolls if it does not fit",
            |it| match it.content() {
                Some(Content::Text(text)) => text.to_string(),
                _ => String::new(),
            },
            Accepts::Lines(&TEXT),
        ),
        FileKind::new(
            "clock",
            Place::Slots,
            "a strftime format such as %H:%M shows the time; %: is a blinking colon",
            |it| match it.content() {
                Some(Content::Clock(format)) => format.as_str().to_owned(),
                _ => String::new(),
            },
            Accepts::Lines(&CLOCK),
        ),
        FileKind::new(
            "queue",
            Place::Areas,
            "each line is shown once, in turn; a form feed drops them all",
            |it| it.area().queue.listing(),
            Accepts::Lines(&QueueFile),
        ),
        FileKind::new(
            "image",
            Place::Slots,
            "a PNG, GIF, JPEG, BMP or PNM file, shrunk to fit; animations loop",
            |it| match it.content() {
                Some(Content::Image(image)) => image.description.clone(),
                _ => String::new(),
            },
            Accepts::Images,
        ),
        FileKind::new(
            "matrix.pbm",
            Place::Slots,
            "pictures in PBM, PGM or PPM, no taller than size says",
            |it| Snapshot::Picture(it.device.display.picture(it.target.slot, it.now)),
            Accepts::Pictures,
        )
        .measured(|it| picture::plain_length(it.device.display.picture_size(it.target.slot))),
        FileKind::new(
            "bar",
            Place::Slots,
            "a percentage as a bar, or several on a line as columns",
            |it| match it.content() {
                Some(Content::Bar(levels)) => levels::to_line(levels),
                _ => String::new(),
            },
            Accepts::Lines(&BAR),
        ),
    ]
}

fn setting(setting: &'static Setting) -> FileKind {
    FileKind::new(
        setting.name,
        Place::Slots,
        setting.help,
        |it| it.slot().map(|slot| (setting.show)(slot.settings())).unwrap_or_default(),
        Accepts::Setting(setting),
    )
}

fn others() -> Vec<FileKind> {
    vec![
        FileKind::new(
            "page",
            Place::Areas,
            "which of pages/ is showing, or . for the display's own content; takes those, or next",
            |it| it.area().pages.showing().map_or(".", |page| &page.name).to_owned(),
            Accepts::Turn,
        )
        .polled(|device, area| device.display.area(area).page_changes()),
        FileKind::new(
            "pending",
            Place::Areas,
            "read only: how many queued lines have not finished",
            |it| it.area().queue.pending().to_string(),
            Accepts::Nothing,
        )
        .polled(|device, area| device.display.area(area).pending_changes()),
        FileKind::new(
            "size",
            Place::Areas,
            "read only: the width and height of a picture that fills the display",
            |it| {
                format!(
                    "{}x{}",
                    it.area().screen.canvas().width(),
                    it.area().screen.canvas().height()
                )
            },
            Accepts::Nothing,
        ),
        FileKind::new(
            "num_chars",
            Place::Areas,
            "read only: how many characters a segment display has; otherwise 0",
            |it| match it.area().screen.medium {
                Medium::Segments(_) => it.area().screen.grid.width().to_string(),
                _ => "0".to_owned(),
            },
            Accepts::Nothing,
        ),
        FileKind::new(
            "preview",
            Place::Root,
            "read only: what the LEDs show now",
            |Source { device, .. }| {
                preview(
                    &device.display,
                    &Vec::from_iter(device.link.chain().iter().map(Registers::lit)),
                )
            },
            Accepts::Nothing,
        )
        .polled(|device, _| device.link.led_changes()),
        FileKind::new(
            "status",
            Place::Root,
            "read only: key=value lines about the bus and the daemon",
            |it| it.device.status(),
            Accepts::Nothing,
        )
        .polled(|device, _| device.status_changes()),
        FileKind::new(
            "error",
            Place::Root,
            "read only: why the last refused write was refused",
            |it| it.device.journal.last().to_owned(),
            Accepts::Nothing,
        )
        .polled(|device, _| device.journal.count()),
        FileKind::new("help", Place::Root, "read only: this list", |_| help(), Accepts::Nothing),
    ]
}

/// The name and the help line of every file, and of the directory that users change.
pub fn descriptions() -> impl Iterator<Item = (&'static str, &'static str)> {
    let pages = ("pages", "mkdir pages/NAME makes a page, which takes turns with the others");
    FILES.iter().map(|file| (file.name, file.help)).chain([pages])
}

fn help() -> String {
    descriptions().map(|(name, help)| format!("{name:<16}{help}\n")).collect::<Vec<_>>().concat()
}
