//! Every file: its name, its place, its help line, and how it is read and written.
//!
//! A setting's file follows from its entry in `display/settings/table.rs`.

use std::sync::LazyLock;

use super::file_kind::{Accepts, FileKind, Place, Source, StreamKind, ValueKind};
use super::snapshot::Snapshot;
use super::writing::lines::{
    BAR, CLOCK, DIMMING, LineFile, PROGRESS, QueueFile, TEXT, TimerFile, WhenFile,
};
use crate::chip::register::Register;
use crate::chip::{MAX_SCAN_LIMIT, Registers, parse};
use crate::display::{Content, Icon, SETTINGS, Setting, Slot};
use crate::input::{levels, picture};
use crate::refusal::Refusal;
use crate::syntax::value;
use crate::view::{json, preview};

/// The name of the file whose changes are counted only while it is open.
pub const OVERVIEW: &str = "overview";

fn register(parse: fn(&str, &Registers) -> Result<Register, Refusal>) -> Accepts {
    Accepts::Values(ValueKind::Register(parse))
}

fn lines(file: &'static dyn LineFile) -> Accepts {
    Accepts::Stream(StreamKind::Lines(file))
}

fn switch(on: bool) -> String {
    u8::from(on).to_string()
}

fn digit<const N: usize>(name: &'static str) -> FileKind {
    FileKind::new(
        name,
        Place::Digits,
        "a digit register: a byte, or if decoded 0-9, -, E, H, L, P or blank, and a point",
        |source| format!("{:#04x}", source.chip().digits[N]),
        register(|text, chip| Ok(Register::Digit(N, parse::digit(text, chip.is_decoded(N))?))),
    )
}

/// In the order of `help`.
pub static FILES: LazyLock<Vec<FileKind>> = LazyLock::new(|| {
    let mut files = content_in_characters();
    files.extend(content_in_pixels());
    files.extend(decorations());
    files.extend(SETTINGS.iter().map(setting));
    files.extend(of_each_area());
    files.extend(registers());
    files.extend(of_the_root());
    files.extend(reports());
    files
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
            |source| source.chip().intensity.to_string(),
            register(|text, _| parse::intensity(text).map(Register::Intensity)),
        ),
        FileKind::new(
            "decode",
            Place::Chips,
            "which digits are Code B: a mask with bit N for digit N, all or none",
            |source| format!("{:#04x}", source.chip().decode),
            register(|text, _| parse::decode_mask(text).map(Register::Decode)),
        ),
        FileKind::new(
            "scan_limit",
            Place::Chips,
            "the last digit that is scanned: 0 to 7; below 3 can overload the chip",
            |source| source.chip().scan_limit.to_string(),
            register(|text, _| value::number(text, MAX_SCAN_LIMIT).map(Register::ScanLimit)),
        ),
        FileKind::new(
            "power",
            Place::Chips,
            "1 is on; 0 is the chip's shutdown mode, which keeps the content",
            |source| switch(source.chip().power),
            register(|text, _| value::switch(text).map(Register::Power)),
        ),
        FileKind::new(
            "test",
            Place::Chips,
            "1 lights every LED at full brightness; 0 ends that",
            |source| switch(source.chip().test),
            register(|text, _| value::switch(text).map(Register::Test)),
        ),
    ]
}

fn content_in_characters() -> Vec<FileKind> {
    vec![
        FileKind::new(
            "text",
            Place::Slots,
            "each line replaces the message, which scrolls if it does not fit",
            read_text,
            lines(&TEXT),
        ),
        FileKind::new(
            "number",
            Place::Slots,
            "a measured value such as 21.5°C; it is rounded to fit, and never scrolls",
            read_number,
            Accepts::Stream(StreamKind::Numbers),
        ),
        FileKind::new(
            "clock",
            Place::Slots,
            "a strftime format such as %H:%M shows the time; %: is a blinking colon",
            read_clock,
            lines(&CLOCK),
        ),
        FileKind::new(
            "timer",
            Place::Slots,
            "counts down from 25m, to 2026-12-25 or until 17:00; takes up, since, pause, resume, toggle and add too",
            read_timer,
            lines(&TimerFile),
        )
        // A page that has been removed counts as a change too.
        .polled(|device, id| device.display.slot(id).map_or(u64::MAX, Slot::timer_endings)),
        FileKind::new(
            "queue",
            Place::Areas,
            "each line is shown once, in turn; a form feed drops them all",
            |source| source.area().queue.listing(),
            lines(&QueueFile),
        ),
    ]
}

fn content_in_pixels() -> Vec<FileKind> {
    vec![
        FileKind::new(
            "image",
            Place::Slots,
            "a PNG, GIF, JPEG, WebP, BMP or PNM file, shrunk to fit; animations loop",
            read_image,
            Accepts::Stream(StreamKind::Images),
        ),
        FileKind::new(
            "matrix.pbm",
            Place::Slots,
            "pictures in PBM, PGM or PPM, no taller than size says",
            |source| {
                Snapshot::Picture(source.device.display.picture(source.target.slot, source.now))
            },
            Accepts::Stream(StreamKind::Pictures),
        )
        .measured(|source| {
            picture::plain_length(source.device.display.picture_size(source.target.slot))
        }),
        FileKind::new(
            "bar",
            Place::Slots,
            "a percentage as a bar, or several on a line as columns",
            read_bar,
            lines(&BAR),
        ),
    ]
}

// A content file reads as an empty line while the content is of another kind.

fn read_text(source: Source) -> String {
    let Some(Content::Text(text)) = source.content() else { return String::new() };
    text.to_string()
}

fn read_number(source: Source) -> String {
    let Some(Content::Number(number)) = source.content() else { return String::new() };
    number.as_str().to_owned()
}

fn read_clock(source: Source) -> String {
    let Some(Content::Clock(format)) = source.content() else { return String::new() };
    format.as_str().to_owned()
}

fn read_timer(source: Source) -> String {
    let Some(Content::Timer(timer)) = source.content() else { return String::new() };
    let decimals = source.slot().and_then(|slot| slot.settings().decimals);
    timer.reading(source.device.display.wall_clock(), source.now, decimals.unwrap_or(0))
}

fn read_image(source: Source) -> String {
    let Some(Content::Image(image)) = source.content() else { return String::new() };
    image.description.clone()
}

fn read_bar(source: Source) -> String {
    let Some(Content::Bar(levels)) = source.content() else { return String::new() };
    levels::to_line(levels)
}

fn decorations() -> Vec<FileKind> {
    vec![
        FileKind::new(
            "icon",
            Place::Slots,
            "a short line or a picture that stands still at the left of the content",
            read_icon,
            Accepts::Stream(StreamKind::Icons),
        ),
        FileKind::new(
            "progress",
            Place::Slots,
            "a percentage, as a thin bar below the content",
            read_progress,
            lines(&PROGRESS),
        ),
    ]
}

fn read_icon(source: Source) -> String {
    let icon = source.slot().and_then(|slot| slot.decorations().icon.as_ref());
    icon.map_or("", Icon::describe).to_owned()
}

fn read_progress(source: Source) -> String {
    let progress = source.slot().and_then(|slot| slot.decorations().progress.as_ref());
    progress.map_or("", |progress| &progress.line).to_owned()
}

fn setting(setting: &'static Setting) -> FileKind {
    let place = if setting.is_for_pages { Place::Pages } else { Place::Slots };
    // A schedule may have several lines, and its file also takes skips.
    let accepts = match setting.name {
        "when" => lines(&WhenFile),
        _ => Accepts::Values(ValueKind::Setting(setting)),
    };
    FileKind::new(
        setting.name,
        place,
        setting.help,
        |source| source.slot().map(|slot| (setting.show)(slot.settings())).unwrap_or_default(),
        accepts,
    )
}

fn of_each_area() -> Vec<FileKind> {
    vec![
        FileKind::new(
            "page",
            Place::Areas,
            "which of pages/ is showing, or . for the display's own content; takes those, or next",
            |source| source.area().showing_name().to_owned(),
            Accepts::Values(ValueKind::Turn),
        )
        .polled(|device, slot| device.display.area(slot.area).page.changes()),
        FileKind::new(
            "pending",
            Place::Areas,
            "read only: how many queued lines have not finished",
            |source| source.area().queue.pending().to_string(),
            Accepts::Nothing,
        )
        .polled(|device, slot| device.display.area(slot.area).pending.changes()),
        FileKind::new(
            "size",
            Place::Areas,
            "read only: the width and height of a picture that fills the display",
            |source| {
                let canvas = source.area().screen.canvas();
                format!("{}x{}", canvas.width(), canvas.height())
            },
            Accepts::Nothing,
        ),
        FileKind::new(
            "num_chars",
            Place::Areas,
            "read only: how many characters a segment display has; otherwise 0",
            |source| {
                let screen = &source.area().screen;
                let count = if screen.medium.is_segments() { screen.grid.width() } else { 0 };
                count.to_string()
            },
            Accepts::Nothing,
        ),
    ]
}

fn of_the_root() -> Vec<FileKind> {
    vec![
        FileKind::new(
            "dimming",
            Place::Root,
            "brightness by the time of day, such as 07:00=8 22:00=0 01:00=off",
            |source| source.device.display.dimming().to_string(),
            lines(&DIMMING),
        ),
        FileKind::new(
            "reset",
            Place::Root,
            "1 makes the whole display as if it had just started with no saved state",
            |_| String::new(),
            Accepts::Values(ValueKind::Reset),
        ),
    ]
}

fn reports() -> Vec<FileKind> {
    vec![
        FileKind::new(
            "preview",
            Place::Root,
            "read only: what the LEDs show now",
            |Source { device, .. }| {
                let lit: Vec<_> = device.link.chain().iter().map(Registers::lit).collect();
                preview(&device.display, &lit)
            },
            Accepts::Nothing,
        )
        .polled(|device, _| device.link.led_changes()),
        FileKind::new(
            "leds",
            Place::Root,
            "read only: the same for programs, as a line of JSON",
            |Source { device, .. }| json(&device.display, device.link.chain()),
            Accepts::Nothing,
        )
        .polled(|device, _| device.link.led_changes() + device.link.intensity_changes()),
        FileKind::new(
            OVERVIEW,
            Place::Root,
            "read only: every area and page, and which of them is showing, as a line of JSON",
            |source| source.device.overview(source.now).to_json(),
            Accepts::Nothing,
        )
        .polled(|device, _| device.overview_watch.changes()),
        FileKind::new(
            "status",
            Place::Root,
            "read only: key=value lines about the bus and the daemon",
            |source| source.device.status(),
            Accepts::Nothing,
        )
        .polled(|device, _| device.status_changes()),
        FileKind::new(
            "error",
            Place::Root,
            "read only: why the last refused write was refused",
            |source| source.device.journal.last().to_owned(),
            Accepts::Nothing,
        )
        .polled(|device, _| device.journal.count()),
        FileKind::new("help", Place::Root, "read only: this list", |_| help(), Accepts::Nothing),
    ]
}

/// The name and the help line of each directory at the root.
const DIRECTORIES: [(&str, &str); 4] = [
    ("pages", "directory: mkdir pages/NAME makes a page, which takes turns with the others"),
    ("chips", "directory: chips/N has the registers of one chip; 0 is nearest the host"),
    ("panels", "directory, if panels are configured: panels/NAME has the files of one"),
    ("zones", "directory, if zones are configured: zones/NAME has the files of one"),
];

/// The name and the help line of every file and directory. The eight digits share a line.
pub fn descriptions() -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut lines = Vec::new();
    for file in FILES.iter() {
        if file.name == "digit0" {
            lines.push(("digit0..digit7", file.help));
        } else if !matches!(file.place, Place::Digits) {
            lines.push((file.name, file.help));
        }
    }
    lines.into_iter().chain(DIRECTORIES)
}

fn help() -> String {
    let mut text = String::new();
    for (name, help) in descriptions() {
        text += &format!("{name:<16}{help}\n");
    }
    text
}
