//! Shows the time, and asks for the zone until that is right.

use std::io;
use std::path::Path;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::interview::Interview;
use crate::clock::zone::read_zone_file;
use crate::clock::{ClockFormat, Locale, ZoneChoice};
use crate::refusal::Refusal;
use crate::setup::system::machine;
use crate::syntax::value;

/// Where the name of a city is looked for.
const REGIONS: [&str; 8] =
    ["Europe", "America", "Asia", "Africa", "Australia", "Pacific", "Atlantic", "Indian"];

pub fn ask(interview: &mut Interview, today: &ZoneChoice) -> io::Result<ZoneChoice> {
    if let Some(zone) = &interview.options.timezone {
        return Ok(zone.clone());
    }
    let mut zone = today.clone();
    loop {
        let question = format!("It is {}. Is that right?", time_in(&zone));
        if interview.dialogue.agree(&question, true)? {
            return Ok(zone);
        }
        let question = "Which time zone is the display in? Give its name, such as Berlin, New York or \
                        Asia/Kolkata. Enter keeps the zone, if only the minutes are wrong.";
        let other = interview.dialogue.offer(question, zone.name(), parse_zone)?;
        if other.name() == zone.name() {
            interview.dialogue.say(
                "The system sets its clock once it is on a network, and the display follows. With \
                 no network, use `sudo timedatectl set-time`.",
            );
            return Ok(zone);
        }
        zone = other;
    }
}

/// As in "17:05 on Monday 2 March 2026, in the time zone Europe/Berlin".
fn time_in(choice: &ZoneChoice) -> String {
    // sudo passes `TZ` on, but the service will not have it.
    let zone = match choice {
        ZoneChoice::System => read_zone_file(Path::new("/etc/localtime")).unwrap_or(TimeZone::UTC),
        ZoneChoice::Other { zone, .. } => zone.clone(),
    };
    let now = Timestamp::now();
    let text = |format| match ClockFormat::parse(format) {
        Ok(format) => format.text(&now.to_zoned_datetime(zone.clone()), Locale::default()),
        Err(_) => String::new(),
    };
    let name = match choice {
        ZoneChoice::System => machine::zone_name().unwrap_or_else(|| text("%Z")),
        ZoneChoice::Other { name, .. } => name.to_string(),
    };
    // In winter, EST and GMT look just as right as New York and London.
    let remark =
        if zone.following(now).next().is_none() { ", which has no daylight saving" } else { "" };
    format!("{}, in the time zone {name}{remark}", text("%H:%M on %A %-d %B %Y"))
}

fn parse_zone(answer: &str) -> Result<ZoneChoice, Refusal> {
    // The names have no accents, as in Sao_Paulo.
    let city: String = answer.nfd().filter(|&c| !is_combining_mark(c)).collect();
    for region in REGIONS {
        if let Ok(zone) = ZoneChoice::parse(&format!("{region}/{city}")) {
            return Ok(zone);
        }
    }
    let accepted = "a name from `timedatectl list-timezones`, since each zone has only one city's; \
                    or an offset such as +05:30";
    ZoneChoice::parse(answer).map_err(|_| value::refuse(answer, accepted))
}
