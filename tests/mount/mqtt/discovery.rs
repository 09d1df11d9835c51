//! What Home Assistant is told. tests/home-assistant has what it makes of that.

use serde_json::{Value, json};

use super::{Bridge, Mosquitto, Rig, STATUS, json};
use crate::support::*;

const DISCOVERY: &str = "homeassistant/device/max7219fs_pi/config";

fn ids(description: &Value) -> Vec<&str> {
    description["components"].as_object().unwrap().keys().map(String::as_str).collect()
}

fn wait_for_state(rig: &Rig, pointer: &str, expected: Value) {
    wait_for(&format!("{expected} in {pointer}"), || {
        json(&rig.broker.retained("max7219fs/pi/entities")).pointer(pointer) == Some(&expected)
    });
}

#[test]
#[ignore = "needs Mosquitto"]
fn one_device_has_a_text_for_each_area_and_comes_again_when_home_assistant_starts() {
    let rig = Rig::start(Daemon::configured(
        "panel = [{ name = 'a' }, { name = 'b' }, { name = 'bars', kind = 'bargraph' }]
         zone = [{ panel = 'a', name = 'z', width = 2 }, { panel = 'a', name = 'ü.1', x = 2 }]",
    ));
    let description = json(&rig.broker.retained(DISCOVERY));
    assert_eq!(description["device"]["identifiers"], json!(["max7219fs_pi"]));
    assert_eq!(description["origin"]["name"], "max7219fs");
    assert_eq!(
        ids(&description).join(" "),
        "alert dismiss light message next page problem text text-panels-b text-zones-_c3_bc_2e1 text-zones-z"
    );
    let zone = &description["components"]["text-zones-_c3_bc_2e1"];
    rig.broker.publish(zone["command_topic"].as_str().unwrap(), "", "1");
    wait_for_state(&rig, "/texts/text-zones-_c3_bc_2e1", json!("1"));
    assert_eq!(rig.daemon.chips().digits(0)[7], 0x30);

    let descriptions = rig.broker.subscribe(DISCOVERY);
    rig.broker.publish("homeassistant/status", "", "online");
    assert_eq!(json(&descriptions.next()), description);
}

#[test]
#[ignore = "needs Mosquitto"]
fn no_state_is_one_that_home_assistant_would_mistake() {
    let rig = Rig::start(Daemon::start("--set duration_ms=0 --set hold_ms=3600000"));
    rig.daemon.sh(
        "mkdir pages/{None,unknown,tea,mqtt-alert}; echo 1 > pages/None/text; echo None > page",
    );
    wait_for_state(&rig, "/page", json!("None (page)"));
    assert_eq!(
        json(&rig.broker.retained(DISCOVERY))["components"]["page"]["options"],
        json!(["Own content", "None (page)", "tea", "unknown (page)"])
    );
    // A queued line covers the page, which still has the turn.
    rig.daemon.sh("echo 8 > queue; echo 0 > intensity");
    wait_for_state(&rig, "/brightness", json!(1));
    wait_for_state(&rig, "/page", json!("None (page)"));
    for (text, state) in [
        ("ü".repeat(300), "ü".repeat(255)),
        ("unavailable".into(), "unavailable\u{200B}".into()),
        (String::new(), String::new()),
    ] {
        rig.daemon.write("text", text + "\n");
        wait_for_state(&rig, "/texts/text", json!(state));
    }
    for text in ["A", "B"].map(|end| "x".repeat(220) + end) {
        rig.set("/text", &text);
        wait_for_state(&rig, "/texts/text", json!(text));
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn the_entity_of_a_zone_that_went_while_nothing_ran_is_removed() {
    let Rig { broker, bridge, .. } = Rig::start(Daemon::configured("zone = [{ name = 'z' }]"));
    drop(bridge);
    let (descriptions, daemon) = (broker.subscribe(DISCOVERY), Daemon::start(""));
    let _bridge = Bridge::start(&broker, &daemon.path(""), &[]);
    while json(&descriptions.next())["components"]["text-zones-z"] != json!({ "platform": "text" })
    {
    }
    assert!(!ids(&json(&descriptions.next())).contains(&"text-zones-z"));
}

#[test]
#[ignore = "needs Mosquitto"]
fn the_prefix_moves_the_discovery_and_an_empty_one_turns_it_off() {
    let moved = Rig::on(Mosquitto::start(""), Daemon::start(""), &["--discovery-prefix", "my/ha"]);
    assert_contains(&moved.broker.retained("my/ha/device/max7219fs_pi/config"), &["components"]);

    let broker = Mosquitto::start("");
    let everything = broker.subscribe("#");
    let off = Rig::on(broker, Daemon::start(""), &["--discovery-prefix", ""]);
    assert_eq!(everything.next() + "\n", off.daemon.read("overview"));
    assert_eq!(everything.next(), off.broker.retained(STATUS));
}
