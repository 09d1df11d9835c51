//! The questions, in their order. Each begins from how things are today.
//!
//! - `bus` finds the SPI device, and `module` how the display is built.
//! - `clock` asks whether to show one, and `clock_settings` and `time_zone` how. `clock_look` chooses
//!   its format.
//! - This file has the two plain questions that follow, and `home_assistant` the last.
//! - `interview` is what they all share.

mod bus;
mod clock;
mod clock_look;
mod clock_settings;
mod home_assistant;
mod interview;
mod module;
mod time_zone;

use std::io;

use self::interview::Interview;
use super::draft::Draft;
use super::options::Options;
use super::plan::Plan;
use super::system::record::Record;
use super::system::service::{DisplayService, WEB};
use super::system::{group, state_place};
use crate::dialogue::Dialogue;
use crate::display::medium;
use crate::interruption::Interruption;
use crate::render::Medium;

pub fn ask_all(
    dialogue: &mut Dialogue,
    options: &Options,
    service: &DisplayService,
    interruption: &Interruption,
) -> io::Result<Plan> {
    let last_run = Record::load();
    let mut interview = Interview {
        dialogue,
        options,
        service,
        interruption,
        draft: Draft::open(&service.configuration)?,
        is_first_run: last_run.is_none(),
        record: last_run.unwrap_or_default(),
    };
    if let Err(mistake) = interview.config() {
        return Err(io::Error::other(format!(
            "{mistake}\nMend that, or delete the file to start afresh, and run this again."
        )));
    }

    bus::ask(&mut interview)?;
    let has_new_module = module::ask(&mut interview)?;
    let clock = clock::ask(&mut interview, has_new_module)?;
    let keeps_state = ask_about_state(&mut interview)?;
    let serves_web = ask_about_web(&mut interview)?;
    let mqtt = home_assistant::ask(&mut interview)?;

    let first_panel = &interview.config()?.layout.panels[0].panel;
    let enables_display = keeps_state && (interview.is_first_run || !service.keeps_state());
    let Interview { draft, mut record, .. } = interview;
    let new_member = group::user_to_add()?;
    record.members.extend(new_member.clone());
    Ok(Plan {
        draft,
        can_show_text: medium(first_panel) != Medium::Bargraph,
        clock,
        keeps_state,
        serves_web,
        mqtt,
        enables_display,
        new_member,
        record,
    })
}

fn ask_about_state(interview: &mut Interview) -> io::Result<bool> {
    let is_kept = interview.service.keeps_state();
    if is_kept && !state_place::has_drop_in() && interview.options.keep.is_none() {
        interview
            .dialogue
            .say("\nA drop-in of yours keeps everything through a power cut already.");
        return Ok(true);
    }
    let question = "Keep everything that is on the display through a power cut?";
    interview.agree(interview.options.keep, question, is_kept || interview.is_first_run)
}

fn ask_about_web(interview: &mut Interview) -> io::Result<Option<bool>> {
    // No port is opened unless someone has asked for that.
    if interview.options.web.is_some() || interview.options.takes_defaults {
        return Ok(interview.options.web);
    }
    let is_on = WEB.is_running()?;
    let question = format!(
        "There is a page for phones. Anyone on your network who has its link controls the display, \
         and it is not encrypted. {}",
        if is_on { "Keep it on?" } else { "Switch it on?" }
    );
    let is_wanted = interview.dialogue.agree(&question, is_on || interview.is_first_run)?;
    Ok((interview.is_first_run || is_wanted != is_on).then_some(is_wanted))
}
