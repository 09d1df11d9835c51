//! The questions about the clock: its time zone, 12 or 24 hours, and its language.

use std::path::PathBuf;
use std::{fs, io};

use super::interview::Interview;
use super::{clock_look, time_zone};
use crate::clock::{ClockFormat, Locale, ZoneChoice};
use crate::refusal::Refusal;
use crate::render::Medium;
use crate::render::font::FontChoice;
use crate::setup::draft::Place;
use crate::setup::options::Hours;
use crate::setup::plan::ClockPlan;
use crate::setup::system::machine;

/// A `[[page]]` of the draft.
pub struct ClockPage {
    pub index: usize,
    pub area: usize,
    /// Where it is in the mount.
    pub directory: PathBuf,
    /// `None` for a page that has just been added.
    pub format: Option<String>,
}

/// What the questions begin from.
struct Today {
    format: Option<String>,
    zone: ZoneChoice,
    locale: Locale,
}

/// What a script or a phone has written to the running clock counts before the configuration.
fn today(interview: &Interview, page: &ClockPage) -> io::Result<Today> {
    let settings = interview.config()?.layout.pages[page.index].preset.settings.clone();
    let mut today =
        Today { format: page.format.clone(), zone: settings.timezone, locale: settings.locale };
    if page.format.is_none() || !interview.service.runs_its_configuration()? {
        return Ok(today);
    }
    let read =
        |file| fs::read_to_string(page.directory.join(file)).unwrap_or_default().trim().to_owned();
    let format = read("clock");
    if !format.is_empty() && ClockFormat::parse(&format).is_ok() {
        today.format = Some(format);
        today.zone = ZoneChoice::parse(&read("timezone")).unwrap_or(today.zone);
        today.locale = Locale::parse(&read("locale")).unwrap_or(today.locale);
    }
    Ok(today)
}

/// Puts into the draft and the plan what is answered differently from today.
pub fn ask(
    interview: &mut Interview,
    page: ClockPage,
    has_new_module: bool,
) -> io::Result<ClockPlan> {
    let today = today(interview, &page)?;
    let mut default_locale = today.locale;
    if today.format.is_none()
        && default_locale == Locale::default()
        && !interview.draft.has(Place::Top, "locale")?
    {
        default_locale = machine::locale().unwrap_or_default();
    }
    // A new clock counts as the country does.
    let default_hours =
        clock_look::hours_of(today.format.as_deref().unwrap_or("%X"), default_locale);

    let zone = time_zone::ask(interview, &today.zone)?;
    let hours = match interview.options.hours {
        Some(hours) => hours,
        None => interview.dialogue.offer("12 or 24 hours?", default_hours.name(), Hours::parse)?,
    };
    let locale = ask_locale(interview, default_locale)?;

    let mut changes = Vec::new();
    if zone.name() != today.zone.name() {
        changes.push(("timezone", zone.name().to_owned()));
    }
    if locale != today.locale {
        changes.push(("locale", locale.name()));
    }
    for (key, value) in &changes {
        set_setting(interview, &page, key, value)?;
    }
    let format = match &today.format {
        Some(format) if has_new_module && clock_look::is_a_look(format) => {
            new_look(interview, &page, hours)?
        }
        Some(format) if hours == default_hours => format.clone(),
        Some(format) => clock_look::counting(format, hours),
        None => new_look(interview, &page, hours)?,
    };
    if Some(&format) != today.format.as_ref() {
        interview.draft.set(Place::Page(page.index), "clock", &format)?;
        changes.push(("clock", format.clone()));
    }
    Ok(ClockPlan::Show { page: page.directory, format, changes })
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

fn ask_locale(interview: &mut Interview, default: Locale) -> io::Result<Locale> {
    if let Some(locale) = interview.options.locale {
        return Ok(locale);
    }
    let question = "In which language are days and months to be, if you show a date? Say English, or \
                    give a code such as de, fr or pt_BR.";
    interview.dialogue.offer(question, &default.name(), parse_language)
}

fn parse_language(answer: &str) -> Result<Locale, Refusal> {
    match answer.to_lowercase().as_str() {
        "english" => Ok(Locale::default()),
        // Among questions of yes and no, this is seldom meant as Norwegian.
        "no" => Err(Refusal::invalid("Press Enter to leave it, or give nb for Norwegian")),
        _ => Locale::parse(answer),
    }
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

/// The format that suits the module. On a matrix, the digits become as large and as heavy as they can.
fn new_look(interview: &mut Interview, page: &ClockPage, hours: Hours) -> io::Result<String> {
    let place = Place::Page(page.index);
    let layout = interview.config()?.layout;
    let mut settings = layout.pages[page.index].preset.settings.clone();
    let is_matrix = layout.screen(page.area).medium == Medium::Matrix;
    if is_matrix && !interview.draft.has(place, "scale")? {
        interview.draft.set(place, "scale", "auto")?;
    }
    // Any other font is the user's own choice.
    if !is_matrix || !matches!(settings.font, FontChoice::Normal | FontChoice::Bold) {
        return Ok(clock_look::suitable(&layout, page.area, &settings, hours));
    }

    (settings.font, settings.font_may_shrink) = (FontChoice::Normal, true);
    let format = clock_look::suitable(&layout, page.area, &settings, hours);
    (settings.font, settings.font_may_shrink) = (FontChoice::Bold, false);
    let font =
        if clock_look::fits(&format, &layout, page.area, &settings) { "bold" } else { "auto" };
    interview.draft.set(place, "font", font)?;
    Ok(format)
}
