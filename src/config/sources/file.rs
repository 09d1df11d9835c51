//! The configuration file, from its bytes to sections of options.

use std::fmt::Display;
use std::path::Path;
use std::rc::Rc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::limited_read::read_up_to;
use super::section::{BETWEEN_VALUES, ConfigError, Origin, Section, find_key};
use crate::config::options::{OPTIONS, Scope, find_option};
use crate::config::preset_keys;
use crate::refusal::Quoted;
use crate::syntax::encoding::decode_document;

const MAX_BYTES: usize = 1 << 20;

const ZONE_KEYS: [&str; 7] = ["name", "panel", "x", "y", "width", "height", "group"];
const PAGE_KEYS: [&str; 4] = ["name", "panel", "zone", "when"];

/// What a configuration file says.
#[derive(Default)]
pub struct Document {
    /// The keys before the first table.
    pub top: Section,
    pub panels: Vec<Section>,
    pub zones: Vec<Section>,
    pub pages: Vec<Section>,
}

/// The bytes of the configuration at `path`.
pub fn read(path: &Path) -> Result<Vec<u8>, ConfigError> {
    read_up_to(path, MAX_BYTES).map_err(|error| unreadable(path, error))
}

/// Splits the `bytes` of the configuration at `path`. Its keys are checked here, and its values later.
pub fn parse(path: &Path, bytes: &[u8]) -> Result<Document, ConfigError> {
    if bytes.len() > MAX_BYTES {
        return Err(unreadable(path, "it is larger than 1 MiB"));
    }
    let text = decode_document(bytes);
    if text.contains('\0') {
        let cause = "it has NUL bytes, as UTF-16 without a byte-order mark does; save it as UTF-8";
        return Err(unreadable(path, cause));
    }
    // DOS and `copy /a` end a file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    let line_ends = text.match_indices('\n').map(|(index, _)| index).collect();
    FileParser { path: path.into(), text, line_ends }.parse()
}

fn unreadable(path: &Path, cause: impl Display) -> ConfigError {
    ConfigError(format!("cannot read the configuration {}: {cause}", path.display()))
}

struct FileParser<'a> {
    path: Rc<Path>,
    text: &'a str,
    /// The offset of each newline in `text`.
    line_ends: Vec<usize>,
}

impl FileParser<'_> {
    /// The number of the line that has the byte at `offset`, counted from 1.
    fn line(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset) + 1
    }

    fn origin<T>(&self, item: &Spanned<T>) -> Origin {
        Origin::File { path: self.path.clone(), line: self.line(item.span().start) }
    }

    fn parse(&self) -> Result<Document, ConfigError> {
        // Text pasted from a web page has no-break spaces where TOML allows only plain ones. Two
        // plain spaces take as many bytes as one of those, so the offsets stay the same.
        let respaced = self.text.replace('\u{a0}', "  ");
        let parsed = DeTable::parse(self.text).or_else(|_| DeTable::parse(&respaced));
        let mut top = parsed.map_err(|error| self.syntax_error(&error))?;

        let mut panel_keys = vec!["name"];
        panel_keys.extend(option_names(&[Scope::Panel]));
        let panels = self.take_tables(top.get_mut(), "panel", &panel_keys)?;
        let zones = self.take_tables(top.get_mut(), "zone", &ZONE_KEYS)?;
        let pages = self.take_tables(top.get_mut(), "page", &PAGE_KEYS)?;
        let top_keys = option_names(&[Scope::Chain, Scope::Panel]);
        let top = self.section(top.get_ref(), self.origin(&top), &top_keys)?;
        Ok(Document { top, panels, zones, pages })
    }

    fn syntax_error(&self, error: &toml::de::Error) -> ConfigError {
        let offset = error.span().unwrap_or_default().start;
        let line = self.line(offset);
        let source = Quoted(self.text.lines().nth(line - 1).unwrap_or_default().trim());
        let path = self.path.display();
        ConfigError(format!("{path}, line {line}: {}, in {source}", error.message()))
    }

    /// Takes the `[[name]]` tables out of `top`.
    fn take_tables(
        &self,
        top: &mut DeTable<'_>,
        name: &str,
        own_keys: &[&'static str],
    ) -> Result<Vec<Section>, ConfigError> {
        let Some(value) = top.remove(name) else { return Ok(Vec::new()) };
        let misshapen =
            || self.origin(&value).error(name, format!("begin each {name} with [[{name}]]"));
        let items = value.get_ref().as_array().ok_or_else(misshapen)?;
        let mut sections = Vec::new();
        for item in items.iter() {
            let table = item.get_ref().as_table().ok_or_else(misshapen)?;
            sections.push(self.section(table, self.origin(item), own_keys)?);
        }
        Ok(sections)
    }

    /// Reads a table that may have `own_keys`, and the keys of settings and content.
    fn section(
        &self,
        table: &DeTable<'_>,
        origin: Origin,
        own_keys: &[&'static str],
    ) -> Result<Section, ConfigError> {
        let mut keys = own_keys.to_vec();
        keys.extend(preset_keys::all().into_iter().filter(|key| !own_keys.contains(key)));
        // In the order of the file, so that the first mistake is the one that is reported.
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(written, _)| written.span().start);

        let mut section = Section::new(origin);
        for (written, value) in entries {
            let origin = self.origin(written);
            let written = written.get_ref();
            let name = written.replace('_', "-");
            let Some(key) = find_key(&name, &keys) else {
                return Err(origin.error(&Quoted(written).to_string(), unknown_key(&name, &keys)));
            };
            let Some(text) = as_typed(value.get_ref(), list_separator(key)) else {
                return Err(origin.error(key, "use a string, a number, true or false"));
            };
            if section.has(key) {
                return Err(origin.error(written, "it is given twice, in two spellings"));
            }
            section.insert(key, text.into(), origin);
        }
        Ok(section)
    }
}

/// The names of the options that have one of these `scopes`.
fn option_names(scopes: &[Scope]) -> Vec<&'static str> {
    let options = OPTIONS.iter().filter(|spec| scopes.contains(&spec.scope));
    options.map(|spec| spec.name).collect()
}

/// What to tell someone who has written `name` in a table that takes `keys`.
fn unknown_key(name: &str, keys: &[&str]) -> String {
    if name == "when" {
        return "unknown key here; only a [[page]] has a schedule".to_owned();
    }
    let keys = keys.join(", ");
    let Some(option) = find_option(name) else {
        return format!("unknown key; the keys here are {keys}");
    };
    match option.scope {
        Scope::Command if name == "set" => {
            "unknown key; each setting is a key of its own".to_owned()
        }
        Scope::Command => format!("unknown key; --{name} is for the command line only"),
        Scope::Chain => {
            "unknown key in this table; move it above the first [[panel]], [[zone]] or [[page]]"
                .to_owned()
        }
        Scope::Panel => format!(
            "unknown key in this table; move it above the first [[zone]] or [[page]], or into its \
             [[panel]]; the keys here are {keys}"
        ),
    }
}

/// What joins the items when the value of `key` is a TOML array.
fn list_separator(key: &str) -> &'static str {
    if find_option(key).is_some_and(|spec| spec.repeatable) {
        BETWEEN_VALUES
    } else if key == "map" {
        "/"
    } else {
        ","
    }
}

/// A value as it would be typed on the command line; `None` for a table. The items of an
/// array are joined by `separator`, but those of an array with numbers always by commas. In a `map`,
/// such an array is one row, and an array of arrays or strings is several.
fn as_typed(value: &DeValue<'_>, separator: &str) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(number) => {
            let number = i128::from_str_radix(number.as_str(), number.radix()).ok()?;
            Some(number.to_string())
        }
        DeValue::Float(number) => Some(number.as_str().to_owned()),
        DeValue::Boolean(on) => Some(on.to_string()),
        DeValue::Array(items) => {
            let has_numbers = items.iter().any(|item| item.get_ref().is_integer());
            let separator = if has_numbers { "," } else { separator };
            let mut texts = Vec::new();
            for item in items.iter() {
                texts.push(as_typed(item.get_ref(), separator)?);
            }
            Some(texts.join(separator))
        }
        DeValue::Datetime(moment) => Some(moment.to_string()),
        DeValue::Table(_) => None,
    }
}
