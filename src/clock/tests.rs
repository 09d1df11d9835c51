//! Compares clocks with GNU `date`, in real locales and real zones.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use super::{ClockFormat, Locale, WallClock, ZoneChoice};
use crate::syntax::text::clean;

const LOCALES: &str = "ar_EG cs_CZ da_DK de_DE el_GR en_GB en_US es_ES fa_IR fi_FI fr_FR \
    he_IL hi_IN hu_HU it_IT ja_JP ko_KR lzh_TW my_MM nb_NO nl_NL pl_PL pt_BR ru_RU sr_RS@latin \
    sv_SE th_TH tr_TR uk_UA zh_CN zh_TW";

const ZONES: &str = "Africa/Cairo Africa/Casablanca America/Los_Angeles America/New_York \
    America/Argentina/Buenos_Aires America/Nuuk America/Santiago America/Sao_Paulo \
    America/St_Johns Antarctica/Troll Asia/Jerusalem Asia/Kathmandu Asia/Kolkata Asia/Tehran \
    Asia/Tokyo Australia/Lord_Howe Australia/Sydney Etc/GMT+5 Europe/Berlin Europe/Dublin \
    Europe/London Europe/Moscow Pacific/Chatham Pacific/Honolulu Pacific/Kiritimati UTC";

/// What a locale has a say in.
const LOCAL_CONVERSIONS: &str = "%a %A %b %B %h %Ob %OB %p %r %x %X %c %-x %Ec %Ex %EX %EC %Ey \
    %EY %OC %Od %Oe %OH %OI %Ok %Ol %Om %OM %OS %Ou %OU %OV %Ow %OW %Oy %Op %D %F %R %T";

/// `date` counts bytes for a width, and changes the case only of ASCII letters. These are compared
/// where its text is all ASCII.
const WITH_FLAGS: &str = "%P %^a %^B %#A %#b %#p %^c %12A %012b %_12OB %-12B %5p %14x %^20r %40c";

/// What `date` prints for each of `conversions`, at `time`.
fn printed_by(date: &mut Command, conversions: &[&str], time: Timestamp) -> Vec<String> {
    date.arg(format!("-d@{}", time.as_second())).arg(format!("+{}", conversions.join("|")));
    let printed = String::from_utf8(date.output().unwrap().stdout).unwrap();
    let texts: Vec<String> = printed.split('|').map(clean).collect();
    assert_eq!(texts.len(), conversions.len(), "{printed}");
    texts
}

/// A `date` in UTC and in the locale `name`. Building a locale is slow, so each is kept.
fn date_in_locale(name: &str) -> Command {
    // Without an ending, glibc would take `ja_JP` for an alias of a locale in another encoding.
    let built_name = format!("{name}-built");
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/tmp/locales");
    if !directory.join(&built_name).exists() {
        fs::create_dir_all(&directory).unwrap();
        let unfinished = directory.join("unfinished");
        let mut localedef = Command::new("localedef");
        localedef.args(["-f", "UTF-8", "-i", name]).arg(&unfinished);
        assert!(localedef.status().unwrap().success(), "cannot build {name}");
        fs::rename(unfinished, directory.join(&built_name)).unwrap();
    }
    let mut date = Command::new("date");
    date.env("LOCPATH", directory).env("LC_ALL", built_name).env("TZ", "UTC0");
    date
}

fn utc(time: &str) -> Timestamp {
    format!("{time}Z").parse().unwrap()
}

fn text(format: &str, locale: &str, time: &ZonedDateTime) -> String {
    ClockFormat::parse(format).unwrap().text(time, Locale::parse(locale).unwrap())
}

/// Every month and every day of the week, both halves of the day, and the edges of some eras.
fn times_for_locales() -> Vec<Timestamp> {
    let mut times = Vec::new();
    for month in 1..=12 {
        let hour = 2 * month - 2;
        times.push(utc(&format!("2026-{month:02}-05T{hour:02}:07:49")));
    }
    for day in ["1911-12-31", "1912-01-01", "2019-04-30", "2019-05-01", "2020-01-01"] {
        times.push(utc(&format!("{day}T23:59:00")));
    }
    times
}

#[test]
#[ignore = "needs localedef and the sources of locales"]
fn clocks_agree_with_gnu_date_in_real_locales() {
    let with_flags: Vec<&str> = WITH_FLAGS.split(' ').collect();
    let mut conversions: Vec<&str> = LOCAL_CONVERSIONS.split(' ').collect();
    conversions.extend(&with_flags);
    let mut differences = Vec::new();
    for name in LOCALES.split(' ') {
        for time in times_for_locales() {
            let printed = printed_by(&mut date_in_locale(name), &conversions, time);
            let local = time.to_zoned_datetime(TimeZone::UTC);
            for (conversion, expected) in conversions.iter().zip(printed) {
                let shown = text(conversion, name, &local);
                let is_beyond_ascii = !expected.is_ascii() || shown.contains('İ');
                let may_differ = is_beyond_ascii && with_flags.contains(conversion);
                if shown != expected && !may_differ {
                    differences.push(format!("{name} {conversion}: {shown:?}, not {expected:?}"));
                }
            }
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn case_and_width_go_by_characters() {
    let time = utc("2026-03-02T17:05:00").to_zoned_datetime(TimeZone::UTC);
    for (format, locale, expected) in [
        ("%^B|%6B", "de", "MÄRZ|  März"),
        ("%^a|%#B|%8OB", "ru", "ПН|МАРТА|    Март"),
        ("%^A|%P", "tr", "PAZARTESİ|ös"),
    ] {
        assert_eq!(text(format, locale, &time), expected);
    }
}

#[test]
fn greek_capitals_have_no_accent() {
    let on = |day: &str, format: &str| {
        text(format, "el", &utc(&format!("2026-{day}T12:00:00")).to_zoned_datetime(TimeZone::UTC))
    };
    let week = "ΚΥΡΙΑΚΗ ΔΕΥΤΕΡΑ ΤΡΙΤΗ ΤΕΤΑΡΤΗ ΠΕΜΠΤΗ ΠΑΡΑΣΚΕΥΗ ΣΑΒΒΑΤΟ";
    for (day, name) in (1..).zip(week.split(' ')) {
        assert_eq!(on(&format!("03-{day:02}"), "%^A|%#A"), format!("{name}|{name}"));
    }
    assert_eq!(on("05-01", "%^B %^OB %^b %A"), "ΜΑΪΟΥ ΜΑΪΟΣ ΜΑΪ Παρασκευή");
    for month in 1..=12 {
        let names = on(&format!("{month:02}-01"), "%^a %^b %^B %^Ob %^OB %^c");
        assert!(!names.contains(['Ά', 'Έ', 'Ή', 'Ί', 'Ό', 'Ύ', 'Ώ', '\u{301}']), "{names}");
    }
}

#[test]
fn a_clock_ticks_as_often_as_the_locales_format_changes() {
    // Fulah is written with hours and minutes alone.
    for (format, locale, seconds) in [
        ("%X", "C", 1),
        ("%c", "de", 1),
        ("%r", "de", 1),
        ("%EX", "th", 1),
        ("%X", "fa", 1),
        ("%X", "ff", 60),
        ("%c", "ff", 60),
        ("%X %S", "ff", 1),
        ("%x %EY", "ja", 86_400),
    ] {
        let unit = ClockFormat::parse(format).unwrap().unit(Locale::parse(locale).unwrap());
        assert_eq!(unit, Duration::from_secs(seconds), "{format} in {locale}");
    }
}

#[test]
#[ignore = "needs tzdata"]
fn clocks_agree_with_gnu_date_in_real_zones() {
    let format = "%a %F %T %Z %::z";
    // Winter and summer, both sides of Europe's changes, and a year beyond the zones' tables.
    let times = [
        "2027-01-15T12:34:56",
        "2027-07-15T23:45:01",
        "2027-03-28T00:59:59",
        "2027-03-28T01:00:00",
        "2027-10-31T00:59:59",
        "2027-10-31T01:00:00",
        "2040-01-15T00:00:00",
        "2040-07-15T00:00:00",
    ];
    for name in ZONES.split(' ') {
        let choice = ZoneChoice::parse(&name.to_lowercase()).unwrap();
        assert_eq!(choice.name(), name);
        for timestamp in times.map(utc) {
            let mut date = Command::new("date");
            date.env("TZ", name).env("LC_ALL", "C");
            let printed = printed_by(&mut date, &[format], timestamp);
            let now = Instant::now();
            let wall = WallClock { timestamp, ..WallClock::unset(now) };
            assert_eq!(text(format, "C", &wall.in_zone(&choice).local(now)), printed[0], "{name}");
        }
    }
}
