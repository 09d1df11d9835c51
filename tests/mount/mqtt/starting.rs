//! The options and the login.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpListener;
use std::process::{Command, Output};

use super::{Bridge, MQTT_BINARY, Mosquitto, Rig, STATUS};
use crate::support::*;

const PASSWORD: &str = " pä$$ \"word\" ";

fn broker_with_a_login() -> Mosquitto {
    let mut broker = Mosquitto::start("allow_anonymous false");
    broker.set_password("led", PASSWORD);
    broker.restart();
    broker
}

/// Runs `--check` with a login file of these `bytes`.
fn check(address: &str, bytes: impl AsRef<[u8]>) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    let mut command = Command::new(MQTT_BINARY);
    output(
        command
            .args(["--check", "--name=pi", "--broker", address, "--login-file"])
            .arg(file.path()),
    )
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_login_is_read_however_it_was_saved() {
    let broker = broker_with_a_login();
    let utf16 = format!("\u{feff}led\r\n{PASSWORD}\r\n");
    for bytes in [
        format!("led\n{PASSWORD}").into_bytes(),
        format!("\u{feff}led \r\n{PASSWORD}\r\n\r\n").into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert_eq!(stdout(&check(&broker.address(), bytes)), "");
    }
    for (text, status, words) in [
        ("", 1, "needs a user and a password"),
        ("led\nsecret\n", 1, "refuses the user or the password"),
        ("\nsecret\n", 2, "the user on its first line"),
        ("led\n\nsecret\n", 2, "the password on its second"),
        (&format!("led\n{}", "secret".repeat(999)), 2, "the limit is 500"),
    ] {
        let outcome = check(&broker.address(), text);
        assert_eq!(outcome.status.code(), Some(status));
        assert_contains(&stderr(&outcome), &[words]);
        assert!(!stderr(&outcome).contains("secret"));
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_check_does_not_disturb_the_program_that_runs() {
    let rig = Rig::start(Daemon::start(""));
    let statuses = rig.broker.subscribe(STATUS);
    stdout(&check(&rig.broker.address(), ""));
    rig.set("/text", "1");
    assert!(statuses.all().is_empty());
}

#[test]
#[ignore = "needs Mosquitto, and waits for two slow retries"]
fn a_wrong_password_is_said_once_and_tried_again_slowly() {
    let (mut broker, daemon) = (broker_with_a_login(), Daemon::start(""));
    let login = broker.scratch.path().join("login");
    fs::write(&login, "led\nsecret\n").unwrap();
    let began = std::time::Instant::now();
    let bridge =
        Bridge::start(&broker, &daemon.path(""), &["--login-file", login.to_str().unwrap()]);
    wait_for("a second try", || broker.log().matches("not authorised").count() == 2);
    assert!(began.elapsed().as_secs() >= 10);

    broker.set_password("led", "secret");
    broker.restart();
    broker.wait_for_retained(STATUS, "online");
    let address = broker.address();
    let expected = format!(
        "the broker at {address} refuses the user or the password\n\
         ready; serving max7219fs/pi/ on {address}\n"
    );
    assert_eq!(bridge.log(), expected);
}

#[test]
fn a_server_that_is_no_broker_of_mqtt_5_is_named_as_such() {
    // The second is the refusal of a protocol's version, from the standard of MQTT 3.1.1.
    for reply in [&b"HTTP/1.1 400 Bad Request\r\n\r\n"[..], b"\x20\x02\x00\x01"] {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap().to_string();
        let server = std::thread::spawn(move || {
            let (mut stream, _) = listener.accept().unwrap();
            assert!(stream.read(&mut [0; 999]).unwrap() > 0);
            stream.write_all(reply).unwrap();
        });
        assert_contains(&stderr(&check(&address, "")), &["gives no answer in MQTT 5"]);
        server.join().unwrap();
    }
}

#[test]
fn bad_options_are_refused_with_advice() {
    for (option, words) in [
        ("--name=a/b", "digits, _ and -"),
        ("--name=", "digits, _ and -"),
        ("--broker=127.0.0.1:port", "a host and perhaps a port"),
        ("--broker=mqtts://127.0.0.1", "there is no TLS"),
        ("--broker=mqtt://me:secret@127.0.0.1", "those go in the login file"),
        ("--discovery-prefix=a/#", "no + or #"),
        ("--login-file=/nowhere", "cannot use the login in /nowhere"),
    ] {
        let outcome = output(Command::new(MQTT_BINARY).arg(option));
        assert_eq!(outcome.status.code(), Some(2));
        assert_contains(&stderr(&outcome), &[words]);
        assert!(!stderr(&outcome).contains("secret"));
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_check_fails_for_a_user_who_may_not_use_the_topics() {
    let mut broker = Mosquitto::start("");
    broker.configure("acl_file rights");
    for (topics, status) in [("other/#", 1), ("max7219fs/pi/#", 0)] {
        fs::write(broker.scratch.path().join("rights"), format!("user tester\ntopic {topics}\n"))
            .unwrap();
        broker.restart();
        let outcome = check(&broker.address(), "tester\ntesting\n");
        assert_eq!(outcome.status.code(), Some(status));
        assert_eq!(stderr(&outcome).contains("read and write max7219fs/pi/#"), status == 1);
    }
}

#[test]
#[ignore = "needs Mosquitto and root"]
fn the_name_comes_from_the_host_name() {
    let (broker, daemon) = (Mosquitto::start(""), Daemon::start(""));
    let script = "echo Hall-1.fritz.box > /proc/sys/kernel/hostname; exec \"$@\" 2> /dev/null";
    let mut command = Command::new("unshare");
    command.args(["--uts", "sh", "-ec", script, "sh", MQTT_BINARY, "--broker", &broker.address()]);
    let _job = Job::start(command.arg(daemon.path("")));
    broker.wait_for_retained("max7219fs/Hall-1/status", "online");
    assert!(broker.log().contains("as max7219fs_Hall-1 (p5"), "{}", broker.log());
}
