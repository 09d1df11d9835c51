//! The spidev backend, seen at the ioctl.

use crate::support::*;

fn sizes(spidev: &FakeSpidev) -> Vec<usize> {
    spidev.messages().iter().map(Vec::len).collect()
}

#[test]
fn an_update_is_one_ioctl_that_pulses_chip_select_between_latches() {
    let spidev = FakeSpidev::new();
    let daemon = spidev.daemon("--speed 500k");
    assert_eq!(sizes(&spidev), [14]);
    daemon.write("text", "123\n");
    let [message] = &spidev.messages()[..] else { panic!("not one ioctl") };
    let seen: Vec<_> =
        message.iter().map(|t| (t.words[0], t.cs_change, t.speed_hz, t.bits_per_word)).collect();
    assert_eq!(
        seen,
        [(0x0179, true, 500_000, 8), (0x026D, true, 500_000, 8), (0x0330, false, 500_000, 8)]
    );
    daemon.write("text", "123\n");
    assert_eq!(sizes(&spidev), Vec::<usize>::new());
}

#[test]
fn mode_0_is_set_and_chip_select_polarity_is_left_alone() {
    let spidev = FakeSpidev::new();
    let _daemon = spidev.daemon("");
    assert_eq!(spidev.record().lines().next(), Some("mode 4"));
    assert_eq!(spidev.messages()[0][0].speed_hz, 1_000_000);
}

#[test]
fn a_mode_that_another_program_has_set_is_undone_before_the_next_refresh() {
    let spidev = FakeSpidev::new();
    let _daemon = spidev.daemon("--refresh-ms 20");
    spidev.set("meddled", true);
    wait_for("mode 0 and a refresh", || spidev.record().matches("mode 4\nmessage").count() == 2);
}

/// A latch of 129 chips is 258 bytes, which arm64 counts as 384. Fourteen would fit on a PC.
#[test]
fn long_chains_are_split_within_the_limits_of_arm64() {
    for (chips, expected) in [(128, &[14][..]), (129, &[10, 4]), (300, &[6, 6, 2]), (1024, &[2; 7])]
    {
        let spidev = FakeSpidev::new();
        let daemon = spidev.daemon(&format!("--chips {chips} --speed 10000000"));
        let messages = spidev.messages();
        assert_eq!(Vec::from_iter(messages.iter().map(Vec::len)), expected, "{chips} chips");
        for message in &messages {
            let (last, others) = message.split_last().unwrap();
            assert!(!last.cs_change && others.iter().all(|transfer| transfer.cs_change));
            assert_eq!(last.speed_hz, 10_000_000);
        }
        assert_eq!(
            Vec::from_iter(messages.into_iter().flatten().map(|transfer| transfer.words)),
            daemon.trace()
        );
    }
}

#[test]
fn no_batch_sends_each_latch_alone() {
    let spidev = FakeSpidev::new();
    let _daemon = spidev.daemon("--no-batch --chips 2");
    let messages = spidev.messages();
    assert_eq!(messages.len(), 14);
    assert!(messages.iter().all(|message| message.len() == 1 && !message[0].cs_change));
}

#[test]
fn a_lost_device_gives_eio_keeps_the_content_and_is_found_again() {
    let spidev = FakeSpidev::new();
    let daemon = spidev.daemon("");
    spidev.set("gone", true);
    for text in ["1\n", "2\n", "42\n", "42\n"] {
        assert_eq!(daemon.try_write("text", text), Err(libc::EIO));
    }
    assert_contains(&daemon.read("status"), &["bus=error\n"]);
    assert_contains(&daemon.read("error"), &["text: ", "kept"]);
    assert_eq!((daemon.read("text"), daemon.sent()), ("42\n".to_owned(), vec![]));

    spidev.set("gone", false);
    wait_for("the recovery", || daemon.read("status").contains("bus=ok\n"));
    let resent = daemon.sent();
    assert_eq!(
        (resent.len(), Chips::after(1, &resent).digits(0)),
        (14, [0, 0, 0, 0, 0, 0, 0x33, 0x6D])
    );
    let log = daemon.log();
    assert_eq!(
        (log.matches("cannot write").count(), log.matches("the bus is back").count()),
        (1, 1),
        "{log}"
    );
}

#[test]
fn a_missing_device_gets_advice_for_a_raspberry_pi() {
    let scratch = tempfile::tempdir().unwrap();
    let [device, mountpoint] = ["spidev0.0", "mnt"].map(|name| scratch.path().join(name));
    let output = run(&["--device", device.to_str().unwrap(), mountpoint.to_str().unwrap()]);
    assert_eq!(output.status.code(), Some(1));
    assert_contains(
        &stderr(&output),
        &["spidev0.0", "raspi-config", "dtparam=spi=on", "usermod -aG spi", "--simulate"],
    );
    assert!(!mountpoint.exists());
}

#[test]
fn a_missing_device_gets_a_list_of_those_that_exist() {
    let scratch = scratch(&[("spidev1.1", ""), ("spidev1.0", ""), ("i2c-1", "")]);
    let dev = scratch.path().display();
    let message = stderr(&run(&["--device", &format!("{dev}/spidev0.0")]));
    assert_contains(&message, &[&format!("has {dev}/spidev1.0, {dev}/spidev1.1. "), "--device"]);
    assert!(!message.contains("Raspberry"), "{message}");
}

#[test]
fn a_file_that_is_no_spidev_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let output = run(&["--device", file.path().to_str().unwrap()]);
    assert_eq!(output.status.code(), Some(1));
    assert_contains(&stderr(&output), &["not a usable spidev"]);
}

#[test]
fn status_follows_the_reason_and_a_flapping_bus_does_not_flood_the_log() {
    let spidev = FakeSpidev::new();
    let daemon = spidev.daemon("");
    for _ in 0..200 {
        spidev.set("gone", true);
        assert_eq!(daemon.try_write("test", "1"), Err(libc::EIO));
        spidev.set("gone", false);
        daemon.write("test", "0");
    }
    assert!((100..120).contains(&daemon.log().lines().count()), "{}", daemon.log());
    spidev.set("gone", true);
    spidev.set("spidev", false);
    assert_eq!(daemon.try_write("test", "1"), Err(libc::EIO));
    wait_for("the new reason", || daemon.read("status").contains("No such file"));
}
