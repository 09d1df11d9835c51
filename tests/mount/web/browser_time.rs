//! Alarms, timers, clocks and the time zone on the page. The browser's zone is UTC.

use serde_json::json;

use super::Web;
use super::chromium::Chromium;
use super::shown::*;
use crate::support::*;

#[test]
#[ignore = "needs Chromium"]
fn an_alarm_is_set_and_then_snoozed_and_stopped() {
    let daemon = Daemon::start(&format!("{DIGITS} --text 7 --set timezone=UTC"));
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    let time = |offset: &str| daemon.sh(&format!("date -u -d '{offset}' +%H:%M")).trim().to_owned();
    page.click("tab", "Alarm");
    let later = time("3 hours");
    page.fill("Rings at", &later);
    for day in ["Sat", "Sun"] {
        page.click_text(day);
    }
    page.fill("And shows", "112");
    page.submit("Set the alarm");
    page.see("#alarm [role=status]", &format!(" at {later}."));
    page.see("#pages li", &format!(" at {later} · Alarm"));
    assert!(daemon.read("pages/web-alarm-1/when").starts_with(&format!("{later}-")));
    page.see_no("#alarms li");
    wait_for_number(&daemon, 0, "7");

    page.click("button", "Edit 112");
    page.fill("Starting at", &time("-2 minutes"));
    page.submit("Save changes");
    wait_for_number(&daemon, 0, "112");
    page.click("button", "Snooze 112");
    page.see_no("#alarms li");
    wait_for_number(&daemon, 0, "7");
    daemon.write("pages/web-alarm-1/when", "skip 0");
    page.click("button", "Snooze 112");
    page.see_no("#alarms li");
    page.see("#pages li", "Snoozed until");
    page.click("button", "Stop 112");
    page.see_no("#pages .stop");
    daemon.write("pages/web-alarm-1/when", "skip 0");
    wait_for_number(&daemon, 0, "7");

    daemon.write("pages/web-alarm-1/when", format!("{}-{later}", time("-1 hour")));
    page.see("#alarms", "112");
    page.click("button", "Stop 112");
    wait_for_number(&daemon, 0, "7");
    assert_eq!(daemon.read("pages/web-alarm-1/text"), "112\n");

    page.fill("Rings at", &time("-5 minutes"));
    page.submit("Set the alarm");
    page.see("#alarm [role=status]", "It rings");
    wait_for_number(&daemon, 0, "7");
    daemon.write("power", "0");
    page.fill("Rings at", &later);
    page.submit("Set the alarm");
    page.see("#alarm [role=status]", "will not show");
}

#[test]
#[ignore = "needs Chromium"]
fn timers_have_names_take_turns_and_get_a_minute_more_or_less() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.click("tab", "Timer");
    page.click_text("Name the next timer");
    page.fill("The timer’s name", "Green tea!");
    page.click("button", "3 min");
    page.click("button", "Pause Green tea");
    page.click("button", "10 min");
    page.see("#timers", "Timer 2");
    assert_eq!(daemon.sh("cat pages/*/duration_ms pages/*tea/icon"), "5000\n5000\nGre\n");

    let file = "pages/web-timer-1-Green-tea/timer";
    daemon.write(file, "100\npause\n");
    page.click("button", "A minute more for Green tea");
    page.see("#timers", "2:40");
    for _ in 0..2 {
        page.click("button", "A minute less for Green tea");
    }
    page.see("#timers", "0:40");
    assert_eq!(daemon.read(file), "40\n");

    // A timer that is started again reads just as it did in the last overview.
    daemon.write(file, "500\n");
    page.see("#timers", "8:17");
    daemon.write(file, "500\n");
    page.see("#timers", "8:20");
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_says_what_it_has_understood_and_counts_as_the_leds_do() {
    let daemon = Daemon::start(DIGITS);
    daemon.write("timezone", "+09:00");
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.click("tab", "Timer");
    for (typed, meaning) in [
        ("21:00", "Counts down 21 minutes. For a time of day"),
        ("1H30", "Counts down 1 hour 30 minutes."),
        ("1,5", "Counts down 1 minute 30 seconds."),
    ] {
        page.fill("Another length", typed);
        page.see("#timer output", meaning);
    }
    page.submit("Start");
    assert!((80..=90).contains(&daemon.read("pages/web-timer-1/timer").trim().parse().unwrap()));

    page.click_text("To a date or a time");
    page.fill("Date", "2099-01-01");
    page.fill("Time of day", "09:00");
    page.see("#timer output", "to 09:00 on Thursday");
    page.submit("Count down");
    let script = "echo $(($(date -d 2099-01-01T00:00Z +%s) - $(date +%s) - $(cat pages/web-countdown-1/timer)))";
    assert!(daemon.sh(script).trim().parse::<i64>().unwrap().abs() < 10);

    page.fill("Date", daemon.sh("TZ=JST-9 date -d '3 days' +%F").trim());
    page.submit("Count down");
    page.see("#timers strong:text-is('3 days')", "");
    assert_eq!(daemon.chips().digits(0)[6], NUMERALS[3]);
    page.fill("Another length", "since 2099-01-01");
    page.submit("Start");
    page.see("#timers strong:text-is('0:00')", "");
    page.see_no("#alarms li");
}

#[test]
#[ignore = "needs Chromium"]
fn clocks_take_turns_and_each_look_that_is_offered_fits() {
    for (flags, locale, offered) in [
        (MATRIX, "ja", "24 hours|12 hours|Seconds|Weekday|Date"),
        (MATRIX, "de", "24 hours|12 hours|Seconds|Weekday|Date|Day, time"),
        ("--digits 4", "en-GB", "24 hours|12 hours"),
    ] {
        let daemon =
            Daemon::start(&format!("{flags} --clock %Y --set scroll_step_ms=1 --set hold_ms=0"));
        let web = Web::serving(&daemon);
        let mut page = Chromium::speaking(locale);
        page.follow_link(&web.url("/"));
        page.click("tab", "Clock");
        let looks = "[...document.querySelectorAll('#clock-formats small')].map((it) => it.textContent).join('|')";
        assert_eq!(page.evaluate(looks), offered, "{locale}");
        for look in offered.split('|') {
            page.ask(&json!(["clickAt", format!("#clock-formats small:text-is('{look}')")]));
            page.submit("Show the clock");
            // What scrolled would send a latch in each millisecond.
            let latches = daemon.trace().len();
            std::thread::sleep(std::time::Duration::from_millis(300));
            assert!(daemon.trace().len() < latches + 100, "{look} in {locale}");
        }
        assert_eq!(daemon.read("clock"), "%Y\n");
        if locale == "ja" {
            let clocks = daemon
                .sh("cat pages/{web-clock,web-clock-2,web-clock-3}/clock pages/web-clock-2/locale");
            assert_eq!(clocks, "%H:%M:%S\n%a %-d\n%-d %b\nen_US\n");
            page.select("Time zone", "UTC");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn another_time_is_noticed_and_the_displays_zone_can_be_changed() {
    let daemon = Daemon::start(&format!("{DIGITS} --set timezone=Asia/Kolkata"));
    daemon.sh("mkdir pages/{here,there}; echo %H | tee pages/*/clock; echo Asia/Tokyo > pages/there/timezone");
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.see("#other-time", "5 h 30 min ahead of yours");
    page.click("button", "Use my time zone");
    page.see("#time-zone-feedback", "Saved");
    page.see_no("#other-time");
    assert_eq!(daemon.sh("cat timezone pages/*/timezone"), "UTC\nUTC\nAsia/Tokyo\n");

    page.click_text("Time zone");
    page.select("The display’s time zone", "Phoenix (America)");
    page.submit("Use it");
    page.see("#other-time", "7 h behind yours");
}

#[test]
#[ignore = "needs Chromium"]
fn the_dimming_form_follows_the_display_and_tells_of_a_clash() {
    let daemon = Daemon::start(DIGITS);
    let web = Web::serving(&daemon);
    let mut page = Chromium::on(&web);
    page.click_text("Dim at night");
    daemon.write("dimming", "05:00=3");
    page.see("#dimming-summary", "05:00");
    page.submit("Save");
    assert_eq!(daemon.read("dimming"), "05:00=3\n");

    page.fill("From", "06:00");
    daemon.write("dimming", "04:00=15");
    page.submit("Save");
    page.see("#dimming .refusal", "Someone else has changed this to “04:00 100%”");
    assert_eq!(daemon.read("dimming"), "04:00=15\n");
    page.submit("Save");
    assert_eq!(daemon.read("dimming"), "06:00=3\n");

    // Each percentage that the page shows means that very step to the daemon.
    let percentages = page.evaluate("[...document.querySelector('#dimming select').options].slice(1).map((it) => it.text).join(' ')");
    let script = format!(
        "for p in {}; do echo $p > intensity; cat intensity; done",
        percentages.as_str().unwrap()
    );
    assert_eq!(daemon.sh(&script), daemon.sh("seq 0 15"));
    daemon.write("intensity", "50%");
    page.see("#brightness-percent", "50%");
}
