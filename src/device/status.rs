//! The file `status`. It holds nothing that changes with every frame, so that polling it is of use.

use super::Device;

/// How the state file is doing.
#[derive(PartialEq, Eq)]
pub enum Saving {
    NoStateFile,
    Works,
    /// With the cause.
    Fails(String),
}

impl Device {
    /// Takes note of whether the state file could be saved, or why not.
    pub fn note_saving(&mut self, outcome: Result<(), String>) {
        let saving = match outcome {
            Ok(()) => Saving::Works,
            Err(cause) => Saving::Fails(cause),
        };
        if saving != self.saving {
            self.saving = saving;
            self.saving_changes += 1;
        }
    }

    /// Goes up whenever [`Self::status`] changes.
    pub fn status_changes(&self) -> u64 {
        self.link.fault_changes() + self.saving_changes
    }

    pub fn status(&self) -> String {
        let mut status = match self.link.fault() {
            None => "bus=ok\n".to_owned(),
            Some(cause) => format!("bus=error\nbus_error={cause}\n"),
        };
        status += &format!("bus_faults={}\n", self.link.faults());
        match &self.saving {
            Saving::NoStateFile => {}
            Saving::Works => status += "state=ok\n",
            Saving::Fails(cause) => status += &format!("state=error\nstate_error={cause}\n"),
        }
        status + &self.fixed_status
    }
}
