//! How `mount` calls the program: `max7219fs SOURCE MOUNTPOINT -o OPTIONS`. Such a call is turned
//! into flags, which are then read as always.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

use super::options::{MOUNTPOINT, OPTIONS, Scope};
use super::preset_keys;
use super::sources::section::{ConfigError, find_key};
use crate::refusal::Quoted;
use crate::syntax::encoding::decode_line;
use crate::syntax::value;

/// The source for a display whose bus the options name.
const NO_SOURCE: &str = "none";

/// What `mount` and its helpers may pass on, and which means nothing here. Most also have a form with `no`.
const IGNORED: &str = "_netdev async atime auto default_permissions defaults dev diratime dirsync exec \
    fail group iversion lazytime loud mand nonempty owner relatime rw silent strictatime suid symfollow \
    sync user users";
const IGNORED_WITH_A_VALUE: &str =
    "comment context defcontext fscontext helper rootcontext uhelper user";

pub struct MountCall {
    /// What the mount table is to say. By that, `mount -a` knows that a line of fstab is mounted.
    pub source: String,
    /// The command line that means the same, with the program's name first.
    pub arguments: Vec<OsString>,
}

impl MountCall {
    /// `None` for a usual command line. That never begins with two arguments that are no options.
    pub fn of(arguments: &[OsString]) -> Result<Option<Self>, ConfigError> {
        let [program, source, mountpoint, rest @ ..] = arguments else { return Ok(None) };
        if source.as_bytes().starts_with(b"-") || mountpoint.as_bytes().starts_with(b"-") {
            return Ok(None);
        }
        let mut flags = vec![program.clone(), mountpoint.clone(), "--background".into()];
        if source != NO_SOURCE {
            flags.push(joined("--device=", source.as_bytes()));
        }
        let mut rest = rest.iter();
        while let Some(argument) = rest.next() {
            let list = match argument.as_bytes().strip_prefix(b"-o") {
                Some(b"") => {
                    rest.next().ok_or_else(|| mistake("it needs a list of options"))?.as_bytes()
                }
                Some(list) => list,
                None => {
                    flags.push(argument.clone());
                    continue;
                }
            };
            for option in split(list)? {
                flags.extend(as_flag(&option)?);
            }
        }
        Ok(Some(Self { source: source.to_string_lossy().into_owned(), arguments: flags }))
    }
}

fn mistake(cause: impl std::fmt::Display) -> ConfigError {
    ConfigError(format!("-o: {cause}"))
}

fn joined(start: &str, value: &[u8]) -> OsString {
    let mut flag = OsString::from(start);
    flag.push(OsStr::from_bytes(value));
    flag
}

/// The options between the commas. A quote protects those only where an option or a value begins,
/// so that an apostrophe in a text is just that.
fn split(list: &[u8]) -> Result<Vec<Vec<u8>>, ConfigError> {
    let mut options = Vec::new();
    let mut option = Vec::new();
    let mut open_quote = None;
    for &byte in list {
        let may_open_quote = option.is_empty() || option.ends_with(b"=");
        match (open_quote, byte) {
            (Some(quote), _) if byte == quote => open_quote = None,
            (None, b'"' | b'\'') if may_open_quote => open_quote = Some(byte),
            (None, b',') => options.push(std::mem::take(&mut option)),
            _ => option.push(byte),
        }
    }
    if open_quote.is_some() {
        return Err(mistake(format!(
            "the quote in {} is not closed",
            Quoted(&decode_line(&option))
        )));
    }
    options.push(option);
    options.retain(|option| !option.is_empty());
    Ok(options)
}

/// The flag for `NAME` or `NAME=VALUE`. `None` if that asks for nothing.
fn as_flag(option: &[u8]) -> Result<Option<OsString>, ConfigError> {
    let mut parts = option.splitn(2, |&byte| byte == b'=');
    let name = decode_line(parts.next().unwrap_or_default());
    let value = parts.next();
    if name == "ro" {
        return Err(mistake("ro: a display is there to be written to; leave that out"));
    }
    if is_ignored(&name, value.is_some()) {
        return Ok(None);
    }

    let is_taken = |name, scope| match scope {
        Scope::Command => matches!(name, "config" | "set"),
        Scope::Chain | Scope::Panel => name != MOUNTPOINT,
    };
    let mut specs = OPTIONS.iter().filter(|spec| is_taken(spec.name, spec.scope));
    let start = match specs.find(|spec| find_key(&name, &[spec.name]).is_some()) {
        Some(spec) if spec.is_switch() => {
            let is_on = value::switch(&decode_line(value.unwrap_or(b"1")));
            let is_on = is_on.map_err(|refusal| mistake(format!("{name}: {refusal}")))?;
            return Ok(is_on.then(|| format!("--{}", spec.name).into()));
        }
        Some(spec) => format!("--{}=", spec.name),
        None => match find_key(&name, &preset_keys::all()) {
            Some(setting) => format!("--set={setting}="),
            None => {
                return Err(mistake(format!(
                    "{} is unknown; use the keys of the configuration, such as kind=matrix, and put \
                     a value that has a comma in quotes",
                    Quoted(&name)
                )));
            }
        },
    };
    match value {
        Some(value) => Ok(Some(joined(&start, value))),
        None => Err(mistake(format!("{name} needs a value, as in {name}=..."))),
    }
}

fn is_ignored(name: &str, has_value: bool) -> bool {
    let is_in = |list: &str, name: &str| list.split_whitespace().any(|listed| listed == name);
    if name.starts_with("x-") || name.starts_with("X-") {
        true
    } else if has_value {
        is_in(IGNORED_WITH_A_VALUE, name)
    } else {
        is_in(IGNORED, name) || name.strip_prefix("no").is_some_and(|name| is_in(IGNORED, name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flags(options: &str) -> Result<String, String> {
        let arguments = ["max7219fs", "none", "/mnt", "-o", options].map(OsString::from);
        let call = MountCall::of(&arguments).map_err(|error| error.to_string())?.unwrap();
        Ok(call.arguments[3..].join(OsStr::new(" | ")).into_string().unwrap())
    }

    #[test]
    fn options_become_flags() {
        for (options, expected) in [
            ("rw,noatime,nofail,_netdev,user=pi,group,x-systemd.after=a,,dev,suid", ""),
            (
                "kind=matrix,Allow_Other,snake=no,no-batch=1",
                "--kind=matrix | --allow-other | --no-batch",
            ),
            ("group=led,config=/a,set=align=left", "--group=led | --config=/a | --set=align=left"),
            ("scroll-step-ms=9,decimals=1", "--set=scroll_step_ms=9 | --set=decimals=1"),
            (
                "gpio=\"a,b,c\",text=it's,set=icon='a,\"b'",
                "--gpio=a,b,c | --text=it's | --set=icon=a,\"b",
            ),
        ] {
            assert_eq!(flags(options).as_deref(), Ok(expected));
        }
    }

    #[test]
    fn a_mistake_is_named() {
        for (options, cause) in [
            ("ro", "ro: a display"),
            ("gpio=a,b,c", "\"b\" is unknown"),
            ("identify", "\"identify\" is unknown"),
            ("number=5", "\"number\" is unknown"),
            ("chips", "chips needs a value"),
            ("snake=7", "snake: \"7\" is not valid"),
            ("text=\"a,b", "is not closed"),
        ] {
            assert!(flags(options).unwrap_err().contains(cause), "{options}");
        }
    }
}
