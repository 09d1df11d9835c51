//! Beside the web server, on one mount.

use super::Rig;
use crate::support::*;
use crate::web::together::{last_line, post};
use crate::web::{Web, status_of};

/// Each of the two forms sets all that the other sets, so a mix would show on the wire.
#[test]
#[ignore = "needs Mosquitto"]
fn two_forms_for_one_directory_never_mix() {
    let rig = Rig::start(Daemon::start(""));
    let web = Web::serving(&rig.daemon);
    let form = |value: u8| {
        let fields = Vec::from_iter((0..8).map(|digit| format!(r#""digit{digit}": {value}"#)));
        format!("{{{}}}\n", fields.join(", "))
    };
    let broker = &rig.broker;
    std::thread::scope(|scope| {
        let burst = scope
            .spawn(|| broker.publish("max7219fs/pi/set", "-l", (form(1) + &form(2)).repeat(200)));
        for value in [3, 4].repeat(100) {
            assert_eq!(status_of(&mut post(&web, "", &form(value))), 204);
        }
        burst.join().unwrap();
    });
    assert!(rig.refusals().is_empty());
    let words = rig.daemon.sent().concat();
    assert_eq!(words.len(), 600 * 8);
    for eight in words.chunks(8) {
        assert!(eight.iter().all(|word| word & 0xFF == eight[0] & 0xFF), "{eight:x?}");
    }
    let from_mqtt = |word: &u16| word & 0xFF < 3;
    assert!(words.chunk_by(|one, next| from_mqtt(one) == from_mqtt(next)).count() > 2);
}

#[test]
#[ignore = "needs Mosquitto"]
fn on_one_page_each_refusal_has_its_own_sentence_and_removes_nothing_of_the_others() {
    let rig = Rig::start(Daemon::start(""));
    let web = Web::serving(&rig.daemon);
    let forms =
        String::from_iter((0..300).map(|count| format!("{{\"priority\": \"p{count}\"}}\n")));
    let broker = &rig.broker;
    std::thread::scope(|scope| {
        scope.spawn(|| broker.publish("max7219fs/pi/set/pages/a", "-l", forms));
        for count in 16..150 {
            let refused = post(&web, "intensity", &count.to_string());
            assert_eq!(status_of(&mut post(&web, "pages/a", &format!("text={count}"))), 204);
            assert_eq!(rig.daemon.read("pages/a/text"), format!("{count}\n"));
            assert_contains(&last_line(refused), &[&format!("intensity: \"{count}\"")]);
            assert_eq!(status_of(&mut web.begin("DELETE /files/pages/a", "")), 204);
        }
    });
    let refusals = rig.refusals();
    assert_eq!(refusals.len(), 300);
    for (count, (_, sentence)) in refusals.iter().enumerate() {
        assert_contains(sentence, &[&format!("pages/a/priority: \"p{count}\"")]);
    }
}
