//! The format of a clock that suits its module.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::clock::{ClockFormat, Locale};
use crate::display::{Layout, Settings};
use crate::render::Medium;
use crate::setup::options::Hours;

/// The looks that are tried in turn. A colon is a point on seven segments, so eight digits have
/// room for dashes.
const ON_SEGMENTS: [&str; 4] = ["%H-%M-%S", "%H:%M:%S", "%H%:%M", "%H%M"];
const ON_A_MATRIX: [&str; 3] = ["%H%:%M", "%H%n%M", "%H%M"];

/// For a module on which no look fits.
const SCROLLING: &str = "%H:%M";

/// 23:58:58 on 20 February 2000. Every field has two digits then, and only the hour can be 11.
const LATE: Timestamp = Timestamp::constant(951_091_138, 0);

/// The first look that `area` shows without scrolling.
pub fn suitable(layout: &Layout, area: usize, settings: &Settings, hours: Hours) -> String {
    let is_matrix = layout.screen(area).medium == Medium::Matrix;
    let looks: &[&str] = if is_matrix { &ON_A_MATRIX } else { &ON_SEGMENTS };
    let look =
        looks.iter().copied().find(|look| fits(look, layout, area, settings)).unwrap_or(SCROLLING);
    counting(look, hours)
}

pub fn fits(format: &str, layout: &Layout, area: usize, settings: &Settings) -> bool {
    layout.fits(area, &late_time(format, Locale::default()), settings)
}

/// The same `format` with other `hours`.
pub fn counting(format: &str, hours: Hours) -> String {
    let replacements: &[(&str, &str)] = match hours {
        Hours::Twelve => {
            &[("%R", "%H:%M"), ("%T", "%H:%M:%S"), ("%-H", "%H"), ("%H", "%-I"), ("%k", "%l")]
        }
        Hours::TwentyFour => {
            &[("%r", "%T"), ("%-I", "%H"), ("%I", "%H"), ("%l", "%k"), (" %p", ""), ("%p", "")]
        }
    };
    let mut format = format.replace("%X", "%T");
    for (old, new) in replacements {
        format = format.replace(old, new);
    }
    format
}

/// Whether setup could have chosen `format`, for any module.
pub fn is_a_look(format: &str) -> bool {
    let format = format.replace("%-I", "%H");
    ON_SEGMENTS.iter().chain(&ON_A_MATRIX).chain([&SCROLLING]).any(|look| *look == format)
}

/// How `format` counts in `locale`.
pub fn hours_of(format: &str, locale: Locale) -> Hours {
    if late_time(format, locale).contains("11") { Hours::Twelve } else { Hours::TwentyFour }
}

fn late_time(format: &str, locale: Locale) -> String {
    let Ok(format) = ClockFormat::parse(format) else { return String::new() };
    format.text(&LATE.to_zoned_datetime(TimeZone::UTC), locale)
}
