//! `max7219fs-setup`: a few questions that set the package's service up.
//!
//! It is the daemon's binary under another name, so it reads a configuration just as the daemon does.
//!
//! - `options` is its command line.
//! - `questions/` asks, and gathers a `plan`. That changes nothing but SPI.
//! - A `draft` is the configuration as it will be, and `saved_as` keeps that file's encoding.
//! - `apply` carries the plan out, with the means in `system/`.

mod apply;
mod draft;
mod options;
mod plan;
mod questions;
mod saved_as;
mod system;

use std::env;
use std::io::{self, ErrorKind, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use self::options::Options;
use self::plan::{MqttPlan, Plan};
use self::system::service::{DisplayService, WEB};
use self::system::{group, machine, web};
use crate::daemon::logging::printable;
use crate::dialogue::Dialogue;
use crate::interruption::Interruption;

const NAME: &str = "max7219fs-setup";

const BAD_USAGE: u8 = 2;
/// What a shell reports for a program that Ctrl-C has ended.
const INTERRUPTED: u8 = 130;

/// Whether the program was started by that name.
pub fn is_asked_for() -> bool {
    env::args_os().next().is_some_and(|program| Path::new(&program).ends_with(NAME))
}

pub fn main() -> ExitCode {
    let options = Options::from_command_line();
    if !rustix::process::geteuid().is_root() {
        return fail(&format!("it has to run as root: sudo {NAME}"), BAD_USAGE);
    }
    if !options.takes_defaults && !io::stdin().is_terminal() {
        let cause = "there is no terminal to ask on; add --yes to take the default answers";
        return fail(cause, BAD_USAGE);
    }
    match run(&options) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.kind() == ErrorKind::Interrupted => {
            Dialogue::default().say("\nStopped. The display is set up as it was.");
            ExitCode::from(INTERRUPTED)
        }
        Err(error) => fail(&error.to_string(), 1),
    }
}

fn run(options: &Options) -> io::Result<()> {
    let interruption = Interruption::catch()?;
    let mut dialogue = Dialogue::interruptible(interruption.clone(), options.takes_defaults);
    let service = DisplayService::find()?;
    let _lock = service.lock_configuration()?;
    if !options.takes_defaults {
        dialogue.say(
            "This sets up the LED display. Enter takes the answer in brackets, and Ctrl-C leaves \
             all as it was.",
        );
    }
    if machine::root_is_an_overlay() {
        dialogue.say(
            "\nWarning: the root filesystem is an overlay, so a reboot will forget this setup. On a \
             Raspberry Pi, first switch the overlay off with raspi-config, and reboot.",
        );
    }
    let plan = questions::ask_all(&mut dialogue, options, &service, &interruption)?;
    dialogue.say("\nSetting it up...");
    apply::apply(&plan, &service, &interruption)?;
    say_what_comes_next(&dialogue, &plan, &service)
}

fn say_what_comes_next(
    dialogue: &Dialogue,
    plan: &Plan,
    service: &DisplayService,
) -> io::Result<()> {
    dialogue.say("Done. Run `sudo max7219fs-setup` again to change anything, or to see the link.");
    if plan.draft.has_changed() && plan.draft.original().is_some() {
        let backup = plan.draft.backup_path();
        dialogue.say(&format!("The earlier configuration is in {}.", backup.display()));
    }
    // A queued line shows at once, even beside a clock, and then goes away.
    let example = if plan.can_show_text { "echo Hi > {}/queue" } else { "echo 50 > {}/bar" };
    let example = example.replace("{}", &service.mountpoint.to_string_lossy());
    match &plan.new_member {
        Some(user) => dialogue.say(&format!(
            "The display is running. The user {} may write to it after logging in again, or now \
             like this:\n\n  newgrp {}\n  {example}",
            printable(user),
            group::NAME
        )),
        None => dialogue.say(&format!("The display is running. Try:\n\n  {example}")),
    }
    if let MqttPlan::On(_) = plan.mqtt {
        dialogue.say("\nHome Assistant finds the display by itself, among its MQTT devices.");
    }
    if WEB.is_active()? {
        dialogue.say("\nScan this with your phone, or open the link:\n");
        web::print_link()?;
    }
    Ok(())
}

fn fail(cause: &str, status: u8) -> ExitCode {
    // A cause may have lines from the journal, and names from a user.
    let lines: Vec<String> = cause.lines().map(printable).collect();
    Dialogue::default().say(&format!("{NAME}: error: {}", lines.join("\n")));
    ExitCode::from(status)
}
