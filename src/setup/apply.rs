//! Carries a plan out. If any step fails, all that came before it are undone.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::plan::{ClockPlan, MqttPlan, Plan};
use super::system::service::{DISPLAY, DisplayService, systemctl};
use super::system::undo::Undo;
use super::system::{group, mqtt, state_place, web};
use crate::interruption::Interruption;

pub fn apply(plan: &Plan, service: &DisplayService, interruption: &Interruption) -> io::Result<()> {
    let was_running = DISPLAY.is_running()?;
    let mut changes = Changes { plan, service, undo: Undo::default(), has_touched_display: false };
    let outcome = changes.make(interruption);
    let Changes { undo, has_touched_display, .. } = changes;
    let Err(error) = outcome else {
        undo.forget();
        // The plug may be pulled next. systemctl and gpasswd do not wait for the disk.
        rustix::fs::sync();
        return Ok(());
    };

    if has_touched_display && plan.keeps_state != service.keeps_state() {
        // systemd would start it again meanwhile, and it would make the state that is being removed.
        let _ = DISPLAY.stop();
    }
    let mut undone = undo.run();
    if has_touched_display {
        undone = undone.and(put_display_back(was_running));
    }
    match undone {
        Ok(()) if error.kind() == ErrorKind::Interrupted => Err(error),
        Ok(()) => Err(io::Error::other(format!("{error}\nThe display is set up as it was."))),
        Err(later) => {
            Err(io::Error::other(format!("{error}\nNot all could be put back as it was: {later}")))
        }
    }
}

fn put_display_back(was_running: bool) -> io::Result<()> {
    systemctl(&["daemon-reload"])?;
    if was_running {
        // The first restart may merge with one of systemd's own, which has read the new configuration.
        DISPLAY.restart().or_else(|_| DISPLAY.restart())
    } else {
        DISPLAY.stop()
    }
}

struct Changes<'a> {
    plan: &'a Plan,
    service: &'a DisplayService,
    undo: Undo,
    has_touched_display: bool,
}

impl Changes<'_> {
    /// The display is restarted last, so that it goes on untouched if anything else fails.
    fn make(&mut self, interruption: &Interruption) -> io::Result<()> {
        let plan = self.plan;
        plan.record.save(&mut self.undo)?;
        if let Some(user) = &plan.new_member {
            group::add(user, &mut self.undo)?;
        }
        if plan.enables_display {
            DISPLAY.set_enabled(true, &mut self.undo)?;
        }
        if let Some(wanted) = plan.serves_web {
            web::set_serving(wanted, &mut self.undo, interruption)?;
        }
        match &plan.mqtt {
            MqttPlan::LeaveAlone => {}
            MqttPlan::Off => mqtt::switch_off(&mut self.undo)?,
            MqttPlan::On(connection) => mqtt::switch_on(connection, &mut self.undo)?,
        }
        self.save_configuration()?;
        interruption.check()?;
        self.restart_display()?;
        put_clock_right(&plan.clock)
    }

    fn save_configuration(&mut self) -> io::Result<()> {
        let draft = &self.plan.draft;
        if !draft.has_changed() {
            return Ok(());
        }
        if !draft.is_current()? {
            let path = draft.path.display();
            return Err(io::Error::other(format!("{path} was edited meanwhile; run this again")));
        }
        if let Some(original) = draft.original() {
            self.undo.replace_like(&draft.path, &draft.backup_path(), original)?;
        }
        self.undo.replace(&draft.path, &draft.bytes())
    }

    fn restart_display(&mut self) -> io::Result<()> {
        let moves_state = self.plan.keeps_state != self.service.keeps_state();
        if !moves_state
            && !self.plan.draft.has_changed()
            && self.service.runs_its_configuration()?
        {
            return Ok(());
        }
        self.has_touched_display = true;
        if moves_state {
            state_place::move_state(self.service, self.plan.keeps_state, &mut self.undo)?;
        }
        DISPLAY.restart()
    }
}

fn put_clock_right(clock: &ClockPlan) -> io::Result<()> {
    let (page, outcome) = match clock {
        ClockPlan::LeaveAlone => return Ok(()),
        ClockPlan::Show { page, format, changes } => (page, show_clock(page, format, changes)),
        ClockPlan::Remove { page } if page.exists() => (page, fs::remove_dir(page)),
        ClockPlan::Remove { .. } => return Ok(()),
    };
    outcome.map_err(|error| io::Error::other(format!("cannot change {}: {error}", page.display())))
}

/// A configured page that was removed or emptied stays so through a restart, until it is written.
fn show_clock(page: &Path, format: &str, changes: &[(&str, String)]) -> io::Result<()> {
    if !page.exists() {
        fs::create_dir(page)?;
    }
    let file = page.join("clock");
    if fs::read_to_string(&file)?.trim().is_empty() {
        fs::write(&file, format!("{format}\n"))?;
    }
    // The configuration may have had these all along, while the page was given others.
    for (file, value) in changes {
        fs::write(page.join(file), format!("{value}\n"))?;
    }
    Ok(())
}
