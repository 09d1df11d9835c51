//! What the chips have been sent, for the tests of the web page.

use crate::support::*;

/// On these displays a page keeps its turn, so only the test changes what shows.
pub const MATRIX: &str = "--kind matrix --chips 4 --set duration_ms=0";
pub const DIGITS: &str = "--set duration_ms=0";

pub const INTENSITY: usize = 0x0A;
pub const SHUTDOWN: usize = 0x0C;

/// The segments of 0 to 9, from the datasheet.
pub const NUMERALS: [u8; 10] = [0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B];
const POINT: u8 = 0x80;

/// The digit registers of every chip.
pub type Frame = Vec<[u8; 8]>;

pub fn frame_of(chips: &Chips) -> Frame {
    (0..chips.0.len()).map(|chip| chips.digits(chip)).collect()
}

/// What another matrix gets when it is started with `args`.
pub fn frame_for(args: &str) -> Frame {
    frame_of(&Daemon::start(&format!("{MATRIX} {args}")).chips())
}

#[track_caller]
pub fn wait_for_frame(daemon: &Daemon, args: &str) {
    let expected = frame_for(args);
    wait_for(args, || frame_of(&daemon.chips()) == expected);
}

/// For what shows only for a while.
#[track_caller]
pub fn wait_until_it_has_shown(daemon: &Daemon, args: &str) {
    let expected = frame_for(args);
    wait_for(args, || {
        let trace = daemon.trace();
        let mut pasts = (1..=trace.len()).map(|end| Chips::after(expected.len(), &trace[..end]));
        pasts.any(|chips| frame_of(&chips) == expected)
    });
}

/// Waits until a chip of eight digits shows `number`, at the right.
#[track_caller]
pub fn wait_for_number(daemon: &Daemon, chip: usize, number: &str) {
    let mut expected = vec![0; 8];
    for character in number.chars() {
        match character.to_digit(10) {
            Some(digit) => expected.push(NUMERALS[digit as usize]),
            None if character == ' ' => expected.push(0),
            None => *expected.last_mut().unwrap() |= POINT,
        }
    }
    wait_for(number, || expected.ends_with(&daemon.chips().digits(chip)));
}

#[track_caller]
pub fn wait_for_register(daemon: &Daemon, address: usize, value: u8) {
    wait_for(&format!("{value} in register {address}"), || {
        daemon.chips().register(address).iter().all(|&byte| byte == value)
    });
}
