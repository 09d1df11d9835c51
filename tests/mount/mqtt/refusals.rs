//! Bad messages change nothing, and stop nothing.

use super::{Mosquitto, Rig, STATUS};
use crate::support::*;

#[test]
#[ignore = "needs Mosquitto"]
fn each_bad_message_gets_its_sentence_and_changes_nothing() {
    let rig = Rig::start(Daemon::start("--text 1"));
    rig.daemon.sh("mkdir pages/a; echo outside > $SCRATCH/file");
    let deep = format!(r#"{{"text": {}"#, "[".repeat(100_000));
    let long_line = "8".repeat(20_000);
    let long_topic = "/x".repeat(100) + &"y".repeat(30_000);
    for (follows, payload, words) in [
        ("/intensity", "16", r#"intensity: "16" is not valid"#),
        ("/status", "1", "read-only"),
        ("/colour", "red", "no such file"),
        ("/pages/new/text", "2", "no such file or page; a JSON object in set/pages/new makes"),
        ("/../file", "2", r#"no file is called "..""#),
        ("/pages/..", "", r#"no file is called "..""#),
        ("/pages/../text", "2", r#"no file is called "..""#),
        ("/./text", "2", r#"no file is called ".""#),
        ("/", r#"{"text": 2}"#, r#"no file is called """#),
        ("//text", "2", r#"no file is called """#),
        ("/text/", "2", r#"no file is called """#),
        ("/pages/a/", "", r#"no file is called """#),
        ("", "", "only pages can be removed"),
        ("/pages", "", "only pages can be removed"),
        ("", r#"{"../file": 2}"#, r#"no file "../file""#),
        ("", "Hello", "no JSON object"),
        ("/pages/new", r#"{"text": "2""#, "no JSON object"),
        ("/pages/new", r#"["text"]"#, "no JSON object"),
        ("/pages/new", &deep, "no JSON object"),
        ("/pages/new", r#"{"text": 2, "number": 3}"#, "cannot go with"),
        ("/pages/new", r#"{"timer": "soon"}"#, "pages/new/timer: "),
        ("/pages/a b", r#"{"text": 2}"#, "up to 64 letters"),
        ("/text", &long_line, "the line is too long"),
        ("/image", "", "the picture is empty"),
    ] {
        assert_contains(&rig.try_set(follows, payload).unwrap_err(), &[words]);
    }
    rig.broker.publish(&format!("max7219fs/pi/set{long_topic}"), "", "2");
    assert!(matches!(&rig.refusals()[..], [(topic, _)] if topic.len() == 1000));
    for topic in ["max7219fs/pi/settings", "max7219fs/pi2/set/text", "max7219fs/pi/text"] {
        rig.broker.publish(topic, "", "2");
    }

    assert!(rig.refusals().is_empty() && rig.daemon.sent().is_empty());
    assert_eq!(rig.daemon.sh("ls pages; cat $SCRATCH/file"), "a\noutside\n");
    assert_eq!(rig.broker.retained("max7219fs/pi/error"), "");
    assert_eq!(rig.bridge.log().lines().count(), 1, "{}", rig.bridge.log());
}

#[test]
#[ignore = "needs Mosquitto"]
fn messages_past_the_limit_end_nothing_whether_retained_or_not() {
    let too_large = |bytes: usize| format!("2{}", "\n".repeat(bytes - 1));
    let broker = Mosquitto::start("");
    for topic in ["max7219fs/pi/set/text", "homeassistant/device/max7219fs_pi/config"] {
        broker.publish(topic, "--retain", too_large(3 << 20));
    }
    let rig = Rig::on(broker, Daemon::start(""), &[]);
    assert_contains(&rig.try_set("/text", too_large((1 << 20) + 1)).unwrap_err(), &["1 MiB"]);
    // Mosquitto drops these. Some thirty would stall a subscription that has QoS 1.
    for flags in ["", "--retain"].repeat(20) {
        rig.broker.publish("max7219fs/pi/set/text", flags, too_large(2 << 20));
    }
    rig.set("/text", "1");
    assert_eq!(rig.daemon.sent(), [[0x130]]);
    assert_eq!(rig.broker.log().matches("as max7219fs_pi").count(), 1);
}

#[test]
#[ignore = "needs Mosquitto"]
fn each_refusal_of_a_burst_is_told_in_order() {
    let rig = Rig::start(Daemon::start(""));
    let lines = String::from_iter((100..400).map(|value| format!("{value}\n")));
    rig.broker.publish("max7219fs/pi/set/intensity", "-l", lines);
    let refusals = rig.refusals();
    assert_eq!(refusals.len(), 300);
    for (value, (_, sentence)) in (100..).zip(refusals) {
        assert_contains(&sentence, &[&format!("\"{value}\"")]);
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn what_is_too_large_for_the_broker_is_left_out_and_logged_once() {
    let daemon = Daemon::start("");
    daemon.sh("mkdir pages/{1..40}");
    let rig = Rig::on(Mosquitto::start("max_packet_size 4000"), daemon, &[]);
    rig.set("/text", "1");
    rig.daemon.sh("rmdir pages/*");
    wait_for("an overview", || !rig.broker.retained("max7219fs/pi/overview").is_empty());
    assert_eq!(rig.bridge.log().matches("the broker takes only 4000").count(), 1);
    assert_eq!(rig.broker.retained(STATUS), "online");
    assert_eq!(rig.broker.log().matches("as max7219fs_pi").count(), 1);
}
