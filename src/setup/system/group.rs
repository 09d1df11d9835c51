//! The group whose members may write to the display.

use std::{env, io};

use nix::unistd::{Group, User};

use super::program;
use super::undo::Undo;

pub const NAME: &str = "max7219";

/// The user who ran `sudo`, unless that is root or a member already.
pub fn user_to_add() -> io::Result<Option<String>> {
    let Ok(name) = env::var("SUDO_USER") else { return Ok(None) };
    let Some(user) = User::from_name(&name)? else { return Ok(None) };
    let is_member = match Group::from_name(NAME)? {
        Some(group) => group.gid == user.gid || group.mem.contains(&user.name),
        None => false,
    };
    Ok(if user.uid.is_root() || is_member { None } else { Some(user.name) })
}

pub fn add(user: &str, undo: &mut Undo) -> io::Result<()> {
    program::run("gpasswd", &["--add", user, NAME])?;
    undo.by_running("gpasswd", &["--delete", user, NAME]);
    Ok(())
}
