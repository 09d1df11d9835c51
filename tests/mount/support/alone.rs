//! For a test that must be the only one in its process.
//!
//! Every program that a test starts closes its copy of all the files that any test has open. To the
//! daemon, such a close ends an unfinished line.

use std::process::Command;
use std::{env, thread};

const IS_ALONE: &str = "MAX7219FS_TEST_IS_ALONE";

/// Starts the calling test again in a new process, and runs `test` there.
pub fn in_a_process_of_its_own(test: fn()) {
    if env::var_os(IS_ALONE).is_some() {
        return test();
    }
    // A test's thread has its name.
    let name = thread::current().name().unwrap().to_owned();
    let mut again = Command::new(env::current_exe().unwrap());
    again.args(["--exact", &name, "--include-ignored"]).env(IS_ALONE, "1");
    let output = again.output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains(" 1 passed;"), "{report}");
}
