//! What setup remembers between runs. All other answers can be read from the machine itself.
//!
//! The file has a line `clock=no` if the clock was declined, and a line `member=USER` for each user
//! whom setup has added to the group. debian/postrm reads those too.

use std::path::Path;
use std::{fs, io};

use super::undo::Undo;

const FILE: &str = "/var/lib/max7219fs-setup/record";

#[derive(Clone, Default, PartialEq)]
pub struct Record {
    pub has_declined_clock: bool,
    pub members: Vec<String>,
}

impl Record {
    /// `None` if setup has never run to its end.
    pub fn load() -> Option<Self> {
        let text = fs::read_to_string(FILE).ok()?;
        let mut record = Self::default();
        for line in text.lines() {
            record.has_declined_clock |= line == "clock=no";
            record.members.extend(line.strip_prefix("member=").map(str::to_owned));
        }
        Some(record)
    }

    pub fn save(&self, undo: &mut Undo) -> io::Result<()> {
        if Self::load().as_ref() == Some(self) {
            return Ok(());
        }
        let mut text = String::new();
        if self.has_declined_clock {
            text += "clock=no\n";
        }
        for member in &self.members {
            text += &format!("member={member}\n");
        }
        undo.replace(Path::new(FILE), text.as_bytes())
    }
}
