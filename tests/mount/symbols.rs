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
