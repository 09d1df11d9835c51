//! The setting `timezone`. This is the one place in `clock` that reads files.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

use jiff::tz::{Offset, TimeZone};

use crate::refusal::{Quoted, Refusal};
use crate::syntax::value;

/// No place on earth is further from UTC.
const MOST_OFFSET_HOURS: i32 = 14;

/// Browsers still give these zones their old names, which Debian 13 has only in `tzdata-legacy`.
const RENAMED: [(&str, &str); 19] = [
    ("Africa/Asmera", "Africa/Asmara"),
    ("America/Buenos_Aires", "America/Argentina/Buenos_Aires"),
    ("America/Catamarca", "America/Argentina/Catamarca"),
    ("America/Coral_Harbour", "America/Atikokan"),
    ("America/Cordoba", "America/Argentina/Cordoba"),
    ("America/Godthab", "America/Nuuk"),
    ("America/Indianapolis", "America/Indiana/Indianapolis"),
    ("America/Jujuy", "America/Argentina/Jujuy"),
    ("America/Louisville", "America/Kentucky/Louisville"),
    ("America/Mendoza", "America/Argentina/Mendoza"),
    ("Asia/Calcutta", "Asia/Kolkata"),
    ("Asia/Katmandu", "Asia/Kathmandu"),
    ("Asia/Rangoon", "Asia/Yangon"),
    ("Asia/Saigon", "Asia/Ho_Chi_Minh"),
    ("Atlantic/Faeroe", "Atlantic/Faroe"),
    ("Europe/Kiev", "Europe/Kyiv"),
    ("Pacific/Enderbury", "Pacific/Kanton"),
    ("Pacific/Ponape", "Pacific/Pohnpei"),
    ("Pacific/Truk", "Pacific/Chuuk"),
];

/// A time zone that a user has chosen.
#[derive(Clone, Debug, Default)]
pub enum ZoneChoice {
    /// Whichever zone the system has.
    #[default]
    System,
    Other {
        /// As the system's database spells it, or an offset such as `+05:30`.
        name: Arc<str>,
        zone: TimeZone,
    },
}

impl ZoneChoice {
    /// Reads `system`, `UTC`, an offset, or a name from the system's database in any case.
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        if text.eq_ignore_ascii_case("system") {
            return Ok(Self::System);
        }
        if text.eq_ignore_ascii_case("utc") {
            return Ok(Self::Other { name: "UTC".into(), zone: TimeZone::UTC });
        }
        if let Some(offset) = parse_offset(text) {
            return Ok(Self::Other {
                name: offset_name(offset).into(),
                zone: TimeZone::fixed(offset),
            });
        }
        let database = database();
        let renamed = RENAMED.iter().find(|(old, _)| old.eq_ignore_ascii_case(text));
        if let Some(name) = find_name(&database, text).or_else(|| find_name(&database, renamed?.1))
        {
            if let Some(zone) = read_zone_file(&database.join(&name)) {
                return Ok(Self::Other { name: name.into(), zone });
            }
        }
        if !database.is_dir() {
            let cause = format!(
                "{} cannot be looked up; install tzdata, or use an offset such as +05:30",
                Quoted(text)
            );
            return Err(Refusal::invalid(cause));
        }
        Err(value::refuse(
            text,
            "system, UTC, an offset such as +05:30, or a name such as Asia/Tokyo \
             (timedatectl list-timezones has them all)",
        ))
    }

    /// What [`Self::parse`] reads as this choice.
    pub fn name(&self) -> &str {
        match self {
            Self::System => "system",
            Self::Other { name, .. } => name,
        }
    }
}

/// The directory of the system's time zones.
pub fn database() -> PathBuf {
    env::var_os("TZDIR").unwrap_or("/usr/share/zoneinfo".into()).into()
}

pub fn read_zone_file(path: &Path) -> Option<TimeZone> {
    // Reading a device or a pipe might never end.
    if !path.is_file() {
        return None;
    }
    let bytes = fs::read(path).ok()?;
    TimeZone::tzif("local", &bytes).ok()
}

/// The name that `database` has for what a user has `written`, as in `asia/tokyo` or
/// `America/New York`. Each part must be in a directory's listing, so `..` leads nowhere.
fn find_name(database: &Path, written: &str) -> Option<String> {
    let mut parts = Vec::new();
    let mut directory = database.to_owned();
    for wanted in written.replace(' ', "_").split('/') {
        let mut names = fs::read_dir(&directory).ok()?.flatten().map(|entry| entry.file_name());
        let name = names.find(|name| name.eq_ignore_ascii_case(wanted))?;
        directory.push(&name);
        parts.push(name.into_string().ok()?);
    }
    Some(parts.join("/"))
}

/// Reads an offset east of UTC: `+05:30`, `+0530`, `-8` or `UTC+2`.
pub fn parse_offset(text: &str) -> Option<Offset> {
    let text = text.to_ascii_lowercase().replace('−', "-");
    let text = text.strip_prefix("utc").or(text.strip_prefix("gmt")).unwrap_or(&text).trim();
    let (sign, digits) = match text.split_at_checked(1)? {
        ("+", digits) => (1, digits),
        ("-", digits) => (-1, digits),
        _ => return None,
    };
    let (hours, minutes) = match digits.split_once(':') {
        Some(hours_and_minutes) => hours_and_minutes,
        None if digits.len() == 4 => digits.split_at_checked(2)?,
        None => (digits, "00"),
    };
    let hours: i32 = value::digits(hours, 1..=2)?;
    let minutes: i32 = value::digits(minutes, 2..=2)?;
    if hours > MOST_OFFSET_HOURS || minutes >= 60 {
        return None;
    }
    Offset::from_seconds(sign * (hours * 3600 + minutes * 60)).ok()
}

fn offset_name(offset: Offset) -> String {
    let sign = if offset.is_negative() { '-' } else { '+' };
    let minutes = offset.seconds().abs() / 60;
    format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_as_people_write_them() {
        for (written, name) in [
            ("+05:30", "+05:30"),
            ("+0545", "+05:45"),
            ("-8", "-08:00"),
            ("UTC+2", "+02:00"),
            ("gmt −3:30", "-03:30"),
            ("utc", "UTC"),
            ("SYSTEM", "system"),
        ] {
            assert_eq!(ZoneChoice::parse(written).unwrap().name(), name);
        }
    }

    #[test]
    fn nothing_outside_the_database_is_a_zone() {
        for written in [
            "+15",
            "+5:60",
            "5",
            "+",
            "+é1",
            "../../../etc/localtime",
            "/etc/localtime",
            "Asia",
            "zone.tab",
        ] {
            assert_eq!(ZoneChoice::parse(written).unwrap_err().errno, libc::EINVAL, "{written}");
        }
    }
}
