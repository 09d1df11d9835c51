//! How the module is built: as the options say, or as the questions of `--identify` find out.

use std::io::{self, ErrorKind};

use toml_edit::Value;

use super::interview::Interview;
use crate::config::{Config, KeyValue, describe, geometry_keys, size_in_words};
use crate::daemon::backend::{self, OpenBus};
use crate::display::medium;
use crate::identify::{self, Known};
use crate::panel::Panel;
use crate::setup::draft::Place;
use crate::setup::options::Given;
use crate::setup::system::service::DISPLAY;

/// Returns whether the module is another than the configuration had.
pub fn ask(interview: &mut Interview) -> io::Result<bool> {
    let config = interview.config()?;
    let before = &config.layout.panels[0];
    let place = if before.name.is_some() { Place::Panel(0) } else { Place::Top };

    let mut keys = interview.options.module.clone();
    let kind_before = medium(&before.panel).name();
    let mut replaces_all =
        keys.iter().any(|(key, kind)| *key == "kind" && !kind.eq_ignore_ascii_case(kind_before));
    if keys.is_empty() {
        if !wants_to_identify(interview, &config, place)? {
            return Ok(false);
        }
        let found = describe(&identify_with_service_stopped(interview, &config)?);
        if found == describe(&before.panel) {
            return Ok(false);
        }
        keys = found.iter().map(as_option).collect();
        replaces_all = true;
    }

    if replaces_all {
        for key in geometry_keys() {
            if !keys.iter().any(|(given, _)| *given == key) {
                interview.draft.remove(place, key)?;
            }
        }
    }
    let is_kind =
        |name| keys.iter().any(|(key, kind)| *key == "kind" && kind.eq_ignore_ascii_case(name));
    if replaces_all && !is_kind("matrix") {
        interview.draft.remove(place, "font")?;
    }
    if is_kind("bargraph") {
        super::clock::remove_from_first_panel(interview, &config.layout)?;
    }
    if let Err(mistake) = interview.set_all(place, &keys) {
        return Err(io::Error::other(format!("this module cannot be set up: {mistake}")));
    }
    Ok(describe(&interview.config()?.layout.panels[0].panel) != describe(&before.panel))
}

fn wants_to_identify(interview: &mut Interview, config: &Config, place: Place) -> io::Result<bool> {
    if interview.options.takes_defaults {
        return Ok(false);
    }
    let mut is_described = !interview.is_first_run;
    for key in geometry_keys() {
        is_described |= interview.draft.has(place, key)?;
    }
    if !is_described {
        let question = "Light some LEDs, to find out how your module is built?";
        return interview.agree(interview.options.identify, question, true);
    }

    let first = &config.layout.panels[0];
    let subject = match &first.name {
        Some(name) => format!("The first panel, {name},"),
        None => "The module".to_owned(),
    };
    let size = size_in_words(&first.panel, first.panel.extent());
    let question = format!(
        "{subject} is set up with {size}. Light some LEDs, to find out anew how it is built?"
    );
    interview.agree(interview.options.identify, &question, false)
}

/// The service has the lock on the bus, so it has to make way for a while.
fn identify_with_service_stopped(interview: &mut Interview, config: &Config) -> io::Result<Panel> {
    let was_running = DISPLAY.is_running()?;
    DISPLAY.stop()?;
    let outcome = identify_until_found(interview, config);
    // If the old configuration does not start, the new one still may.
    if was_running && DISPLAY.restart().is_err() {
        interview
            .dialogue
            .say("\nWarning: the service has not come back; see `journalctl -u max7219fs`.");
    }
    outcome
}

fn identify_until_found(interview: &mut Interview, config: &Config) -> io::Result<Panel> {
    // A trace that was made here would be root's, and closed to the service.
    let config = Config { trace: None, ..config.clone() };
    if config.layout.panels.len() > 1 {
        interview.dialogue.say("Look only at the panel that is wired to the board.");
    }
    loop {
        let OpenBus { bus, simulator } = backend::open(&config)?;
        let known = Known::default();
        let error = match identify::find_panel(interview.dialogue, known, &config, bus, simulator) {
            Ok(panel) => return Ok(panel),
            Err(error) => error,
        };
        if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::UnexpectedEof) {
            return Err(error);
        }
        interview.dialogue.say(&format!("\nThat has not worked: {error}."));
        if !interview.dialogue.agree("Try again?", true)? {
            return Err(io::Error::other("the module is unknown, so nothing has been changed"));
        }
    }
}

/// A line of a configuration, as its option would be typed.
fn as_option(line: &KeyValue) -> Given {
    let text = match line.value.parse() {
        Ok(Value::String(text)) => text.into_value(),
        // A list is of numbers.
        _ => line.value.trim_matches(['[', ']']).to_owned(),
    };
    (line.key, text)
}
