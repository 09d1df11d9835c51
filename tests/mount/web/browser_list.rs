//! The page's list of what is on the display: that it is true, and what can be done with it.

use std::fs;

use rustix::process::Signal;
use serde_json::{Value, json};

use super::Web;
use super::chromium::Chromium;
use super::shown::*;
use crate::support::*;

const HALVES: &str = "duration_ms = 0\nhold_ms = '1h'\n[[zone]]\nname = 'z'\nx = 4\nwidth = 4";

/// The rows, each as its page's directory and its status, and then the queued line.
const LIST: &str = "[...document.querySelectorAll('#pages li')].map(({ dataset }) => `${dataset.path} ${dataset.status}`)
    .concat(document.querySelector('#queue[aria-current=true] strong')?.textContent ?? [])";

fn list_by_overview(daemon: &Daemon, index: usize) -> Value {
    let overview: Value = serde_json::from_str(&daemon.read("overview")).unwrap();
    let area = &overview["areas"][index];
    let directory = ["", "zones/z/"][index];
    let mut rows = Vec::new();
    for page in area["pages"].as_array().unwrap() {
        match (page["name"].as_str().unwrap(), page["status"].as_str().unwrap()) {
            (".", "empty") => {}
            (".", status) => rows.push(format!("{directory} {status}")),
            (name, status) => rows.push(format!("{directory}pages/{name}/ {status}")),
        }
    }
    rows.extend(area["line"].as_str().map(str::to_owned));
    json!(rows)
}

/// The page's clock stands still, so it cannot be polling.
#[test]
#[ignore = "needs Chromium"]
fn the_list_follows_whatever_a_script_does() {
    let daemon = Daemon::configured(HALVES);
    let web = Web::serving(&daemon);
    let mut page = Chromium::speaking("en-GB");
    page.ask(&json!(["beforeEachLoad", "window.setTimeout = window.setInterval = () => 0"]));
    page.follow_link(&web.url("/"));
    let mut seed: u64 = 7219;
    let mut pick = |choices: &[&'static str]| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        choices[(seed >> 33) as usize % choices.len()]
    };
    for (index, name) in [(0, "All of it"), (1, "z (zone)"), (0, "All of it"), (1, "z (zone)")] {
        page.select("Part of the display", name);
        daemon.write("reset", "1");
        for _ in 0..40 {
            let area = pick(&[".", "zones/z"]);
            let slot = pick(&[".", "pages/a", "pages/b", "pages/c"]);
            let command = pick(&[
                "echo 1 > text",
                "echo 2 > text",
                "echo 1h > timer",
                "echo > text",
                "echo low > priority",
                "echo high > priority",
                "echo urgent > priority",
                "echo skip 1h > when",
                "echo next > ../../page",
                "echo 3 > queue",
                "rmdir $PWD",
            ]);
            daemon.sh(&format!(
                "mkdir -p {area}/{slot}; cd {area}/{slot}; ({command}) 2> /dev/null || :"
            ));
            let expected = list_by_overview(&daemon, index);
            wait_for(&expected.to_string(), || page.evaluate(LIST) == expected);
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_state_of_256_pages_takes_one_request_and_an_update_leaves_the_user_alone() {
    let daemon = Daemon::start(&format!("{DIGITS} --dimming 05:00=3"));
    daemon.sh("for n in $(seq 256); do mkdir pages/p$n; echo $n > pages/p$n/text; done");
    let web = Web::serving(&daemon);
    let mut page = Chromium::speaking("en-GB");
    page.ask(&json!(["takeOverTheClock"]));
    page.follow_link(&web.url("/"));
    assert_eq!(page.evaluate("document.querySelectorAll('#pages li').length"), 256);
    page.ask(&json!(["skipTime", 20_000]));
    daemon.write("pages/p9/text", "New\n");
    page.see("#pages li", "New");
    assert_eq!(page.evaluate("requests.length"), 1);
    page.click_text("Dim at night");
    page.submit("Save");
    assert_eq!(daemon.read("dimming"), "05:00=3\n");

    page.click("button", "Edit 7");
    page.see("#editor-words:focus", "");
    page.press("End");
    page.type_text("7");
    daemon.sh("rmdir pages/p{1,7}; echo urgent > pages/p2/priority");
    page.see("#alarms", "2");
    page.type_text("8");
    page.submit("Save changes");
    assert_eq!(daemon.read("pages/p7/text"), "778\n");
}

#[test]
#[ignore = "needs Chromium"]
fn what_is_hidden_says_why_and_zones_are_listed_as_zones() {
    let daemon = Daemon::configured(HALVES);
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    daemon.sh("echo 12 > zones/z/text");
    page.see("#pages [aria-current=true]", "Its zones");
    page.see_no("#pages .remove");

    daemon
        .sh("mkdir pages/a; echo high > pages/a/priority; echo 34 > pages/a/text; seq 5 7 > queue");
    page.see("#queue", "5Showing now · 2 messages waiting");
    page.see("#pages li", "Hidden by something more important: 34");
    page.see("#pages li", "Hidden until the messages are through");
    page.see_no("#pages .show");
    page.select("Part of the display", "z (zone)");
    page.see("#pages li", "Hidden by what its panel shows");
    page.see_no("#pages [aria-current=true]");
}

#[test]
#[ignore = "needs Chromium"]
fn a_display_that_is_off_or_hangs_is_not_said_to_show_anything() {
    let daemon = Daemon::start(DIGITS);
    daemon.write("power", "0");
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.click_text("Urgent");
    page.send("112", "Keep");
    page.see("#message [role=status]", "switched off");
    page.see_no("#pages [aria-current=true]");
    page.click("button", "Switch it on");
    wait_for_register(&daemon, SHUTDOWN, 1);
    page.see("#pages [aria-current=true]", "112");

    daemon.signal(Signal::STOP);
    page.see("#notice", "The display is away");
    page.see_no("#pages li");
    daemon.signal(Signal::CONT);
    page.see("#pages [aria-current=true]", "112");
    page.see_no("#notice");
}

#[test]
#[ignore = "needs Chromium"]
fn two_messages_in_a_row_are_both_seen_and_a_double_tap_keeps_one() {
    let daemon = Daemon::start(MATRIX);
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.send("One", "Show once");
    page.send("Two", "Show once");
    assert_eq!(daemon.sh("cat pages/*/text page"), "One\nTwo\nweb-once-1\n");
    wait_until_it_has_shown(&daemon, "--text Two");

    let picture = web.scratch.path().join("a.gif");
    fs::write(&picture, walking_square([50; 4])).unwrap();
    page.click("tab", "Picture");
    page.upload("Choose a picture", &picture);
    page.ask(&json!(["tapTwice", "Keep"]));
    page.click("tab", "Timer");
    page.ask(&json!(["tapTwice", "5 min"]));
    page.see("#timer [role=status]", "Started");
    assert_eq!(daemon.sh("ls pages | grep -v once"), "web-picture-1\nweb-timer-1\n");
}

#[test]
#[ignore = "needs Chromium"]
fn what_is_kept_can_be_read_in_full_mended_and_given_times() {
    let daemon = Daemon::start(MATRIX);
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.send("Tae", "Keep");
    page.click("button", "Edit Tae");
    page.fill("Its words", "Tea");
    page.submit("Save changes");
    wait_for_frame(&daemon, "--text Tea");

    page.click("button", "Edit Tea");
    page.click_text("When it shows");
    page.ask(&json!(["clickText", "Wed"]));
    page.fill("Starting at", "22:00");
    page.fill("Until", "06:00");
    page.submit("Save changes");
    assert_eq!(daemon.read("pages/web-message-1/when"), "Thu-Tue 22:00-06:00\n");
    page.click("button", "Edit Tea");
    page.fill("Until", "");
    page.submit("Save changes");
    assert_eq!(daemon.read("pages/web-message-1/when"), "Thu-Tue 22:00-24:00\n");
    page.click("button", "Edit Tea");
    page.click("button", "At all times");
    page.submit("Save changes");
    assert_eq!(daemon.read("pages/web-message-1/when"), "always\n");

    // A script's page keeps a schedule that the pickers cannot show, and a clash is told.
    daemon
        .sh("mkdir pages/a; seq -s ' ' 200 > pages/a/text; echo 'Mon 1am; Tue 2am' > pages/a/when");
    page.see("#pages li", "Mon 01:00; Tue 02:00");
    page.ask(&json!(["clickAt", "[data-path='pages/a/'] .edit"]));
    page.see("#editor-schedule", "");
    assert_eq!(
        page.evaluate("document.querySelector('#editor-words').value"),
        daemon.read("pages/a/text").trim()
    );
    page.fill("Its words", "Mine");
    daemon.write("pages/a/text", "Theirs\n");
    page.submit("Save changes");
    page.see("#editor .refusal", "Someone else has changed this to “Theirs”");
    page.submit("Save changes");
    assert_eq!(daemon.sh("cat pages/a/{text,when}"), "Mine\nMon 01:00; Tue 02:00\n");
}

#[test]
#[ignore = "needs Chromium"]
fn a_removal_empties_the_page_and_can_be_undone() {
    let daemon = Daemon::start(MATRIX);
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    daemon.sh("mkdir pages/a; echo ☕ > pages/a/icon");
    for script in [
        "echo ' Hi ' > text",
        "echo 1.5V > number",
        "echo %Y > clock",
        "echo 10 50 > bar",
        "printf '90\\npause\\n' > timer",
        "echo 2030-07-01 > timer",
        "echo since 2020-01-01 > timer",
        "echo > icon; echo P1 2 1 10 > image",
    ] {
        daemon.sh(&format!("cd pages/a; {script}"));
        let before = frame_of(&daemon.chips());
        page.ask(&json!(["reload"]));
        page.ask(&json!(["clickAt", "#pages .remove"]));
        wait_for_frame(&daemon, "");
        assert_eq!(daemon.list("pages"), ["a"]);
        page.click("button", "Undo");
        wait_for(script, || frame_of(&daemon.chips()) == before);
    }

    let bargraph = Daemon::start("--kind bargraph");
    let web = Web::serving(&bargraph);
    bargraph.write("bar", "50\n");
    page.follow_link(&web.url("/"));
    page.click("button", "Remove Bar");
    wait_for("the dark bar", || bargraph.chips().digits(0) == [0; 8]);
}
