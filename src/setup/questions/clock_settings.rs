//! The questions about the clock: its time zone, 12 or 24 hours, and its language.

use std::io;

use super::clock_look;
use super::interview::Interview;
use crate::clock::{ClockFormat, Locale, ZoneChoice};
use crate::daemon::system_clock::SystemClock;
use crate::refusal::Refusal;
use crate::render::Medium;
use crate::setup::draft::Place;
use crate::setup::options::Hours;
use crate::setup::system::machine;
use crate::syntax::value;

/// Where the name of a city is looked for.
const REGIONS: [&str; 8] =
    ["Europe", "America", "Asia", "Africa", "Australia", "Pacific", "Atlantic", "Indian"];

/// A `[[page]]` of the draft.
pub struct ClockPage {
    pub index: usize,
    pub area: usize,
    /// `None` for a page that has just been added.
    pub format: Option<String>,
}

/// Changes in the draft what is answered differently from today. Returns the clock's format.
pub fn ask(
    interview: &mut Interview,
    page: &ClockPage,
    has_new_module: bool,
) -> io::Result<String> {
    let today = interview.config()?.layout.pages[page.index].preset.settings.clone();
    let mut default_locale = today.locale;
    if page.format.is_none() && default_locale == Locale::default() {
        default_locale = machine::locale().unwrap_or_default();
    }
    // A new clock counts as the country does.
    let default_hours =
        clock_look::hours_of(page.format.as_deref().unwrap_or("%X"), default_locale);

    let zone = ask_zone(interview, &today.timezone)?;
    let hours = match interview.options.hours {
        Some(hours) => hours,
        None => interview.dialogue.offer("12 or 24 hours?", default_hours.name(), Hours::parse)?,
    };
    let locale = ask_locale(interview, default_locale)?;

    if zone.name() != today.timezone.name() {
        set_setting(interview, page, "timezone", zone.name())?;
    }
    if locale != today.locale {
        set_setting(interview, page, "locale", &locale.name())?;
    }
    if let Some(format) = &page.format {
        let is_outdated = has_new_module && clock_look::is_a_look(format);
        if hours == default_hours && !is_outdated {
            return Ok(format.clone());
        }
    }
    set_look(interview, page, hours)
}

/// With no clock of setup's, a zone or a language that the options give still counts.
pub fn set_given_options(interview: &mut Interview) -> io::Result<()> {
    if let Some(zone) = &interview.options.timezone {
        interview.draft.set(Place::Top, "timezone", zone.name())?;
    }
    if let Some(locale) = interview.options.locale {
        interview.draft.set(Place::Top, "locale", locale.name())?;
    }
    Ok(())
}

fn ask_zone(interview: &mut Interview, today: &ZoneChoice) -> io::Result<ZoneChoice> {
    if let Some(zone) = &interview.options.timezone {
        return Ok(zone.clone());
    }
    let mut zone = today.clone();
    loop {
        let question = format!("It is {}. Is that right?", time_in(&zone)?);
        if interview.dialogue.agree(&question, true)? {
            return Ok(zone);
        }
        let question = "Which time zone is the display in? Name its largest city, such as Berlin or \
                        New York. If only the time is wrong, press Enter.";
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
fn time_in(zone: &ZoneChoice) -> io::Result<String> {
    let wall = SystemClock::open()?.read()?.in_zone(zone);
    let text = |format| match ClockFormat::parse(format) {
        Ok(format) => format.text(&wall.local(wall.instant), Locale::default()),
        Err(_) => String::new(),
    };
    let name = match zone {
        ZoneChoice::System => machine::zone_name().unwrap_or_else(|| text("%Z")),
        ZoneChoice::Other { name, .. } => name.to_string(),
    };
    Ok(format!("{}, in the time zone {name}", text("%H:%M on %A %-d %B %Y")))
}

fn parse_zone(answer: &str) -> Result<ZoneChoice, Refusal> {
    for region in REGIONS {
        if let Ok(zone) = ZoneChoice::parse(&format!("{region}/{answer}")) {
            return Ok(zone);
        }
    }
    let accepted =
        "a city or a name from `timedatectl list-timezones`, or an offset such as +05:30";
    ZoneChoice::parse(answer).map_err(|_| value::refuse(answer, accepted))
}

fn ask_locale(interview: &mut Interview, default: Locale) -> io::Result<Locale> {
    if let Some(locale) = interview.options.locale {
        return Ok(locale);
    }
    let question = "In which language are days and months to be? Give a code such as de, fr or pt_BR. \
                    C is plain English.";
    interview.dialogue.offer(question, &default.name(), Locale::parse)
}

/// The setting goes to the top, where `dimming` and all other clocks get it too. It goes into the
/// page if a value at the top would not reach that.
fn set_setting(
    interview: &mut Interview,
    page: &ClockPage,
    key: &'static str,
    value: &str,
) -> io::Result<()> {
    let is_in_a_zone = interview.config()?.layout.zone(page.area).is_some();
    let draft = &mut interview.draft;
    let own = Place::Page(page.index);
    let is_overridden =
        is_in_a_zone || draft.has(own, key)? || draft.has(Place::Panel(page.area), key)?;
    draft.set(if is_overridden { own } else { Place::Top }, key, value)
}

fn set_look(interview: &mut Interview, page: &ClockPage, hours: Hours) -> io::Result<String> {
    let place = Place::Page(page.index);
    if interview.config()?.layout.screen(page.area).medium == Medium::Matrix {
        // The digits are then as large as the module allows.
        for key in ["font", "scale"] {
            if !interview.draft.has(place, key)? {
                interview.draft.set(place, key, "auto")?;
            }
        }
    }
    let layout = interview.config()?.layout;
    let settings = &layout.pages[page.index].preset.settings;
    let format = clock_look::suitable(&layout, page.area, settings, hours);
    interview.draft.set(place, "clock", &format)?;
    Ok(format)
}
