//! Good and bad input to every writable file, in writes of any size. The writer learns of a
//! refusal exactly when there was one.

use std::fs::File;
use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::large::{close, damaged_png, png};
use crate::support::*;

/// What a file takes. The test finds that out by trying a little of each.
#[derive(Clone, Debug)]
enum Language {
    /// This value, a line at a time.
    Values(String),
    Lines,
    Netpbm,
    Png,
}

impl Language {
    fn errno(&self) -> i32 {
        match self {
            Self::Lines => libc::EFBIG,
            Self::Values(_) | Self::Netpbm | Self::Png => libc::EINVAL,
        }
    }

    /// How many inputs each file gets. The files that take values are many, and go the same way.
    fn cases(&self) -> u32 {
        match self {
            Self::Values(_) => 1,
            Self::Lines | Self::Netpbm => 3,
            Self::Png => 16,
        }
    }

    /// Sizes of input: mostly a piece or two of the kernel's, and several MiB where that is quick.
    fn sizes(&self) -> impl Strategy<Value = usize> + use<> {
        let most: usize = match self {
            Self::Values(_) | Self::Lines => 300_000,
            Self::Netpbm => 1 << 20,
            Self::Png => 4 << 20,
        };
        prop_oneof![2 => 1..3000_usize, 3 => 110_000..160_000_usize, 1 => 1..most]
    }

    /// Input with about `before` good bytes, then a fault if it `is_bad`, and `after` more.
    fn input(&self, before: usize, is_bad: bool, after: usize) -> Vec<u8> {
        let long_line = "0".repeat(16_385) + "\n";
        let around = |first: &str, filler: String, fault: &str| {
            let fill = |length: usize| filler.repeat(length / filler.len());
            let fault = if is_bad { fault } else { "" };
            [first, &fill(before), fault, &fill(after)].concat().into_bytes()
        };
        match self {
            Self::Values(value) => around(&format!("{value}\n"), format!("{value:^999}\n"), "?\n"),
            // A queue has room for any number of blank lines.
            Self::Lines => around("1\n", format!("{:999}\n", ""), &long_line),
            Self::Netpbm => {
                let picture = |comment: usize| format!("P1\n#{:comment$}\n2 1\n1 0\n", "");
                around(&picture(0), picture(5000), "P4 0 0\n")
            }
            Self::Png if is_bad => [damaged_png(before), vec![b'\n'; after]].concat(),
            Self::Png => [png(before), vec![b'\n'; after]].concat(),
        }
    }

    /// The first place from `wanted` on at which a write of `bytes` may end.
    fn end_of_write(&self, bytes: &[u8], wanted: usize) -> usize {
        let wanted = wanted.min(bytes.len());
        match self {
            // A value has to come whole.
            Self::Values(_) => {
                wanted + bytes[wanted - 1..].iter().position(|&byte| byte == b'\n').unwrap()
            }
            Self::Lines | Self::Netpbm | Self::Png => wanted,
        }
    }
}

fn languages_of(daemon: &Daemon, file: &str) -> Vec<Language> {
    let value = match file.rsplit('/').next().unwrap() {
        // These read as an empty line at first.
        "timer" | "progress" | "reset" => "1".to_owned(),
        "dimming" => "0:00=4".to_owned(),
        _ => daemon.read(file).trim().to_owned(),
    };
    let mut languages =
        vec![Language::Values(value), Language::Lines, Language::Netpbm, Language::Png];
    languages.retain(|language| {
        let is_empty = matches!(language, Language::Values(value) if value.is_empty());
        !is_empty
            && daemon.try_write(file, language.input(0, false, 0)) == Ok(())
            && daemon.try_write(file, language.input(0, true, 0)) == Err(language.errno())
    });
    languages
}

/// Writes all of `bytes`, and goes on after a short write as libc does. A writer that `copies`
/// moves the rest to another buffer first, which makes the kernel cut it in other places.
fn write_all(file: &mut File, mut bytes: &[u8], copies: bool) -> Result<(), i32> {
    while !bytes.is_empty() {
        let copy = copies.then(|| bytes.to_vec());
        let written = file.write(copy.as_deref().unwrap_or(bytes));
        bytes = &bytes[written.map_err(|error| error.raw_os_error().unwrap())?..];
    }
    Ok(())
}

fn write_size() -> impl Strategy<Value = usize> {
    prop_oneof![1..3000_usize, 60_000..300_000_usize, 1..8_usize << 20]
}

#[test]
fn the_writer_learns_of_a_refusal_exactly_when_there_was_one() {
    in_a_process_of_its_own(write_to_every_file);
}

fn write_to_every_file() {
    let daemon = Daemon::start("--kind matrix --chips 3 --set hold_ms=3600000");
    let files = daemon.sh("mkdir pages/a; find * -type f -perm -200");
    assert_contains(&files, &["image\n", "queue\n", "chips/0/test\n", "pages/a/text\n"]);
    for (seed, name) in (7219..).zip(files.lines()) {
        let languages = languages_of(&daemon, name);
        assert!(!languages.is_empty(), "teach this test what {name} takes");
        for language in languages {
            let mut runner = TestRunner::new(Config {
                cases: language.cases(),
                rng_seed: RngSeed::Fixed(seed),
                failure_persistence: None,
                max_shrink_iters: 20,
                ..Config::default()
            });
            let writes = [write_size(), write_size(), write_size()];
            let inputs = (language.sizes(), language.sizes(), writes, any::<bool>());
            let outcome = runner.run(&inputs, |(before, after, writes, copies)| {
                for is_bad in [false, true] {
                    let input = language.input(before, is_bad, after);
                    daemon.try_write("chips/0/digit0", "bury the last sentence").unwrap_err();
                    let buried = daemon.read("error");
                    let mut file = daemon.open(name);
                    let mut rest = &input[..];
                    let mut written = Ok(());
                    let mut lengths = writes.into_iter().cycle();
                    while written.is_ok() && !rest.is_empty() {
                        let end = language.end_of_write(rest, lengths.next().unwrap());
                        written = write_all(&mut file, &rest[..end], copies);
                        rest = &rest[end..];
                    }
                    let closed = close(file);
                    let sentence = daemon.read("error");
                    if is_bad {
                        // These files refuse the beginning of a long line, before it is too long.
                        let takes_short_lines = name.ends_with("timer") || name.ends_with("icon");
                        if !(takes_short_lines && written == Err(libc::EINVAL)) {
                            prop_assert_eq!(written, Err(language.errno()));
                        }
                        prop_assert!(sentence != buried && sentence.starts_with(name));
                    } else {
                        prop_assert_eq!((written, closed, sentence), (Ok(()), Ok(()), buried));
                    }
                }
                Ok(())
            });
            assert_eq!(outcome, Ok(()), "{language:?} to {name}");
        }
    }
}
