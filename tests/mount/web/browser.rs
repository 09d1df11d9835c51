//! The web page in Chromium. Each thing is done as a user would do it, and checked on the wire.

use std::fs;
use std::process::Command;

use rustix::process::Signal;
use serde_json::json;
use tempfile::TempDir;

use super::chromium::Chromium;
use super::shown::*;
use super::{TOKEN, Web};
use crate::support::*;

const EVERY_KIND: &str = r#"
    panel = [
        { name = "sign", kind = "matrix" },
        { name = "meter", kind = "7seg" },
        { name = "letters", kind = "16seg" },
        { name = "tank", kind = "bargraph" },
    ]
    zone = [{ name = "amps", panel = "meter", width = 4 }]
"#;

const MARKUP: &str = "<img src=x onerror=alert(1)>";

/// Runs ImageMagick in `directory`.
fn convert(directory: &TempDir, args: &str) {
    stdout(&output(Command::new("convert").args(args.split(' ')).current_dir(directory)));
}

#[test]
#[ignore = "needs Chromium"]
fn a_message_shows_once_or_is_kept() {
    let daemon = Daemon::start(&format!("{MATRIX} --text Own"));
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);

    page.click_text("Icon");
    page.ask(&json!(["clickIcon", "🔥"]));
    page.send("Hot", "Show once");
    wait_until_it_has_shown(&daemon, "--icon 🔥 --text Hot");
    // The next has no icon, and goes by itself.
    page.send("Tea", "Show once");
    wait_until_it_has_shown(&daemon, "--text Tea");
    wait_for_frame(&daemon, "--text Own");
    // Those that have been seen do not pile up.
    page.send("Tea", "Show once");
    assert_eq!(daemon.list("pages"), ["web-once-1"]);
    wait_for_frame(&daemon, "--text Own");
    page.see_no("#pages li:nth-child(2)");

    // What is sent last shows, even while an earlier message has its turn.
    page.send("Soon", "Show once");
    page.send("One", "Keep");
    assert_eq!(frame_of(&daemon.chips()), frame_for("--text One"));
    page.send("Two", "Keep");
    wait_for_frame(&daemon, "--text Two");
    page.see("#pages [aria-current=true]", "Two");

    page.click("button", "Show One");
    wait_for_frame(&daemon, "--text One");
    page.see("#pages [aria-current=true]", "One");
    page.click("button", "Remove Two");
    page.click("button", "Remove One");
    wait_for_frame(&daemon, "--text Own");
    page.click("button", "Remove Own");
    wait_for_frame(&daemon, "");
    page.see("#pages", "Nothing yet");
}

#[test]
#[ignore = "needs Chromium"]
fn an_urgent_message_shows_at_night_until_it_is_dismissed() {
    let daemon = Daemon::start(&format!("{DIGITS} --text 1 --dimming 00:00=off"));
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.send("2", "Keep");
    page.see("#message [role=status]", "switched off");
    page.see("#pages", "The display is off");
    page.see("#dimming-summary", "00:00 off");

    page.click_text("Urgent");
    page.send("112", "Keep");
    wait_for_number(&daemon, 0, "112");
    wait_for_register(&daemon, SHUTDOWN, 1);

    page.send("3", "Show once");
    page.see("#message [role=status]", "It waits");
    page.see("#pages li", "2Hidden by something more important: 112");

    page.click("button", "Dismiss 112");
    wait_for_number(&daemon, 0, "3");
    wait_for_register(&daemon, SHUTDOWN, 0);

    // A script's page is still there for its next alert.
    daemon.sh("mkdir pages/door; echo urgent > pages/door/priority; echo 9 > pages/door/text");
    page.click("button", "Dismiss 9");
    wait_for("the alert's end", || daemon.read("pages/door/text") == "\n");
}

#[test]
#[ignore = "needs Chromium"]
fn timers_are_started_paused_and_dismissed() {
    let daemon = Daemon::start(&format!("{DIGITS} --text 7"));
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.click("tab", "Timer");

    page.click("button", "25 min");
    page.click("button", "Pause Timer");
    page.see("#timers", "Paused");
    let left: u32 = daemon.read("pages/web-timer-1/timer").trim().parse().unwrap();
    assert!((1440..=1500).contains(&left), "{left}");
    let shown = |seconds: u32| format!("{}:{:02}", seconds / 60, seconds % 60);
    wait_for_number(&daemon, 0, &shown(left));
    page.see("#timers", &shown(left));
    let paused = daemon.chips();
    page.ask(&json!(["reload"]));
    page.click("tab", "Timer");
    page.click("button", "Resume Timer");
    wait_for("the next second", || daemon.chips() != paused);

    page.click("button", "Stopwatch");
    page.click("button", "Stop Stopwatch");
    wait_for("its end", || daemon.list("pages") == ["web-timer-1"]);

    page.fill("Another length", "1 s");
    page.submit("Start");
    page.see("#alarms", "Time is up");
    wait_for_number(&daemon, 0, "0:00");
    page.click("button", "Dismiss Time is up");
    // The first timer has gone on meanwhile.
    page.click("button", "Stop Timer");
    wait_for_number(&daemon, 0, "7");
    page.see_no("#alarms li");

    page.fill("Another length", "2020-01-01");
    page.submit("Start");
    page.see("#timer .refusal", "in the past");
    assert!(daemon.list("pages").is_empty());
    page.fill("Another length", "90");
    page.submit("Start");
    page.see("#timer [role=status]", "takes turns");
    let left: u32 = daemon.read("pages/web-timer-1/timer").trim().parse().unwrap();
    assert!((5340..=5400).contains(&left), "{left}");
}

#[test]
#[ignore = "needs Chromium"]
fn a_clock_has_the_browsers_language_and_the_chosen_zone() {
    let daemon = Daemon::start(MATRIX);
    let web = Web::serving(&daemon);
    // The daemon has no such locale, but it has the language.
    let mut page = Chromium::speaking("es-419");
    page.follow_link(&web.url("/"));
    let wait_for_clock = |args: &str| {
        let other = Daemon::start(&format!("{MATRIX} --set font=auto --set locale=es {args}"));
        wait_for(args, || frame_of(&daemon.chips()) == frame_of(&other.chips()));
    };

    page.click("tab", "Clock");
    page.click_text("Weekday");
    page.submit("Show the clock");
    assert_eq!(daemon.read("pages/web-clock/locale"), "es_ES\n");
    assert_eq!(daemon.read("pages/web-clock/clock"), "%a %-d\n");

    page.click_text("Seconds");
    page.select("Time zone", "Tokyo (Asia)");
    page.submit("Show the clock");
    assert_eq!(daemon.read("pages/web-clock-Tokyo/clock"), "Tokyo %H:%M:%S\n");
    page.click_text("24 hours");
    page.click("switch", "Show the city’s name");
    page.submit("Show the clock");
    wait_for_clock("--clock %H:%M --set timezone=Asia/Tokyo");
    page.see("#pages [aria-current=true]", "Clock, Tokyo");

    // A script's clock is left alone.
    daemon.sh("rmdir pages/*; echo %S > clock");
    page.select("Time zone", "The display’s own");
    page.click_text("12 hours");
    page.submit("Show the clock");
    wait_for_clock("--clock %-I:%M");
    assert_eq!(daemon.read("clock"), "%S\n");

    // The one that setup has made is changed, and gets no twin.
    daemon.sh("echo > clock; rmdir pages/*; mkdir pages/clock; echo %H:%M > pages/clock/clock");
    page.submit("Show the clock");
    assert_eq!(daemon.sh("ls pages; cat pages/clock/clock"), "clock\n%-I%:%M\n");
}

#[test]
#[ignore = "needs Chromium and ImageMagick"]
fn pictures_are_uploaded_and_converted_if_need_be() {
    let pictures = TempDir::new().unwrap();
    let path = |name: &str| pictures.path().join(name);
    convert(&pictures, "-size 8x8 xc:black ( -size 4x2 xc:white ) -geometry +1+1 -composite a.png");
    convert(&pictures, "a.png -flip -define webp:lossless=true b.webp");
    convert(&pictures, "a.png -flip b.png");
    convert(&pictures, "a.png -flop -scale 2048x2048 photo.jpg");
    fs::write(path("moving.gif"), walking_square([50; 4])).unwrap();
    fs::write(path("letter.png"), "Dear Ann").unwrap();
    fs::File::create(path("huge.gif")).unwrap().set_len(17 << 20).unwrap();
    let image = |name: &str| format!("--image {}", path(name).display());

    let daemon = Daemon::start(MATRIX);
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.click_text("Icon");
    page.upload("Your own picture", &path("a.png"));
    page.send("Hi", "Keep");
    wait_for_frame(&daemon, &format!("--text Hi --icon {}", path("a.png").display()));

    page.click("tab", "Picture");
    let mut upload = |name: &str, button: &str| {
        page.upload("Choose a picture", &path(name));
        page.submit(button);
    };
    upload("a.png", "Show once");
    wait_until_it_has_shown(&daemon, &image("a.png"));
    upload("b.webp", "Keep");
    wait_for_frame(&daemon, &image("b.png"));
    assert_eq!(daemon.read("pages/web-picture-1/image"), "webp 8x8 1 frame\n");
    upload("photo.jpg", "Keep");
    assert_eq!(daemon.read("pages/web-picture-2/image"), "png 1024x1024 1 frame\n");
    upload("moving.gif", "Keep");
    assert_eq!(daemon.read("pages/web-picture-3/image"), "gif 32x8 4 frames\n");

    // What is in a file decides, and not its name.
    convert(&pictures, "a.png b.png -define webp:lossless=true moving.webp");
    fs::rename(path("moving.webp"), path("webp.jpg")).unwrap();
    upload("webp.jpg", "Keep");
    assert_eq!(daemon.read("pages/web-picture-4/image"), "webp 8x8 2 frames\n");

    upload("letter.png", "Keep");
    page.see("#picture .refusal", "The display cannot read that picture");
    page.upload("Choose a picture", &path("huge.gif"));
    page.submit("Keep");
    page.see("#picture .refusal", "huge.gif is too large");
    assert_eq!(daemon.list("pages").len(), 5);
}

#[test]
#[ignore = "needs Chromium"]
fn brightness_power_and_dimming() {
    let daemon = Daemon::start(MATRIX);
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    let glow = "getComputedStyle(document.querySelector('#leds .lit')).opacity";

    assert_ne!(page.evaluate(glow), "1");
    page.fill("Brightness", "15");
    wait_for_register(&daemon, INTENSITY, 15);
    wait_for("brighter LEDs", || page.evaluate(glow) == "1");
    page.click("switch", "Power");
    wait_for_register(&daemon, SHUTDOWN, 0);
    daemon.write("intensity", "8\n");
    page.see("#brightness-percent", "50%");

    page.click_text("Dim at night");
    page.submit("Save");
    assert_eq!(daemon.read("dimming"), "07:00=8 22:00=0\n");
    wait_for_register(&daemon, SHUTDOWN, 1);
    page.click("button", "Add a time");
    page.fill("From", "22:00");
    page.submit("Save");
    page.see("#dimming .refusal", daemon.read("error").trim());

    // A single entry is in force at any time of day.
    for _ in 0..2 {
        page.press("Shift+Tab Shift+Tab Enter");
        page.tab_to("button", "Save");
    }
    page.select("Brightness from then on", "25%");
    page.submit("Save");
    wait_for_register(&daemon, INTENSITY, 4);
    page.click("button", "Remove this time");
    page.submit("Save");
    assert_eq!(daemon.read("dimming"), "\n");
}

#[test]
#[ignore = "needs Chromium"]
fn each_kind_of_panel_is_drawn_and_offered_what_suits_it() {
    let daemon = Daemon::configured(EVERY_KIND);
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    let tabs = |page: &mut Chromium| {
        let controls = page.controls();
        let names: Vec<_> = controls.iter().filter_map(|line| line.strip_prefix("tab: ")).collect();
        names.join(" ")
    };

    assert_eq!(tabs(&mut page), "Message Timer Clock Alarm Picture");
    daemon.write("matrix.pbm", pbm(8, 8, |x, y| x == 2 * y));
    let mut centres = Vec::new();
    let mut expected = Vec::new();
    for y in 0..8 {
        for x in 0..8 {
            centres.push([(f64::from(x) + 0.5) / 8.0, (f64::from(y) + 0.5) / 8.0]);
            expected.push(x == 2 * y);
        }
    }
    wait_for("the matrix", || page.lit_at(0, &centres) == expected);
    page.see("#pages", "Drawing");

    page.select("Part of the display", "amps (zone)");
    wait_for("its tabs", || tabs(&mut page) == "Message Timer Clock Alarm");
    page.see_no("#icon-picker");
    page.send("4.7", "Keep");
    wait_for_number(&daemon, 1, "4.7    ");
    // The segments A to G and the point, of the third of eight digits.
    let across = [0.48, 0.76, 0.71, 0.39, 0.11, 0.16, 0.44, 0.87];
    let down = [0.07, 0.28, 0.72, 0.93, 0.72, 0.28, 0.5, 0.93];
    let segments: Vec<_> = (0..8).map(|n| [(2.0 + across[n]) / 8.0, down[n]]).collect();
    let four_and_point = [false, true, true, false, false, true, true, true];
    wait_for("the digits", || page.lit_at(1, &segments) == four_and_point);

    page.select("Part of the display", "letters");
    page.send("NNNN", "Keep");
    // The left side, the falling diagonal's two halves, the rising one's upper half, and the top.
    let strokes = [[0.021, 0.27], [0.066, 0.27], [0.156, 0.73], [0.156, 0.27], [0.07, 0.04]];
    wait_for("the letters", || page.lit_at(2, &strokes) == [true, true, true, false, false]);

    page.select("Part of the display", "tank");
    assert_eq!(tabs(&mut page), "Level");
    page.fill("Length of the bar", "25");
    page.submit("Show the bar");
    assert_eq!(daemon.chips().digits(3), [0, 0, 0, 0, 0, 0, 0xFF, 0xFF]);
    let leds = [[15.5 / 64.0, 0.5], [16.5 / 64.0, 0.5]];
    wait_for("the bar", || page.lit_at(3, &leds) == [true, false]);

    // The choice is remembered.
    page.ask(&json!(["reload"]));
    page.see("#pages", "Bar");
}

#[test]
#[ignore = "needs Chromium"]
fn it_works_by_keyboard() {
    let daemon = Daemon::start(MATRIX);
    let web = Web::serving(&daemon);
    let mut page = Chromium::speaking("en-GB");
    page.open(&web.url("/"));
    page.tab_to("textbox", "Link or token");
    page.type_text(&format!("{TOKEN}\n"));

    page.tab_to("textbox", "Your message");
    page.type_text("Hi\n");
    wait_until_it_has_shown(&daemon, "--text Hi");
    page.see("#message [role=status]", "Sent");
    // The next message has to find this one showing, however long the keys take.
    daemon.write("pages/web-once-1/repeat", "0\n");
    page.type_text("21");
    page.press("Tab Enter");
    page.tab_to("radio", "☀");
    page.press("ArrowRight");
    page.tab_to("button", "Keep");
    page.press("Enter");
    wait_for_frame(&daemon, "--icon ⛅ --text 21");

    page.tab_to("tab", "Message");
    page.press("ArrowRight");
    page.tab_to("textbox", "Another length");
    page.type_text("30 days\n");
    wait_for_frame(&daemon, "--timer 30d");

    page.tab_to("tab", "Timer");
    page.press("ArrowRight Tab ArrowRight Enter");
    page.see("#pages [aria-current=true]", "Clock");
    assert_eq!(daemon.read("pages/web-clock/clock"), "%-I%:%M\n");

    page.tab_to("button", "Show ⛅ 21");
    page.press("Space");
    wait_for_frame(&daemon, "--icon ⛅ --text 21");
    page.press("Tab Tab Enter");
    // The focus is not lost with its row.
    page.see("h2:focus", "On the display");
    assert_eq!(daemon.read("pages/web-message-1/text"), "\n");
    page.tab_to("button", "Undo");
    page.press("Enter");
    page.tab_to("button", "Edit ⛅ 21");
    page.press("Enter");
    page.see("#editor-words:focus", "");
    page.press("End Backspace Tab Tab Enter");
    wait_for("the new text", || daemon.read("pages/web-message-1/text") == "2\n");

    page.tab_to("switch", "Power");
    page.press("Space Tab ArrowRight ArrowRight");
    wait_for_register(&daemon, SHUTDOWN, 0);
    wait_for_register(&daemon, INTENSITY, 6);
    page.press("Tab Enter");
    page.tab_to("button", "Save");
    page.press("Enter");
    wait_for_register(&daemon, SHUTDOWN, 1);
}

#[test]
#[ignore = "needs Chromium"]
fn controls_have_names_and_markup_stays_text() {
    let daemon = Daemon::start(&format!("{MATRIX} --timer 1h"));
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);

    page.click_text("Urgent");
    page.send(MARKUP, "Keep");
    assert_eq!(daemon.read("pages/web-message-1/text").trim(), MARKUP);
    page.see("#pages li", MARKUP);
    page.see("#alarms li", MARKUP);

    let file = web.scratch.path().join(MARKUP);
    fs::write(&file, "no picture").unwrap();
    page.click_text("Icon");
    page.see("#icons", "Weather");
    page.upload("Your own picture", &file);
    page.see("#icon-chosen", MARKUP);
    page.click("tab", "Picture");
    page.upload("Choose a picture", &file);
    page.see("#picture", MARKUP);

    page.click("tab", "Timer");
    page.fill("Another length", MARKUP);
    page.submit("Start");
    page.see("#timer [role=status]", "timer: \"<img src=x onerror=");
    assert_eq!(page.evaluate("document.images.length"), 0);

    page.click_text("Dim at night");
    page.ask(&json!(["resize", 320, 640]));
    let mut controls = Vec::new();
    page.click("button", &format!("Edit {MARKUP}"));
    page.see("#editor h3", MARKUP);
    page.evaluate("document.querySelectorAll('details').forEach((it) => (it.open = true))");
    let spilling = "[...document.querySelectorAll('button, .button, summary, .card')]
        .filter((it) => it.scrollWidth > it.clientWidth + 1).map((it) => it.textContent)";
    for size in ["100%", "175%"] {
        page.evaluate(&format!("document.documentElement.style.fontSize = '{size}'"));
        for tab in ["Message", "Timer", "Clock", "Alarm", "Picture"] {
            page.click("tab", tab);
            controls.extend(page.controls());
            assert_eq!(page.evaluate(spilling), json!([]), "{tab} at {size}");
            assert_eq!(
                page.evaluate("document.documentElement.scrollWidth"),
                320,
                "{tab} at {size}"
            );
        }
    }
    let nameless: Vec<_> = controls.iter().filter(|control| control.ends_with(": ")).collect();
    assert!(nameless.is_empty(), "{nameless:?}");
    // The manual lists the icons, from the sun to the fish.
    assert_contains(&controls.join("\n"), &["radio: ☀", "radio: 🐟", "slider: Brightness"]);
}

#[test]
#[ignore = "needs Chromium"]
fn the_token_comes_from_the_link_and_is_remembered() {
    let daemon = Daemon::start("--text 42");
    let web = Web::start_in(scratch_with_token("50% of a #token, for you"), &daemon.path(""));
    let mut page = Chromium::speaking("en-GB");

    page.open(&web.url("/"));
    page.see("code", "sudo max7219fs-web --link --token-file /var/lib/max7219fs-web/token");
    page.fill("Link or token", "not the right one ✓");
    page.click("button", "Connect");
    page.see("#sign-in [role=alert]", "does not know this link");
    page.see_no("#controls");

    page.open(&web.url("/#50%25%20of%20a%20%23token%2C%20for%20you"));
    page.see("#pages", "42");
    // It stays in the address, for a bookmark or the home screen.
    assert_eq!(page.evaluate("location.hash"), "#50%25%20of%20a%20%23token%2C%20for%20you");

    // An old link does not replace the token that works.
    page.open(&web.url("/#an-old-token"));
    page.see("#sign-in [role=alert]", "does not know this link");
    page.ask(&json!(["reload"]));
    page.send("43", "Keep");
    wait_for_number(&daemon, 0, "43");
}

#[test]
#[ignore = "needs Chromium"]
fn a_first_visit_while_the_display_is_away_keeps_the_token() {
    let mut daemon = Daemon::start("");
    let web = Web::serving(&daemon);
    daemon.stop(Signal::TERM);
    let mut page = Chromium::speaking("en-GB");
    page.open(&web.url(&format!("/#{TOKEN}")));
    page.see("#notice", "The display is away");
    page.open("about:blank");
    let _daemon = Daemon::start_in(daemon.scratch.clone(), |command| {
        command.args(["--simulate", "--text", "42"])
    });
    page.open(&web.url("/"));
    page.see("#pages", "42");

    page.evaluate("localStorage.clear()");
    page.ask(&json!(["reload"]));
    page.see("#pages", "42");
}

#[test]
#[ignore = "needs Chromium"]
fn it_needs_nothing_that_ios_15_lacks_and_no_usable_language() {
    let daemon = Daemon::start(DIGITS);
    let web = Web::serving(&daemon);
    let mut page = Chromium::speaking("en-GB");
    let script = "delete AbortSignal.timeout; delete AbortSignal.prototype.throwIfAborted; delete Intl.supportedValuesOf;
        delete SubmitEvent.prototype.submitter; Object.defineProperty(navigator, 'language', { value: 'C' })";
    page.ask(&json!(["beforeEachLoad", script]));
    page.follow_link(&web.url("/"));
    page.send("12", "Keep");
    wait_for_number(&daemon, 0, "12");
    page.click("tab", "Clock");
    page.submit("Show the clock");
    assert_eq!(daemon.list("pages"), ["web-clock", "web-message-1"]);
}

fn scratch_with_token(token: &str) -> TempDir {
    let scratch = TempDir::new().unwrap();
    fs::write(scratch.path().join("token"), token).unwrap();
    scratch
}

#[test]
#[ignore = "needs Chromium"]
fn behind_a_proxy_it_goes_on_when_the_display_or_the_server_is_back() {
    let mut daemon = Daemon::start(&format!("{MATRIX} --text Old"));
    let web = Web::serving(&daemon);
    let mut page = Chromium::speaking("en-GB");
    let url = page.ask(&json!(["proxyTo", web.address]));
    page.follow_link(url.as_str().unwrap());
    page.click_text("Icon");
    page.see("#icons", "Weather");

    daemon.stop(Signal::TERM);
    page.see("[role=alert]", "The display is away");
    page.send("12", "Keep");
    page.see("#message .refusal", "max7219fs is not running");

    // It comes back as another kind, on a bus that can fail. What was typed is still there.
    let spidev = FakeSpidev::new();
    let daemon = Daemon::start_in(daemon.scratch.clone(), |command| spidev.attach(command));
    page.see_no("#notice");
    page.see_no("#picture-tab");
    page.see_no("#message .refusal");
    page.submit("Keep");
    page.see("#pages [aria-current=true]", "12");

    spidev.set("gone", true);
    assert_eq!(daemon.try_write("intensity", "9\n"), Err(libc::EIO));
    page.see("[role=alert]", "The LEDs cannot be reached");
    spidev.set("gone", false);
    page.see_no("#notice");

    drop(web);
    page.see("[role=alert]", "The display cannot be reached");
    let web = Web::serving(&daemon);
    page.ask(&json!(["proxyTo", web.address]));
    page.see_no("#notice");
    page.send("34", "Keep");
    assert_eq!(Chips::after(1, &daemon.trace()).digits(0)[6..], [NUMERALS[3], NUMERALS[4]]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_hidden_tab_asks_for_nothing_and_a_silent_stream_is_replaced() {
    let daemon = Daemon::start("");
    let web = Web::serving(&daemon);
    let mut page = Chromium::speaking("en-GB");
    page.ask(&json!(["takeOverTheClock"]));
    page.follow_link(&web.url("/"));
    // A headless tab is never hidden, so the page is only told that it is.
    let set_hidden = |hidden: bool| {
        format!(
            "Object.defineProperty(document, 'hidden', {{ value: {hidden}, configurable: true }});
             document.dispatchEvent(new Event('visibilitychange'))"
        )
    };
    let streams = "requests.filter(({ url }) => url.startsWith('events')).map(({ signal }) => signal.aborted)";

    page.evaluate(&set_hidden(true));
    assert_eq!(page.evaluate(streams), json!([true]));
    let requests = page.evaluate("requests.length");
    page.ask(&json!(["skipTime", 60_000]));
    assert_eq!(page.evaluate("requests.length"), requests);

    daemon.write("text", "42\n");
    page.evaluate(&set_hidden(false));
    page.see("#pages", "42");
    assert_eq!(page.evaluate(streams), json!([true, false]));

    // The server's sign of life does not come any sooner when the page's time is skipped.
    wait_for("a new stream", || {
        page.ask(&json!(["skipTime", 40_000]));
        page.evaluate(streams).as_array().unwrap().len() > 2
    });
}
