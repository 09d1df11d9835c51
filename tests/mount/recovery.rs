//! After a crash, and beside another daemon.

use std::process::Command;

use rustix::process::Signal;

use crate::support::*;

#[test]
fn a_stale_mount_is_cleared_at_start() {
    let mut killed = Daemon::start("");
    killed.stop(Signal::KILL);
    assert_eq!(
        std::fs::read(killed.path("text")).unwrap_err().raw_os_error(),
        Some(libc::ENOTCONN)
    );
    let mut daemon = Daemon::start_in(killed.scratch.clone(), |command| {
        command.args(["--simulate", "--text", "back"])
    });
    assert_eq!(daemon.read("text"), "back\n");
    daemon.stop(Signal::TERM);
    assert!(!daemon.is_mounted(), "the stale mount lay beneath the new one");
}

#[test]
fn clear_stale_removes_a_dead_mount_and_no_live_one() {
    let mut daemon = Daemon::start("");
    let path = daemon.path("");
    let clear = || stdout(&run(&["--clear-stale", path.to_str().unwrap()]));
    clear();
    assert!(daemon.is_mounted());
    daemon.stop(Signal::KILL);
    clear();
    assert!(!daemon.is_mounted());
}

#[test]
fn a_second_daemon_on_the_mount_point_is_refused_even_if_the_first_is_stopped() {
    let daemon = Daemon::start("--text 1");
    let link = daemon.scratch.path().join("link");
    std::os::unix::fs::symlink("mnt", &link).unwrap();
    for (signal, path) in [(Signal::STOP, daemon.path("")), (Signal::CONT, link)] {
        daemon.signal(signal);
        // A request that the daemon took while it was stopping could not be withdrawn.
        wait_for("the signal to take effect", || daemon.is_stopped() == (signal == Signal::STOP));
        let output = run(&["--simulate", path.to_str().unwrap()]);
        assert_eq!(output.status.code(), Some(1));
        assert_contains(&stderr(&output), &["another max7219fs"]);
    }
    assert_eq!(daemon.read("text"), "1\n");
}

#[test]
fn a_second_daemon_on_the_device_is_refused_before_it_sends() {
    let spidev = FakeSpidev::new();
    let daemon = spidev.daemon("");
    spidev.messages();
    let output =
        output(spidev.attach(&mut Command::new(BINARY)).arg(daemon.scratch.path().join("other")));
    assert_eq!(output.status.code(), Some(1));
    assert_contains(&stderr(&output), &["in use by another max7219fs"]);
    assert!(spidev.messages().is_empty());
}

#[test]
fn a_daemon_that_was_unmounted_leaves_its_successor_alone() {
    let mut first = Daemon::start("");
    let _keeps_it_running = first.open("text");
    first.unmount();
    std::fs::rename(first.scratch.path().join("mnt"), first.scratch.path().join("locked")).unwrap();
    let second = Daemon::start_in(first.scratch.clone(), |command| command.arg("--simulate"));
    assert_eq!(first.stop(Signal::TERM).code(), Some(0));
    assert!(second.is_mounted());
}

#[test]
#[ignore = "needs root, to act as other users"]
fn another_users_dead_mount_is_cleared_by_root_and_named_to_anyone_else() {
    let scratch = scratch(&[]);
    // The build directory may be closed to other users.
    let script = format!("chmod 777 .; cp {BINARY} program; mkdir -m 777 mnt");
    stdout(&output(Command::new("sh").args(["-ec", &script]).current_dir(&*scratch)));
    let as_user = |user: &str, capabilities: &str| {
        let mut command = Command::new("setpriv");
        command
            .args(["--reuid", user, "--regid", user, "--clear-groups"])
            .args(capabilities.split_whitespace());
        command.arg("./program").current_dir(&*scratch);
        command
    };
    let to_mount = "--inh-caps +sys_admin,+dac_override --ambient-caps +sys_admin,+dac_override";
    let mut daemon = Daemon::launch(scratch.clone(), &mut as_user("4000", to_mount), |command| {
        command.arg("--simulate")
    });
    let clear = || run(&["--clear-stale", scratch.path().join("mnt").to_str().unwrap()]);
    assert!(clear().status.success() && daemon.is_mounted());
    daemon.stop(Signal::KILL);
    for task in ["--simulate", "--clear-stale"] {
        let output = output(as_user("4001", "").args([task, "mnt"]));
        assert_eq!(output.status.code(), Some(1));
        assert_contains(&stderr(&output), &["the user 4000 has", "sudo max7219fs --clear-stale /"]);
    }
    assert!(clear().status.success() && !daemon.is_mounted());
}
