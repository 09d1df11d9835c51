//! Every file: its name, its place, its help line, and how it is read and written.

use std::sync::LazyLock;

use super::file::{File, Place, Store, Target};
use super::lines::{BAR, QueueFile, TEXT};
use crate::chip::{MAX_SCAN_LIMIT, Registers};
use crate::device::Device;
use crate::display::{Area, Content, Register, SETTINGS, Setting};
use crate::input::{levels, picture, value};
use crate::render::Medium;
use crate::view::preview;

fn chip<'a>(device: &'a Device, target: &Target) -> &'a Registers {
    &device.display.chain()[target.chips.start]
}

fn area<'a>(device: &'a Device, target: &Target) -> &'a Area {
    device.display.area(target.area)
}

fn switch(on: bool) -> String {
    u8::from(on).to_string()
}

fn digit<const N: usize>(name: &'static str) -> File {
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

/// In the order of `help`.
pub(super) static FILES: LazyLock<Vec<File>> = LazyLock::new(|| {
    [registers(), content(), SETTINGS.iter().map(setting).collect(), reports()]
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
    ]
}

fn content() -> Vec<File> {
    vec![
        File::new(
            "text",
            Place::Areas,
            "each line replaces the message, which scrolls if it does not fit",
            |device, target| match area(device, target).content() {
                Some(Content::Text(text)) => text.to_string(),
                _ => String::new(),
            },
            Store::Lines(&TEXT),
        ),
        File::new(
            "queue",
            Place::Areas,
            "each line is shown once, in turn; a form feed drops them all",
            |device, target| {
                area(device, target).queue().waiting().flat_map(|line| [line, "\n"]).collect()
            },
            Store::Lines(&QueueFile),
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
            Store::Lines(&BAR),
        ),
    ]
}

fn setting(setting: &'static Setting) -> File {
    File::new(
        setting.name,
        Place::Areas,
        setting.help,
        |device, target| (setting.show)(area(device, target).settings()),
        Store::Setting(setting),
    )
}

fn reports() -> Vec<File> {
    vec![
        File::new(
            "size",
            Place::Areas,
            "read only: the width and height of a picture that fills the display",
            |device, target| {
                format!(
                    "{}x{}",
                    area(device, target).stage().canvas().width(),
                    area(device, target).stage().canvas().height()
                )
            },
            Store::Nothing,
        ),
        File::new(
            "num_chars",
            Place::Areas,
            "read only: how many characters a segment display has; otherwise 0",
            |device, target| match area(device, target).stage().medium {
                Medium::Segments(_) => area(device, target).stage().grid.width().to_string(),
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
    ]
}
