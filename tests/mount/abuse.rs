//! Crowds, floods and hoarders. The daemon's memory is capped, so growing without bound kills it.
//!
//! For a long run: `OPERATIONS=1000000 cargo test --release thirty_two -- --nocapture`

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::Stdio;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use rustix::process::{Resource, Rlimit, prlimit};

use crate::support::*;

/// The cap counts address space, of which fuser's buffer and the threads' stacks take 24 MiB.
const MEMORY_CAP: u64 = 72 << 20;

const TWO_PANELS: &str =
    "[[panel]]\nname = 'digits'\n[[panel]]\nname = 'dots'\nkind = 'matrix'\nchips = 4";

fn capped(configuration: &str) -> Daemon {
    let daemon = Daemon::configured(configuration);
    prlimit(
        Some(daemon.pid()),
        Resource::Data,
        Rlimit { current: Some(MEMORY_CAP), maximum: Some(MEMORY_CAP) },
    )
    .unwrap();
    daemon
}

pub fn heap_kibibytes(daemon: &Daemon) -> usize {
    let status =
        fs::read_to_string(format!("/proc/{}/status", daemon.pid().as_raw_nonzero())).unwrap();
    status
        .lines()
        .find_map(|line| line.strip_prefix("RssAnon:")?.split_whitespace().next()?.parse().ok())
        .unwrap()
}

fn all_alike<T: PartialEq>(items: impl IntoIterator<Item = T>) -> bool {
    Vec::from_iter(items).windows(2).all(|pair| pair[0] == pair[1])
}

/// One open, several writes or reads, and a close. Each picture is one byte all over and each
/// text one digit, so any mixture of two shows.
fn operate(mount: &Path, client: usize, turn: usize) {
    let noise = turn.wrapping_mul(2_654_435_761) >> 7;
    let read_in_pieces = |file: &str| {
        let (mut file, mut text) = (File::open(mount.join(file)).unwrap(), String::new());
        Read::by_ref(&mut file).take(1 + noise as u64 % 200).read_to_string(&mut text).unwrap();
        file.read_to_string(&mut text).unwrap();
        text
    };
    match client % 6 {
        0..=2 => {
            let picture = [b"P4 32 8\n", &[noise as u8; 32][..]].concat();
            let mut file = File::create(mount.join("panels/dots/matrix.pbm")).unwrap();
            let (first, second) = picture.split_at(noise % picture.len());
            file.write_all(first).and_then(|()| file.write_all(second)).unwrap();
        }
        3 => fs::write(mount.join("text"), (noise % 10).to_string().repeat(8) + "\n").unwrap(),
        4 => {
            let preview = read_in_pieces("preview");
            let lines = Vec::from_iter(preview.lines().map(str::as_bytes));
            let digits_alike = lines[..3].iter().all(|line| all_alike(line.chunks(4)));
            assert!(
                lines.len() == 12 && digits_alike && all_alike(lines[4..].concat().chunks(8)),
                "a torn read:\n{preview}"
            );
        }
        _ => {
            let (picture, text) =
                (read_in_pieces("panels/dots/matrix.pbm"), read_in_pieces("text"));
            assert!(
                picture.len() == 520
                    && all_alike(picture.as_bytes()[8..].chunks(16).map(|block| &block[..15])),
                "a torn read:\n{picture}"
            );
            assert!(text.len() == 9 && all_alike(text.trim().chars()), "a torn read: {text}");
        }
    }
}

/// `OPERATIONS=1000000` makes it the long form.
#[test]
fn thirty_two_clients_and_killed_writers_tear_nothing() {
    let operations = std::env::var("OPERATIONS").map_or(10_000, |count| count.parse().unwrap());
    let daemon = capped(TWO_PANELS);
    daemon.write("text", "00000000\n");
    daemon.sent();
    let (mount, done) = (daemon.path(""), AtomicUsize::new(0));
    let (mut warm, mut killed) = (None, 0);
    thread::scope(|scope| {
        let client = |client| {
            let (mount, done) = (&mount, &done);
            let turns = std::iter::repeat_with(|| done.fetch_add(1, Ordering::Relaxed))
                .take_while(move |&turn| turn < operations);
            scope.spawn(move || {
                for turn in turns {
                    operate(mount, client, turn);
                }
            })
        };
        let clients = Vec::from_iter((0..32).map(client));
        while !clients.iter().all(|client| client.is_finished()) {
            // Seven bytes a write, so that it is nearly always killed within a picture.
            let script =
                "while printf 'P4 32 8 %032d' 0; do :; done | dd obs=7 of=panels/dots/matrix.pbm";
            let _victim = Job::start(daemon.command("sh -c").arg(script));
            thread::sleep(Duration::from_millis(20 + killed % 13));
            killed += 1;
            if done.load(Ordering::Relaxed) > operations / 5 {
                warm.get_or_insert_with(|| heap_kibibytes(&daemon));
            }
        }
    });
    let (warm, end, sent) = (warm.unwrap(), heap_kibibytes(&daemon), daemon.sent());
    println!(
        "{operations} operations, {killed} writers killed, {} updates, heap {warm} KiB then {end} KiB",
        sent.len() / 8
    );
    assert!(end < warm + 256, "the heap grew from {warm} to {end} KiB");
    assert!(sent.len() > operations);
    for update in sent.chunks(8) {
        let row = |register: u16| {
            Vec::from_iter(
                update[0]
                    .iter()
                    .map(|&word| if word == 0 { 0 } else { (register << 8) | (word & 0xFF) }),
            )
        };
        assert!(
            update == Vec::from_iter((1..=8).map(row)) && all_alike(&update[0][..4]),
            "a torn frame: {update:x?}"
        );
    }
}

#[test]
fn a_flood_into_any_file_is_refused_or_swallowed_while_others_are_served() {
    let daemon = capped(TWO_PANELS);
    let files = daemon
        .sh("find . -maxdepth 1 -type f -perm -200; ls panels/dots/{text,queue,bar,matrix.pbm}");
    // Every file that can be opened for writing is among them.
    for name in daemon.names_in_help() {
        let is_writable = File::options().write(true).open(daemon.path(&name)).is_ok();
        assert_eq!(files.contains(&format!("./{name}\n")), is_writable, "{name}");
    }
    assert_contains(&files, &["./text\n", "./intensity\n", "panels/dots/queue\n"]);
    for file in files.lines() {
        for source in ["cat /dev/urandom", "cat /dev/zero", "yes"] {
            daemon.try_write("chips/0/test", "bury the last sentence").unwrap_err();
            let mut flood = Job::start(
                daemon
                    .command("sh -c")
                    .arg(format!("exec {source} > {file}"))
                    .stderr(Stdio::null()),
            );
            // These are endless streams of valid lines, and random form feeds keep a queue short.
            // All else must be refused.
            if matches!(
                (file.rsplit('/').next().unwrap(), source),
                ("text" | "clock" | "icon", "yes")
                    | ("text" | "queue" | "icon", "cat /dev/urandom")
            ) {
                for level in 0..16 {
                    daemon.write("chips/1/intensity", level.to_string());
                    assert_eq!(daemon.read("chips/1/intensity"), format!("{level}\n"));
                }
                assert!(!flood.has_ended(), "{source} > {file}: {}", daemon.read("error"));
            } else {
                wait_for(&format!("the refusal of {source} > {file}"), || flood.has_ended());
                assert!(
                    daemon
                        .read("error")
                        .starts_with(&format!("{}: ", file.trim_start_matches("./"))),
                    "{source} > {file}"
                );
            }
        }
    }
}

#[test]
fn a_huge_header_costs_nothing() {
    let daemon = capped("kind = 'matrix'\nchips = 1024\nrotate = 90");
    for (header, outcome) in [
        ("P6 65536 8192 65535\n", Ok(())),
        ("P4 4294967304 8\n", Err(libc::EFBIG)),
        ("P4 8 4294967304\n", Err(libc::EINVAL)),
        ("P5 8 8 4294967551\n", Err(libc::EINVAL)),
    ] {
        assert_eq!(daemon.try_write("matrix.pbm", header), outcome, "{header}");
    }
    assert!(daemon.sent().is_empty());
}

#[test]
fn ten_thousand_half_written_pictures_lock_nobody_out() {
    let daemon = capped("kind = 'matrix'");
    // Together they are 160 MB.
    let half = format!("P4 32768 8 {}", "0".repeat(16_000));
    // The first writer has a shell of its own. A file that this process held would never be idle:
    // every program that any test starts closes its copy.
    let first_script = format!(
        "exec 3> matrix.pbm; echo -n '{half}' >&3; echo written
         read -r; echo more >&3 || echo refused"
    );
    let mut bash = daemon.command("bash -c");
    bash.arg(first_script).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut first = bash.spawn().unwrap();
    let mut first_says = BufReader::new(first.stdout.take().unwrap()).lines();
    assert_eq!(first_says.next().unwrap().unwrap(), "written");

    let write_half = "command exec {file}> matrix.pbm && echo -n \"$half\" >&$file";
    let others = Hoard::new(&daemon, &format!("half='{half}'"), write_half, 9999);
    assert_eq!(others.count, 9999);

    let top_row =
        daemon.sh("{ echo P1 8 1; echo 10000001; } > matrix.pbm; read -r row < preview; echo $row");
    assert_eq!(top_row, "#......#\n");
    // Waiting closes the shell's input, which makes it go on.
    first.wait().unwrap();
    assert_eq!(first_says.next().unwrap().unwrap(), "refused");
    assert_contains(&daemon.read("error"), &["matrix.pbm: ", "16 MiB", "idle longest"]);
}

#[test]
fn one_user_cannot_open_files_without_end() {
    let daemon = capped("");
    let hoard = Hoard::new(&daemon, "", "command exec {file}< text", 16_500);
    assert_eq!(hoard.count, 16_384);
    drop(hoard);
    wait_for("the files to be released", || {
        daemon.path("error").exists() && File::open(daemon.path("error")).is_ok()
    });
    assert_contains(&daemon.read("error"), &["16384 files open"]);
}

#[test]
fn a_careless_reader_costs_a_writer_nothing() {
    let daemon = capped("kind = 'matrix'");
    let mut writer = daemon.open("matrix.pbm");
    writer.write_all(b"P4 8 2\n\x81").unwrap();
    let readers = Hoard::new(&daemon, "", "command exec {file}< help && read -rn1 -u $file", 9000);
    assert_eq!(readers.count, 9000);
    drop(readers);
    writer.write_all(b"\x18").unwrap();
    assert_eq!(daemon.sent(), latches("0181\n0218"));
}

#[test]
fn sixteen_readers_share_a_wide_picture_or_a_full_queue_and_each_gets_all_of_it() {
    let daemon = capped("kind = 'matrix'\nscroll_step_ms = 0\nhold_ms = 3600000");
    let (picture, lines) =
        (pbm(65_533, 8, |x, y| x % (y + 2) == 0), format!("{}\n", "é".repeat(8000)).repeat(1000));
    daemon.write("matrix.pbm", &picture);
    daemon.write("queue", format!("first\n{lines}"));
    for (file, expected) in [("matrix.pbm", picture), ("queue", lines)] {
        let begin = |index: usize| {
            let (mut reader, mut bytes) =
                (File::open(daemon.path(file)).unwrap(), vec![0; 1 + 9000 * index]);
            reader.read_exact(&mut bytes).unwrap();
            (reader, bytes)
        };
        for (mut reader, mut bytes) in Vec::from_iter((0..16).map(begin)) {
            reader.read_to_end(&mut bytes).unwrap();
            assert!(bytes == expected.as_bytes(), "{file}");
        }
    }
}
