//! Options as they were given, each with its origin, so that an error can point at it.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::ArgMatches;
use clap::parser::ValueSource;
use nix::unistd::Group;

use crate::config::options::{MOUNTPOINT, OPTIONS};
use crate::panel::MAX_CHIPS;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::encoding::decode_line;
use crate::syntax::{name, value};

/// Parts the values of an option that is repeated. No path has it.
pub const BETWEEN_VALUES: &str = "\0";

/// What is wrong with the options, and where.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(pub String);

/// Where something was said.
#[derive(Clone, Debug, Default)]
pub enum Origin {
    #[default]
    Flag,
    /// In a `--set`.
    Assignment,
    Line(Rc<Path>, usize),
}

impl Origin {
    /// An error about `key`, which was given here.
    pub fn error(&self, key: &str, cause: impl Display) -> ConfigError {
        ConfigError(match self {
            Self::Flag if key == MOUNTPOINT => format!("MOUNTPOINT: {cause}"),
            Self::Flag => format!("--{key}: {cause}"),
            Self::Assignment => format!("--set {key}: {cause}"),
            Self::Line(file, line) => format!("{}, line {line}: {key}: {cause}", file.display()),
        })
    }
}

/// The command line, the top of a configuration, or one of its tables.
#[derive(Clone, Debug, Default)]
pub struct Section {
    /// Where it begins.
    pub origin: Origin,
    pub entries: BTreeMap<&'static str, (OsString, Origin)>,
}

impl Section {
    pub fn from_flags(matches: &ArgMatches) -> Self {
        let given = OPTIONS
            .iter()
            .filter(|spec| matches.value_source(spec.name) == Some(ValueSource::CommandLine));
        let entries = given.filter_map(|spec| {
            let value = if spec.is_switch() {
                "true".into()
            } else {
                Vec::from_iter(matches.get_many::<OsString>(spec.name)?.cloned())
                    .join(BETWEEN_VALUES.as_ref())
            };
            Some((spec.name, (value, Origin::Flag)))
        });
        Self { origin: Origin::Flag, entries: entries.collect() }
    }

    /// What the `--set` flags assign to `keys`.
    pub fn from_assignments(
        matches: &ArgMatches,
        keys: &[&'static str],
    ) -> Result<Self, ConfigError> {
        let mut section = Self { origin: Origin::Assignment, ..Self::default() };
        for assignment in matches.get_many::<OsString>("set").unwrap_or_default() {
            let mut halves = assignment.as_bytes().splitn(2, |&byte| byte == b'=');
            let name = decode_line(halves.next().unwrap_or_default());
            let (Some(key), Some(value)) = (find_key(name.trim(), keys), halves.next()) else {
                let accepted = format!("NAME=VALUE, with one of the names {}", keys.join(", "));
                return Err(Origin::Flag
                    .error("set", value::refuse(&assignment.to_string_lossy(), &accepted)));
            };
            section.entries.insert(key, (OsStr::from_bytes(value).into(), Origin::Assignment));
        }
        Ok(section)
    }

    /// With the entries of `winner` in place of its own.
    pub fn under(mut self, winner: &Section) -> Self {
        self.entries.extend(winner.entries.clone());
        self
    }

    pub fn has(&self, key: &str) -> bool {
        self.entries.contains_key(key)
    }

    pub fn origin_of(&self, key: &str) -> &Origin {
        self.entries.get(key).map_or(&self.origin, |(_, origin)| origin)
    }

    pub fn error(&self, key: &str, cause: impl Display) -> ConfigError {
        self.origin_of(key).error(key, cause)
    }

    /// An error about the file at `path`, which `key` names.
    pub fn unusable_file(&self, key: &str, path: &Path, cause: impl Display) -> ConfigError {
        self.error(key, format!("cannot use {}: {cause}", path.display()))
    }

    /// The value as it was given, or the option's default.
    fn raw(&self, key: &str) -> Option<OsString> {
        let default = || OPTIONS.iter().find(|spec| spec.name == key)?.default.map(OsString::from);
        self.entries.get(key).map(|(value, _)| value.clone()).or_else(default)
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.raw(key).map(|value| decode_line(value.as_bytes()).into_owned())
    }

    /// `None` if it was not given and has no default.
    pub fn optional<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<Option<T>, ConfigError> {
        self.text(key)
            .map(|text| parse(text.trim()).map_err(|refusal| self.error(key, refusal)))
            .transpose()
    }

    pub fn required<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, ConfigError> {
        self.optional(key, parse)?.ok_or_else(|| {
            self.error(key, format!("it is missing; add a line {key} = \"...\" to this table"))
        })
    }

    pub fn switch(&self, key: &str) -> Result<bool, ConfigError> {
        Ok(self.optional(key, value::switch)?.unwrap_or(false))
    }

    pub fn path(&self, key: &str) -> Result<Option<PathBuf>, ConfigError> {
        self.raw(key).map(|path| self.resolve(key, &path)).transpose()
    }

    /// The paths of an option that may be repeated.
    pub fn paths(&self, key: &str) -> Result<Vec<PathBuf>, ConfigError> {
        let all = self.raw(key).unwrap_or_default();
        let paths = all
            .as_bytes()
            .split_inclusive(|&byte| byte == 0)
            .map(|path| path.strip_suffix(b"\0").unwrap_or(path));
        paths.map(|path| self.resolve(key, OsStr::from_bytes(path))).collect()
    }

    /// A relative path in a configuration file starts at that file.
    fn resolve(&self, key: &str, path: &OsStr) -> Result<PathBuf, ConfigError> {
        match self.origin_of(key) {
            _ if path.is_empty() => Err(self.error(key, "the path is empty")),
            Origin::Line(..) if path.as_bytes().starts_with(b"~/") => {
                Err(self.error(key, "only a shell expands ~; write the full path"))
            }
            Origin::Line(file, _) => Ok(file.with_file_name("").join(path)),
            _ => Ok(path.into()),
        }
    }

    /// Refuses each of `keys` that is in effect, for `cause`. A default is let through, so that a
    /// configuration may list every key.
    pub fn forbid(&self, keys: &[&str], cause: &str) -> Result<(), ConfigError> {
        for spec in OPTIONS.iter().filter(|spec| keys.contains(&spec.name)) {
            let harmless = match spec.name {
                "digits" => Some("8"),
                "segments" => Some("dp,a,b,c,d,e,f,g"),
                _ => spec.default,
            };
            let in_effect = match self.text(spec.name) {
                _ if spec.is_switch() => self.switch(spec.name)?,
                text => text.is_some_and(|text| {
                    !harmless.is_some_and(|harmless| text.eq_ignore_ascii_case(harmless))
                }),
            };
            if in_effect {
                return Err(self.error(spec.name, cause));
            }
        }
        Ok(())
    }

    /// Its `chips`, which must agree with the number that another key has `implied`.
    pub fn chips(&self, implied: Option<(&str, usize)>) -> Result<usize, ConfigError> {
        let given = self.required("chips", within(1..=MAX_CHIPS))?;
        match implied {
            Some((key, count)) if self.has("chips") && count != given => {
                Err(self.error(key, format!("it lists {count} chips, and chips is {given}")))
            }
            _ => Ok(implied.map_or(given, |(_, count)| count)),
        }
    }

    /// Its `name`, which may not be one that is `taken`.
    pub fn name<'a>(
        &self,
        mut taken: impl Iterator<Item = &'a str>,
    ) -> Result<String, ConfigError> {
        self.required("name", |name| {
            name::check(name)?;
            if taken.any(|other| other == name) {
                return Err(Refusal::invalid(format!("{} is taken already", Quoted(name))));
            }
            Ok(name.to_owned())
        })
    }

    /// The id of the group that `group` names.
    pub fn group(&self) -> Result<Option<u32>, ConfigError> {
        self.optional("group", |name| {
            let id = Group::from_name(name).ok().flatten().map(|group| group.gid.as_raw());
            id.or(name.parse().ok().filter(|&id| id != u32::MAX)).ok_or_else(|| {
                Refusal::invalid(format!(
                    "there is no group {}; create it with groupadd",
                    Quoted(name)
                ))
            })
        })
    }
}

/// The one of `keys` that is `written`, in any case and with `-` or `_`.
pub fn find_key(written: &str, keys: &[&'static str]) -> Option<&'static str> {
    let plain = |key: &str| key.to_ascii_lowercase().replace('_', "-");
    let wanted = plain(written);
    keys.iter().copied().find(|key| plain(key) == wanted)
}

/// The items of a list that commas or spaces split.
pub fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(|c: char| c == ',' || c.is_whitespace()).filter(|item| !item.is_empty())
}

/// A parser of plain decimal numbers in `range`.
pub fn within(range: RangeInclusive<usize>) -> impl Fn(&str) -> Result<usize, Refusal> {
    move |text| {
        let number =
            value::without_zero_decimals(text).parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| {
            value::refuse(text, &format!("a number from {} to {}", range.start(), range.end()))
        })
    }
}
