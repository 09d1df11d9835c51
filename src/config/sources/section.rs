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

use crate::chip::MAX_CHIPS;
use crate::config::options::{MOUNTPOINT, OPTIONS, OptionSpec, find_option};
use crate::refusal::{Quoted, Refusal};
use crate::syntax::encoding::decode_line;
use crate::syntax::{name, value};

/// Stands between the values of an option that is repeated. No path can contain it.
pub const BETWEEN_VALUES: &str = "\0";

/// What is wrong with the options, and where.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(pub String);

/// Where a value was given.
#[derive(Clone, Debug, Default)]
pub enum Origin {
    /// In a flag of its own.
    #[default]
    Flag,
    /// In a `--set`.
    Assignment,
    /// In the configuration file.
    File { path: Rc<Path>, line: usize },
}

impl Origin {
    /// An error about `key`, which was given here.
    pub fn error(&self, key: &str, cause: impl Display) -> ConfigError {
        ConfigError(match self {
            Self::Flag if key == MOUNTPOINT => format!("MOUNTPOINT: {cause}"),
            Self::Flag => format!("--{key}: {cause}"),
            Self::Assignment => format!("--set {key}: {cause}"),
            Self::File { path, line } => format!("{}, line {line}: {key}: {cause}", path.display()),
        })
    }
}

/// A value that has not been checked yet.
#[derive(Clone, Debug)]
struct GivenValue {
    value: OsString,
    origin: Origin,
}

/// The command line, the top of a configuration, or one of its tables.
#[derive(Clone, Debug, Default)]
pub struct Section {
    /// Where it begins.
    pub origin: Origin,
    entries: BTreeMap<&'static str, GivenValue>,
}

impl Section {
    /// A section with no entries.
    pub fn new(origin: Origin) -> Self {
        Self { origin, entries: BTreeMap::new() }
    }

    /// Gives `key` a value, in place of any that it had.
    pub fn insert(&mut self, key: &'static str, value: OsString, origin: Origin) {
        self.entries.insert(key, GivenValue { value, origin });
    }

    /// The flags that are on the command line.
    pub fn from_flags(matches: &ArgMatches) -> Self {
        let mut section = Self::new(Origin::Flag);
        for spec in OPTIONS {
            if matches.value_source(spec.name) != Some(ValueSource::CommandLine) {
                continue;
            }
            if spec.is_switch() {
                section.insert(spec.name, "true".into(), Origin::Flag);
            } else if let Some(values) = matches.get_many::<OsString>(spec.name) {
                let values: Vec<OsString> = values.cloned().collect();
                section.insert(spec.name, values.join(OsStr::new(BETWEEN_VALUES)), Origin::Flag);
            }
        }
        section
    }

    /// What the `--set` flags assign to `keys`.
    pub fn from_assignments(
        matches: &ArgMatches,
        keys: &[&'static str],
    ) -> Result<Self, ConfigError> {
        let mut section = Self::new(Origin::Assignment);
        for assignment in matches.get_many::<OsString>("set").unwrap_or_default() {
            let refused = || {
                let accepted = format!("NAME=VALUE, with one of the names {}", keys.join(", "));
                Origin::Flag.error("set", value::refuse(&assignment.to_string_lossy(), &accepted))
            };
            let bytes = assignment.as_bytes();
            let equals_sign = bytes.iter().position(|&byte| byte == b'=').ok_or_else(refused)?;
            let name = decode_line(&bytes[..equals_sign]);
            let value = OsStr::from_bytes(&bytes[equals_sign + 1..]);
            let key = find_key(name.trim(), keys).ok_or_else(refused)?;
            section.insert(key, value.into(), Origin::Assignment);
        }
        Ok(section)
    }

    /// This section, with the entries of `winner` in place of its own.
    pub fn overridden_by(mut self, winner: &Section) -> Self {
        self.entries.extend(winner.entries.clone());
        self
    }

    /// Whether `key` was given. A default does not count.
    pub fn has(&self, key: &str) -> bool {
        self.entries.contains_key(key)
    }

    /// Where `key` was given, or else where the section begins.
    fn origin_of(&self, key: &str) -> &Origin {
        match self.entries.get(key) {
            Some(given) => &given.origin,
            None => &self.origin,
        }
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
        if let Some(given) = self.entries.get(key) {
            return Some(given.value.clone());
        }
        find_option(key)?.default.map(OsString::from)
    }

    /// The value of `key` or its default, as text.
    pub fn text(&self, key: &str) -> Option<String> {
        self.raw(key).map(|value| decode_line(value.as_bytes()).into_owned())
    }

    /// What `parse` makes of the value of `key`. `None` if it was not given and has no default.
    pub fn optional<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<Option<T>, ConfigError> {
        let Some(text) = self.text(key) else { return Ok(None) };
        match parse(text.trim()) {
            Ok(value) => Ok(Some(value)),
            Err(refusal) => Err(self.error(key, refusal)),
        }
    }

    /// What `parse` makes of the value of `key`, which must be given unless it has a default.
    pub fn required<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, ConfigError> {
        self.optional(key, parse)?.ok_or_else(|| {
            self.error(key, format!("it is missing; add a line {key} = \"...\" to this table"))
        })
    }

    /// Whether the switch `key` is on.
    pub fn switch(&self, key: &str) -> Result<bool, ConfigError> {
        Ok(self.optional(key, value::switch)?.unwrap_or(false))
    }

    /// The path that `key` names. `None` if it was not given and has no default.
    pub fn path(&self, key: &str) -> Result<Option<PathBuf>, ConfigError> {
        let Some(path) = self.raw(key) else { return Ok(None) };
        Ok(Some(self.resolve(key, &path)?))
    }

    /// The paths of an option that may be repeated.
    pub fn paths(&self, key: &str) -> Result<Vec<PathBuf>, ConfigError> {
        let all = self.raw(key).unwrap_or_default();
        let separator = BETWEEN_VALUES.as_bytes();
        let mut paths = Vec::new();
        for piece in all.as_bytes().split_inclusive(|byte| separator.contains(byte)) {
            let path = piece.strip_suffix(separator).unwrap_or(piece);
            paths.push(self.resolve(key, OsStr::from_bytes(path))?);
        }
        Ok(paths)
    }

    /// Checks a path. A relative one in a configuration file starts at that file's directory.
    fn resolve(&self, key: &str, path: &OsStr) -> Result<PathBuf, ConfigError> {
        if path.is_empty() {
            return Err(self.error(key, "the path is empty"));
        }
        let Origin::File { path: configuration, .. } = self.origin_of(key) else {
            return Ok(path.into());
        };
        if path.as_bytes().starts_with(b"~/") {
            return Err(self.error(key, "only a shell expands ~; write the full path"));
        }
        let directory = configuration.with_file_name("");
        Ok(directory.join(path))
    }

    /// Fails with `cause` if any of `keys` has another value than its default. The default is let
    /// through, so that a configuration may list every key.
    pub fn forbid(&self, keys: &[&str], cause: &str) -> Result<(), ConfigError> {
        for spec in OPTIONS {
            if keys.contains(&spec.name) && self.differs_from_default(spec)? {
                return Err(self.error(spec.name, cause));
            }
        }
        Ok(())
    }

    fn differs_from_default(&self, spec: &OptionSpec) -> Result<bool, ConfigError> {
        if spec.is_switch() {
            return self.switch(spec.name);
        }
        let Some(text) = self.text(spec.name) else { return Ok(false) };
        // The defaults of `digits` and `segments` depend on the kind of panel, so `OPTIONS` has none
        // for them. The values for 7seg are used here.
        let default = match spec.name {
            "digits" => Some("8"),
            "segments" => Some("dp,a,b,c,d,e,f,g"),
            _ => spec.default,
        };
        let is_default = default.is_some_and(|default| text.eq_ignore_ascii_case(default));
        Ok(!is_default)
    }

    /// The value of `chips`.
    pub fn chips(&self) -> Result<usize, ConfigError> {
        self.required("chips", within(1..=MAX_CHIPS))
    }

    /// The number of chips, when `key` lists `count` of them. If `chips` is given too, it must agree.
    pub fn chips_listed_by(&self, key: &str, count: usize) -> Result<usize, ConfigError> {
        let given = self.chips()?;
        if self.has("chips") && count != given {
            return Err(self.error(key, format!("it lists {count} chips, and chips is {given}")));
        }
        Ok(count)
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
        self.optional("group", parse_group)
    }
}

/// The id of a group that is given by its name or its number.
fn parse_group(name: &str) -> Result<u32, Refusal> {
    if let Ok(Some(group)) = Group::from_name(name) {
        return Ok(group.gid.as_raw());
    }
    match name.parse() {
        // To the kernel, the highest number means no group.
        Ok(id) if id != u32::MAX => Ok(id),
        _ => {
            let cause = format!("there is no group {}; create it with groupadd", Quoted(name));
            Err(Refusal::invalid(cause))
        }
    }
}

/// Finds the key that was `written` among `keys`. Case does not matter, and `-` is the same as `_`.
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
    move |text| match value::without_zero_decimals(text).parse() {
        Ok(number) if range.contains(&number) => Ok(number),
        _ => {
            Err(value::refuse(text, &format!("a number from {} to {}", range.start(), range.end())))
        }
    }
}
