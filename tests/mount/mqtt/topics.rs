//! What each topic does.

use super::{Mosquitto, Rig, json};
use crate::support::*;

const OVERVIEW: &str = "max7219fs/pi/overview";

#[test]
#[ignore = "needs Mosquitto"]
fn a_file_gets_the_payload_and_an_empty_one_clears() {
    let rig = Rig::start(Daemon::start(""));
    rig.set("/text", "HELP");
    assert_eq!(rig.daemon.sent().concat(), [0x167, 0x20E, 0x34F, 0x437]);
    rig.set("/chips/0/intensity", "9\r\n");
    assert_eq!(rig.daemon.sent(), [[0xA09]]);
    rig.set("/text", "");
    assert_eq!(rig.daemon.chips().digits(0), [0; 8]);
    // For a file, JSON is text like any other.
    rig.set("/text", r#"{"text": 1}"#);
    assert_eq!(rig.daemon.read("text"), "{\"text\": 1}\n");
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_picture_of_just_one_mebibyte_is_shown() {
    let rig = Rig::start(Daemon::start("--kind matrix"));
    // Its first row of eight is white.
    let pixels = [vec![255; 1016 * 127], vec![0; 1016 * 889]].concat();
    let mut picture = b"P5 #".to_vec();
    picture.resize((1 << 20) - pixels.len() - "\n1016 1016 255\n".len(), b' ');
    picture.extend([b"\n1016 1016 255\n", &pixels[..]].concat());
    rig.set("/image", &picture);

    let twin = Daemon::start("--kind matrix");
    twin.write("image", &picture);
    assert!(twin.read("preview").contains("########"));
    assert_eq!(rig.daemon.chips(), twin.chips());
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_directory_takes_a_form_and_a_page_is_made_and_removed() {
    let rig = Rig::start(Daemon::configured("zone = [{ name = 'z', width = 4 }]"));
    rig.set("", "\u{feff}{\"text\": \"1\", \"intensity\": 2, \"align\": \"left\"}\r\n");
    assert_eq!(rig.daemon.chips().digits(0), [0x30, 0, 0, 0, 0, 0, 0, 0]);
    assert_eq!(rig.daemon.chips().register(0x0A), [2]);

    rig.set("/zones/z/pages/Tür", r#"{"priority": "high", "number": 2, "timer": "unknown"}"#);
    assert_eq!(rig.daemon.chips().digits(0), [0, 0, 0, 0x6D, 0, 0, 0, 0]);
    rig.set("/zones/z/pages/Tür/number", "3");
    assert_eq!(rig.daemon.chips().digits(0)[3], 0x79);
    // The second finds it gone, which is no fault.
    for _ in 0..2 {
        rig.set("/zones/z/pages/Tür", "");
        assert!(rig.daemon.list("zones/z/pages").is_empty());
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_burst_of_a_thousand_reaches_the_wire_in_order() {
    let rig = Rig::start(Daemon::start(""));
    let values = (1..=1000).map(|count| count % 251);
    let lines = String::from_iter(values.clone().map(|value| format!("{value}\n")));
    rig.broker.publish("max7219fs/pi/set/digit0", "-l", lines);
    assert!(rig.refusals().is_empty());
    assert_eq!(rig.daemon.sent().concat(), Vec::from_iter(values.map(|value| 0x100 + value)));
}

#[test]
#[ignore = "needs Mosquitto"]
fn messages_keep_their_order_behind_a_slow_picture_and_those_with_no_room_are_refused() {
    let rig = Rig::start(Daemon::start("--kind matrix --set hold_ms=3600000"));
    let (writer, decoder) = crate::images::process::stalled_write(&rig.daemon);
    rig.broker.publish("max7219fs/pi/set/image", "", "P1 1 1 1\n");
    // Seventeen of these are just over 16 MiB.
    let padding = " ".repeat(1_000_000);
    for line in 0..18 {
        rig.broker.publish("max7219fs/pi/set", "", format!(r#"{{"queue": {line}{padding}}}"#));
    }
    assert_contains(&rig.errors.next(), &["16 MiB of messages are waiting"]);
    assert_eq!(rig.daemon.read("pending"), "0\n");
    rustix::process::kill_process(decoder, rustix::process::Signal::KILL).unwrap();
    writer.join().unwrap();
    wait_for("the rest", || rig.daemon.read("pending") == "17\n");
    assert!(rig.refusals().is_empty());
    assert_eq!(rig.daemon.read("queue"), rig.daemon.sh("seq 16"));
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_retained_message_is_written_when_it_is_sent_and_never_again() {
    let broker = Mosquitto::start("");
    broker.publish("max7219fs/pi/set/queue", "--retain", "old");
    let rig = Rig::on(broker, Daemon::start(""), &[]);
    assert!(rig.refusals().is_empty() && rig.daemon.sent().is_empty());
    rig.broker.publish("max7219fs/pi/set/text", "--retain", "1");
    assert!(rig.refusals().is_empty());
    assert_eq!(rig.daemon.sent(), [[0x130]]);
}

#[test]
#[ignore = "needs Mosquitto"]
fn overview_is_retained_and_follows_any_writer_at_most_twice_a_second() {
    let rig = Rig::start(Daemon::start(""));
    let is_current = || rig.broker.retained(OVERVIEW) + "\n" == rig.daemon.read("overview");
    assert!(is_current());

    let overviews = rig.broker.subscribe(OVERVIEW);
    let began = std::time::Instant::now();
    let mut count = 0;
    wait_for("five overviews", || {
        count += 1;
        rig.daemon.write("text", format!("{count}\n"));
        overviews.all().len() >= 5
    });
    // A busy machine only makes this longer. The first may have been on its way already.
    assert!(began.elapsed().as_millis() >= 1500);
    wait_for("the last change", is_current);
    let last = json(&rig.broker.retained(OVERVIEW));
    assert_eq!(last["areas"][0]["pages"][0]["value"], count.to_string());
}

#[test]
#[ignore = "needs Mosquitto"]
fn dismiss_ends_the_alert_and_empties_the_queue_and_no_other_page() {
    let rig = Rig::start(Daemon::start("--set hold_ms=3600000 --set duration_ms=0"));
    rig.set("/dismiss", "PRESS");
    rig.set("/pages/other", r#"{"text": 1}"#);
    rig.set("/pages/mqtt-alert", r#"{"text": 2, "priority": "urgent"}"#);
    rig.set("/queue", "8\n8");
    rig.daemon.sent();
    rig.set("/dismiss", "PRESS");
    // No 8 shows in between.
    assert_eq!(rig.daemon.sent(), [[0x130]]);
    assert_eq!(rig.daemon.sh("cat pending page"), "0\nother\n");
}
