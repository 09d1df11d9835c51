//! The time for a write to an open `number`, on one core.

use crate::frames::{pin, time_writes};
use crate::subject::Subject;
use crate::table::{medians, microseconds, row};

pub fn run() {
    // In a thread of its own, which takes its pinning with it.
    std::thread::spawn(measure).join().unwrap();
}

fn measure() {
    pin(0);
    let empty = Subject::empty();
    let digits = Subject::matrix(1, &["--kind", "7seg", "--rotate", "0"]);
    let matrix = Subject::matrix(4, &[]);
    for (display, ours) in [("8 digits", &digits), ("4 blocks", &matrix)] {
        for (form, decimals) in [("`21.5`", 1), ("`21.533333333`, which is rounded", 9)] {
            // Each changes the LEDs.
            let value =
                |step| format!("{:.decimals$}\n", 20.0 + f64::from(step) / 7.5).into_bytes();
            let values = Vec::from_iter((0..64).map(value));
            let (mut our_file, mut empty_file) = (ours.open("number"), empty.open("number"));
            let [ours, empty] = medians(|| {
                [
                    time_writes(&mut our_file, &values, 2000),
                    time_writes(&mut empty_file, &values, 2000),
                ]
            });
            row(
                &format!("On {display}, {form}"),
                [microseconds(ours), String::new(), microseconds(empty)],
            );
        }
    }
}
