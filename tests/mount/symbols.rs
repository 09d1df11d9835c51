//! Signs and padding that must not make a line say something else.

use crate::support::*;

#[test]
fn printf_pads_a_number_with_a_point_to_the_same_side_as_one_without() {
    let daemon = Daemon::start("");
    daemon.sh("printf '%-8s\\n' 12.5 > text");
    assert_eq!(daemon.chips().digits(0), [0x30, 0xED, 0x5B, 0, 0, 0, 0, 0]);
    daemon.sh("echo left > align; printf '%8s\\n' 12.5 > text");
    assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0, 0, 0x30, 0xED, 0x5B]);
}

#[test]
fn a_price_on_digits_is_only_its_number() {
    let daemon = Daemon::start("");
    daemon.write("text", "$19.99\n");
    assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0, 0x30, 0xFB, 0x7B, 0x7B]);
    daemon.write("text", "£12\n");
    assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0, 0, 0, 0x30, 0x6D]);
}
