//! Every file: its name, its place, its help line, and how it is read and written.

use std::sync::LazyLock;

use super::file_kind::{File, Place, Store, Subject};
use super::snapshot::Snapshot;
use super::writing::lines::{BAR, CLOCK, QueueFile, TEXT};
use crate::chip::{MAX_SCAN_LIMIT, Registers};
use crate::display::{Content, Register, SETTINGS, Setting};
use crate::input::{levels, picture};
use crate::render::Medium;
use crate::syntax::value;
use crate::view::preview;

fn switch(on: bool) -> String {
    u8::from(on).to_string()
}

fn digit<const N: usize>(name: &'static str) -> File {
    File::new(
        name,
        Place::Digits,
        "a digit register: a byte, or if decoded 0-9, -, E, H, L, P or blank, and a point",
        |it| format!("{:#04x}", it.chip().digits[N]),
        Store::Register(|text, chip| {
            Ok(Register::Digit(N, value::digit(text, chip.is_decoded(N))?))
        }),
    )
}

/// In the order of `help`.
pub static FILES: LazyLock<Vec<File>> = LazyLock::new(|| {
    [registers(), content(), SETTINGS.iter().map(setting).collect(), others()]
        .into_iter()
        .flatten()
        .collect()
});

fn registers() -> Vec<File> {
    vec![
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
            |it| it.chip().intensity.to_string(),
            Store::Register(|text, _| value::intensity(text).map(Register::Intensity)),
        ),
        File::new(
            "decode",
            Place::Chips,
            "which digits are Code B: a mask with bit N for digit N, all or none",
            |it| format!("{:#04x}", it.chip().decode),
            Store::Register(|text, _| value::decode_mask(text).map(Register::Decode)),
        ),
        File::new(
            "scan_limit",
            Place::Chips,
            "the last digit that is scanned: 0 to 7; below 3 can overload the chip",
            |it| it.chip().scan_limit.to_string(),
            Store::Register(|text, _| value::number(text, MAX_SCAN_LIMIT).map(Register::ScanLimit)),
        ),
        File::new(
            "power",
            Place::Chips,
            "1 is on; 0 is the chip's shutdown mode, which keeps the content",
            |it| switch(it.chip().power),
            Store::Register(|text, _| value::switch(text).map(Register::Power)),
        ),
        File::new(
            "test",
            Place::Chips,
            "1 lights every LED at full brightness; 0 ends that",
            |it| switch(it.chip().test),
            Store::Register(|text, _| value::switch(text).map(Register::Test)),
        ),
    ]
}

fn content() -> Vec<File> {
    vec![
        File::new(
            "text",
            Place::Slots,
            "each line replaces the message, which scrolls if it does not fit",
            |it| match it.content() {
                Some(Content::Text(text)) => text.to_string(),
                _ => String::new(),
            },
            Store::Lines(&TEXT),
        ),
        File::new(
            "clock",
            Place::Slots,
            "a strftime format such as %H:%M shows the time; %: is a blinking colon",
            |it| match it.content() {
                Some(Content::Clock(format)) => format.as_str().to_owned(),
                _ => String::new(),
            },
            Store::Lines(&CLOCK),
        ),
        File::new(
            "queue",
            Place::Areas,
            "each line is shown once, in turn; a form feed drops them all",
            |it| it.area().queue.listing(),
            Store::Lines(&QueueFile),
        ),
        File::new(
            "image",
            Place::Slots,
            "a PNG, GIF, JPEG, BMP or PNM file, shrunk to fit; animations loop",
            |it| match it.content() {
                Some(Content::Image(image)) => image.description.clone(),
                _ => String::new(),
            },
            Store::Images,
        ),
        File::new(
            "matrix.pbm",
            Place::Slots,
            "pictures in PBM, PGM or PPM, no taller than size says",
            |it| Snapshot::Picture(it.device.display.picture(it.target.slot, it.now)),
            Store::Pictures,
        )
        .measured(|it| picture::plain_length(it.device.display.picture_size(it.target.slot))),
        File::new(
            "bar",
            Place::Slots,
            "a percentage as a bar, or several on a line as columns",
            |it| match it.content() {
                Some(Content::Bar(levels)) => levels::to_line(levels),
                _ => String::new(),
            },
            Store::Lines(&BAR),
        ),
    ]
}

fn setting(setting: &'static Setting) -> File {
    File::new(
        setting.name,
        Place::Slots,
        setting.help,
        |it| it.slot().map(|slot| (setting.show)(slot.settings())).unwrap_or_default(),
        Store::Setting(setting),
    )
}

fn others() -> Vec<File> {
    vec![
        File::new(
            "page",
            Place::Areas,
            "which of pages/ is showing, or . for the display's own content; takes those, or next",
            |it| it.area().pages.showing().map_or(".", |page| &page.name).to_owned(),
            Store::Turn,
        )
        .polled(|device, area| device.display.area(area).page_changes()),
        File::new(
            "pending",
            Place::Areas,
            "read only: how many queued lines have not finished",
            |it| it.area().queue.pending().to_string(),
            Store::Nothing,
        )
        .polled(|device, area| device.display.area(area).pending_changes()),
        File::new(
            "size",
            Place::Areas,
            "read only: the width and height of a picture that fills the display",
            |it| {
                format!(
                    "{}x{}",
                    it.area().stage.canvas().width(),
                    it.area().stage.canvas().height()
                )
            },
            Store::Nothing,
        ),
        File::new(
            "num_chars",
            Place::Areas,
            "read only: how many characters a segment display has; otherwise 0",
            |it| match it.area().stage.medium {
                Medium::Segments(_) => it.area().stage.grid.width().to_string(),
                _ => "0".to_owned(),
            },
            Store::Nothing,
        ),
        File::new(
            "preview",
            Place::Root,
            "read only: what the LEDs show now",
            |Subject { device, .. }| {
                preview(
                    &device.display,
                    &Vec::from_iter(device.link.chain().iter().map(Registers::lit)),
                )
            },
            Store::Nothing,
        )
        .polled(|device, _| device.link.led_changes()),
        File::new(
            "status",
            Place::Root,
            "read only: key=value lines about the bus and the daemon",
            |it| it.device.status(),
            Store::Nothing,
        )
        .polled(|device, _| device.status_changes()),
        File::new(
            "error",
            Place::Root,
            "read only: why the last refused write was refused",
            |it| it.device.journal.last().to_owned(),
            Store::Nothing,
        )
        .polled(|device, _| device.journal.count()),
        File::new("help", Place::Root, "read only: this list", |_| help(), Store::Nothing),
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
