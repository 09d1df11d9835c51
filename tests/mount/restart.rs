//! `--keep-mount`: open files that outlive the daemon.
//!
//! Shells hold those files. If this process did, it could not start the next daemon: the child
//! would close its copies first, and wait for that daemon to answer.

use std::fs;
use std::process::{Command, Stdio};

use rustix::process::Signal;

use crate::state::saved;
use crate::support::*;

const HELD: &str = "hold_ms = 3600000\n";

fn zone(name: &str, x: usize) -> String {
    format!("[[zone]]\nname = '{name}'\nx = {x}\nwidth = 2\n")
}

/// A script in the mount, which can `say` something to the test, and `await` its word to go on.
struct Client(Job, std::path::PathBuf);

impl Client {
    fn start(daemon: &Daemon, script: &str) -> Self {
        let words = "say() { echo \"$*\" >> $SCRATCH/said; }; await() { say ready; until [ -e $SCRATCH/go ]; do :; done; }";
        let job = Job::start(
            daemon.command("bash -c").arg(format!("exec 2>> $SCRATCH/said; {words}; {script}")),
        );
        let client = Self(job, daemon.scratch.path().to_owned());
        wait_for("the client", || client.said().starts_with("ready"));
        client
    }

    fn said(&self) -> String {
        fs::read_to_string(self.1.join("said")).unwrap_or_default()
    }

    fn go(&self) {
        fs::write(self.1.join("go"), "").unwrap();
    }

    /// What it has said after it was ready.
    fn finish(mut self) -> String {
        self.go();
        wait_for("the client's end", || self.0.has_ended());
        self.said().replacen("ready\n", "", 1)
    }
}

#[test]
fn a_busy_writer_loses_nothing_and_sees_no_error_in_ten_restarts() {
    let mut manager = Manager::new();
    let mut daemon = manager.start(HELD);
    let writer = Client::start(
        &daemon,
        "exec 3> text 4> queue; echo 0 >&4; say ready; lines=0
         until [ -e $SCRATCH/go ]; do echo 1 >&3; ((++round % 20 || lines == 1000)) || echo $((++lines)) >&4; done; say $lines",
    );
    for _ in 0..10 {
        assert_eq!(daemon.stop(Signal::TERM).code(), Some(0));
        daemon = manager.start(HELD);
    }
    let count: usize = writer.finish().trim().parse().unwrap();
    assert_eq!(
        daemon.read("queue").trim(),
        Vec::from_iter((1..=count).map(|line| line.to_string())).join("\n")
    );
}

#[test]
fn after_a_kill_a_request_waits_and_a_pages_file_goes_on() {
    let mut manager = Manager::new();
    let mut daemon = manager.start("");
    daemon.sh("mkdir pages/precious");
    wait_for("the state file", || saved(&daemon).contains("precious"));
    let writer =
        Client::start(&daemon, "exec 3> pages/precious/text; await; echo 7 >&3; say $(< page)");
    daemon.stop(Signal::KILL);
    writer.go();
    let daemon = manager.start("");
    assert_eq!((writer.finish(), daemon.chips().digits(0)[7]), ("precious\n".to_owned(), 0x70));
}

#[test]
#[ignore = "needs Perl"]
fn a_poller_is_woken_after_a_kill() {
    let mut manager = Manager::new();
    let mut daemon = manager.start("");
    let script = "exec 3< page; cat <&3 > /dev/null; say ready; perl -e 'vec($files, 3, 1) = 1; select $files, undef, undef, undef'; say woken";
    let mut poller = Client::start(&daemon, script);
    std::thread::sleep(std::time::Duration::from_millis(300));
    assert!(!poller.0.has_ended());
    daemon.stop(Signal::KILL);
    let _daemon = manager.start("");
    assert_eq!(poller.finish(), "woken\n");
}

#[test]
fn a_file_that_the_new_configuration_lacks_never_becomes_another() {
    let mut manager = Manager::new();
    let mut daemon = manager.start(&(zone("a", 0) + &zone("b", 2)));
    let writer = Client::start(
        &daemon,
        "exec 3> zones/a/text 4> zones/b/text; await; echo 1 >&3; echo 7 >&4",
    );
    daemon.stop(Signal::TERM);
    let daemon = manager.start(&(zone("b", 6) + &zone("c", 0)));
    assert!(writer.finish().ends_with("No such device\n"));
    assert_eq!(daemon.sent(), [[0x0170]]);
    wait_for("the old directory to go", || !daemon.path("zones/a").exists());
    assert_eq!(daemon.sh("ls zones"), "b\nc\n");
}

#[test]
fn what_the_kernel_remembers_gives_way_to_a_new_configuration() {
    let mut manager = Manager::new();
    let mut daemon = manager.start("chips = 2");
    // A directory has two links, and one for each directory in it.
    assert_eq!(daemon.sh("cat chips/1/intensity; stat -c %h ."), "4\n4\n");
    daemon.stop(Signal::TERM);
    let mut daemon = manager.start(&zone("a", 0));
    assert_eq!(daemon.sh("stat -c %h ."), "5\n");
    assert!(!daemon.path("chips/1/intensity").exists());
    wait_for("the chip's directory to go", || !daemon.path("chips/1").exists());
    daemon.stop(Signal::TERM);
    let daemon = manager.start("chips = 2");
    assert_eq!(daemon.sh("echo 9 > chips/1/intensity; stat -c %h ."), "4\n");
    assert_eq!(daemon.sent(), [[0x0A09, 0]]);
}

#[test]
#[ignore = "needs root, to abort a mount"]
fn a_mount_that_no_daemon_takes_over_is_given_up_and_its_clients_are_told() {
    let mut manager = Manager::new();
    let mut daemon = manager.start("");
    let writer = Client::start(&daemon, "exec 3> text; await; echo 1 >&3");
    assert!(manager.give_up_after("20") && daemon.is_mounted());
    daemon.stop(Signal::TERM);
    writer.go();
    assert!(manager.give_up_after("1") && !daemon.is_mounted());
    assert_contains(&writer.finish(), &["write error"]);
    // The store still has the dead connection.
    manager.start("").write("text", "2\n");
}

#[test]
#[ignore = "needs root, to abort a mount"]
fn a_start_that_loses_its_mount_fails_so_that_systemd_tries_again() {
    let manager = Manager::new();
    // The daemon starts the chips after it has mounted, and this keeps it there.
    let spidev = FakeSpidev::new();
    spidev.set("hang", true);
    let mut command = Command::new(BINARY);
    spidev.attach(&mut command).args(["--keep-mount", "mnt"]);
    command.current_dir(&*manager.scratch).stderr(Stdio::piped());
    let daemon = command.spawn().unwrap();
    // Its first thread, that of the log, starts once it has mounted.
    let threads = || fs::read_dir(format!("/proc/{}/task", daemon.id())).unwrap().count();
    wait_for("the mount", || threads() > 1);
    assert!(manager.give_up_after("0"));
    spidev.set("hang", false);
    let ended = daemon.wait_with_output().unwrap();
    assert_eq!(ended.status.code(), Some(1));
    assert_contains(&stderr(&ended), &["removed while the daemon was starting"]);
}

#[test]
fn systemd_is_not_left_polling_the_mount_even_if_an_earlier_version_stored_it() {
    let mut manager = Manager::new();
    let polled = |manager: &Manager| Vec::from_iter(manager.store.iter().map(|it| it.is_polled));
    let mut daemon = manager.start("");
    assert_eq!(polled(&manager), [false, false]);
    let writer = Client::start(&daemon, "exec 3> text; await; echo 7 >&3");
    daemon.stop(Signal::TERM);
    manager.store[1].is_polled = true;
    let daemon = manager.start("");
    assert_eq!(polled(&manager), [false, false]);
    assert_eq!(writer.finish(), "");
    assert_eq!(daemon.read("text"), "7\n");
}

#[test]
#[ignore = "needs root, to abort a mount"]
fn a_dead_connection_in_the_store_takes_no_other_display_with_it() {
    let mut manager = Manager::new();
    let mut daemon = manager.start("");
    daemon.stop(Signal::TERM);
    assert!(manager.give_up_after("0") && !daemon.is_mounted());
    // The kernel gives the device number that is free now to the next mount. Other tests mount
    // too, so this one makes sure of that by renaming.
    let other = Daemon::start("--text 42");
    let device = other.sh("stat -c %Hd_%Ld .");
    manager.store[1].name = format!("mount_{}", device.trim());
    let daemon = manager.start("");
    daemon.write("text", "7\n");
    assert_eq!(manager.store.len(), 2);
    assert!(other.is_mounted());
    assert_eq!(other.read("text"), "42\n");
}
