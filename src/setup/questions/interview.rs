//! What all questions share.

use std::ffi::OsString;
use std::io;

use toml_edit::Value;

use crate::config::Config;
use crate::dialogue::Dialogue;
use crate::interruption::Interruption;
use crate::setup::draft::{Draft, Place};
use crate::setup::options::{Given, Options};
use crate::setup::system::record::Record;
use crate::setup::system::service::DisplayService;

pub struct Interview<'a> {
    pub dialogue: &'a mut Dialogue,
    pub options: &'a Options,
    pub service: &'a DisplayService,
    pub interruption: &'a Interruption,
    pub draft: Draft,
    pub is_first_run: bool,
    pub record: Record,
}

impl Interview<'_> {
    /// Asks, unless an option has `given` the answer.
    pub fn agree(
        &mut self,
        given: Option<bool>,
        question: &str,
        default: bool,
    ) -> io::Result<bool> {
        match given {
            Some(answer) => Ok(answer),
            None => self.dialogue.agree(question, default),
        }
    }

    /// What the service would make of the draft.
    pub fn config(&self) -> io::Result<Config> {
        self.config_with(&[])
    }

    /// The same, if it also had these options.
    fn config_with(&self, options: &[Given]) -> io::Result<Config> {
        // The unit gives these, so the file's keys for them have no effect.
        let mut flags: Vec<OsString> = vec![
            self.service.mountpoint.clone().into(),
            "--group=0".into(),
            "--state".into(),
            self.service.state.clone().into(),
        ];
        for (key, value) in options {
            let is_switch = value == "true";
            flags.push(
                if is_switch { format!("--{key}") } else { format!("--{key}={value}") }.into(),
            );
        }
        Config::of_bytes(&flags, &self.draft.path, &self.draft.bytes()).map_err(io::Error::other)
    }

    /// Puts `options` into the draft. They are first tried as flags, so that a mistake names its
    /// option, or a line of the file as it is.
    pub fn set_all(&mut self, place: Place, options: &[Given]) -> io::Result<()> {
        self.config_with(options)?;
        for (key, text) in options {
            let value = if let Ok(number) = text.parse::<i64>() {
                Value::from(number)
            } else if text == "true" {
                Value::from(true)
            } else {
                Value::from(text)
            };
            self.draft.set(place, key, value)?;
        }
        Ok(())
    }
}
