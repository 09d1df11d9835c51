//! Whether there is to be a clock. Setup's clock is the configured page `clock`.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use super::clock_settings::{self, ClockPage};
use super::interview::Interview;
use crate::clock::{ClockFormat, Locale};
use crate::display::{Content, Layout, medium};
use crate::render::Medium;
use crate::setup::plan::ClockPlan;

const PAGE: &str = "clock";
const QUESTION: &str = "Show a clock?";
const OTHER_CLOCK: &str = "\nThe display has a clock of yours already, which stays as it is.";

pub fn ask(interview: &mut Interview, has_new_module: bool) -> io::Result<ClockPlan> {
    let layout = interview.config()?.layout;
    let page = match find(interview, &layout) {
        Some(page) if has_made_way(interview, &layout, &page)? => None,
        Some(page) if interview.agree(interview.options.clock, QUESTION, true)? => Some(page),
        Some(page) => {
            interview.record.has_declined_clock = true;
            interview.draft.remove_page(page.index)?;
            clock_settings::set_given_options(interview)?;
            return Ok(ClockPlan::Remove { page: page.directory });
        }
        None => offer_new(interview, &layout)?,
    };
    match page {
        Some(page) => clock_settings::ask(interview, page, has_new_module),
        None => clock_settings::set_given_options(interview).map(|()| ClockPlan::LeaveAlone),
    }
}

/// Whether the user has removed the `page`, and has put another clock in its place.
fn has_made_way(interview: &Interview, layout: &Layout, page: &ClockPage) -> io::Result<bool> {
    let has_made_way = interview.options.clock.is_none()
        && interview.service.runs_its_configuration()?
        && !shows_time(&page.directory)
        && shows_time_anywhere(interview, layout);
    if has_made_way {
        interview.dialogue.say(OTHER_CLOCK);
    }
    Ok(has_made_way)
}

/// A bargraph cannot show the clock that an earlier module had.
pub fn remove_from_first_panel(interview: &mut Interview, layout: &Layout) -> io::Result<()> {
    match find(interview, layout) {
        Some(page) if page.area == 0 => interview.draft.remove_page(page.index),
        _ => Ok(()),
    }
}

fn find(interview: &Interview, layout: &Layout) -> Option<ClockPage> {
    for (index, page) in layout.pages.iter().enumerate() {
        if let (PAGE, Some(Content::Clock(format))) = (page.name.as_str(), &page.preset.content) {
            let format = Some(format.as_str().to_owned());
            let directory = directory(interview, layout, page.area);
            return Some(ClockPage { index, area: page.area, directory, format });
        }
    }
    None
}

/// Adds the page to the draft, with no format yet. It goes on the first panel that can show it.
fn offer_new(interview: &mut Interview, layout: &Layout) -> io::Result<Option<ClockPage>> {
    let can_show_it = |&panel: &usize| medium(&layout.panels[panel].panel) != Medium::Bargraph;
    let Some(area) = (0..layout.panels.len()).find(can_show_it) else {
        interview.dialogue.say("\nA bargraph cannot show a clock.");
        return Ok(None);
    };
    if has_other_clock(interview, layout, area)? {
        interview.dialogue.say(OTHER_CLOCK);
        return Ok(None);
    }
    let default = !interview.record.has_declined_clock;
    let is_wanted = interview.agree(interview.options.clock, QUESTION, default)?;
    interview.record.has_declined_clock = !is_wanted;
    if !is_wanted {
        return Ok(None);
    }
    let mut keys = vec![("name", PAGE)];
    if area > 0 {
        keys.push(("panel", layout.name(area).unwrap_or_default()));
    }
    interview.draft.add_page(&keys)?;
    let directory = directory(interview, layout, area);
    Ok(Some(ClockPage { index: layout.pages.len(), area, directory, format: None }))
}

/// Where the page is in the mount.
fn directory(interview: &Interview, layout: &Layout, area: usize) -> PathBuf {
    directory_of_area(&interview.service.mountpoint, layout, area).join("pages").join(PAGE)
}

fn directory_of_area(mountpoint: &Path, layout: &Layout, area: usize) -> PathBuf {
    let name = layout.name(area).unwrap_or_default();
    if area == 0 {
        mountpoint.to_owned()
    } else if layout.zone(area).is_some() {
        mountpoint.join("zones").join(name)
    } else {
        mountpoint.join("panels").join(name)
    }
}

/// Whether the time shows somewhere already, or the name of the page is taken in `area`. A running
/// display is asked, since a script or a phone may have added a clock, or removed one.
fn has_other_clock(interview: &Interview, layout: &Layout, area: usize) -> io::Result<bool> {
    if layout.page(area, PAGE).is_some() {
        return Ok(true);
    }
    if !interview.service.runs_its_configuration()? {
        let of_areas = (0..layout.areas()).map(|area| layout.preset_of(area));
        let mut presets = of_areas.chain(layout.pages.iter().map(|page| &page.preset));
        return Ok(presets.any(
            |preset| matches!(&preset.content, Some(Content::Clock(format)) if tells_time(format)),
        ));
    }
    Ok(shows_time_anywhere(interview, layout) || directory(interview, layout, area).exists())
}

fn shows_time_anywhere(interview: &Interview, layout: &Layout) -> bool {
    let mut slots = Vec::new();
    for area in 0..layout.areas() {
        let own = directory_of_area(&interview.service.mountpoint, layout, area);
        for page in fs::read_dir(own.join("pages")).into_iter().flatten().flatten() {
            slots.push(page.path());
        }
        slots.push(own);
    }
    slots.iter().any(|slot| shows_time(slot))
}

/// Whether this directory of the mount has a clock.
fn shows_time(slot: &Path) -> bool {
    let format = fs::read_to_string(slot.join("clock")).unwrap_or_default();
    ClockFormat::parse(format.trim()).is_ok_and(|format| tells_time(&format))
}

/// A format may also be for the date alone.
fn tells_time(format: &ClockFormat) -> bool {
    format.unit(Locale::default()) <= Duration::from_secs(60)
}
