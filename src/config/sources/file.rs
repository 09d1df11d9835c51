//! The configuration file, from its bytes to sections of options.

use std::path::Path;
use std::rc::Rc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::limited_read::read_up_to;
use super::section::{BETWEEN_VALUES, ConfigError, Origin, Section, find_key};
use crate::config::layout::preset;
use crate::config::options::{OPTIONS, Scope};
use crate::refusal::Quoted;
use crate::syntax::encoding::decode_document;

const MAX_BYTES: usize = 1 << 20;

const ZONE_KEYS: [&str; 7] = ["name", "panel", "x", "y", "width", "height", "group"];
const PAGE_KEYS: [&str; 3] = ["name", "panel", "zone"];

/// What a configuration file says.
#[derive(Default)]
pub struct Document {
    pub top: Section,
    pub panels: Vec<Section>,
    pub zones: Vec<Section>,
    pub pages: Vec<Section>,
}

pub fn read(path: &Path) -> Result<Document, ConfigError> {
    let unreadable = |cause: String| {
        ConfigError(format!("cannot read the configuration {}: {cause}", path.display()))
    };
    let bytes = read_up_to(path, MAX_BYTES).map_err(|error| unreadable(error.to_string()))?;
    let text = decode_document(&bytes);
    if bytes.len() > MAX_BYTES {
        return Err(unreadable("it is larger than 1 MiB".to_owned()));
    } else if text.contains('\0') {
        return Err(unreadable(
            "it has NUL bytes, as UTF-16 without a byte-order mark does; save it as UTF-8"
                .to_owned(),
        ));
    }
    // DOS and `copy /a` end a file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    let line_ends = text.match_indices('\n').map(|(index, _)| index).collect();
    FileParser { path: path.into(), text, line_ends }.parse()
}

struct FileParser<'a> {
    path: Rc<Path>,
    text: &'a str,
    line_ends: Vec<usize>,
}

impl FileParser<'_> {
    fn line(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset) + 1
    }

    fn origin<T>(&self, item: &Spanned<T>) -> Origin {
        Origin::Line(self.path.clone(), self.line(item.span().start))
    }

    fn parse(&self) -> Result<Document, ConfigError> {
        // Text pasted from a web page has no-break spaces where TOML allows only plain ones. Two
        // of those take as many bytes, so the lines stay where they are.
        let respaced = self.text.replace('\u{a0}', "  ");
        let mut top =
            DeTable::parse(self.text).or_else(|_| DeTable::parse(&respaced)).map_err(|error| {
                let line = self.line(error.span().map_or(0, |span| span.start));
                let source = Quoted(self.text.lines().nth(line - 1).unwrap_or_default().trim());
                ConfigError(format!(
                    "{}, line {line}: {}, in {source}",
                    self.path.display(),
                    error.message()
                ))
            })?;
        let keys = |scopes: &[Scope]| {
            OPTIONS
                .iter()
                .filter(|spec| scopes.contains(&spec.scope))
                .map(|spec| spec.name)
                .collect::<Vec<_>>()
        };
        let panel_keys = [vec!["name"], keys(&[Scope::Panel])].concat();
        Ok(Document {
            panels: self.tables(top.get_mut(), "panel", &panel_keys)?,
            zones: self.tables(top.get_mut(), "zone", &ZONE_KEYS)?,
            pages: self.tables(top.get_mut(), "page", &PAGE_KEYS)?,
            top: self.section(
                top.get_ref(),
                self.origin(&top),
                &keys(&[Scope::Chain, Scope::Panel]),
            )?,
        })
    }

    /// Takes the `[[name]]` tables out of `top`.
    fn tables(
        &self,
        top: &mut DeTable<'_>,
        name: &str,
        keys: &[&'static str],
    ) -> Result<Vec<Section>, ConfigError> {
        let Some(value) = top.remove(name) else { return Ok(Vec::new()) };
        let misshapen =
            || self.origin(&value).error(name, format!("begin each {name} with [[{name}]]"));
        let tables = value.get_ref().as_array().ok_or_else(misshapen)?.iter();
        tables
            .map(|table| {
                self.section(
                    table.get_ref().as_table().ok_or_else(misshapen)?,
                    self.origin(table),
                    keys,
                )
            })
            .collect()
    }

    fn section(
        &self,
        table: &DeTable<'_>,
        origin: Origin,
        keys: &[&'static str],
    ) -> Result<Section, ConfigError> {
        let mut section = Section { origin, ..Section::default() };
        // Every table takes settings and content.
        let more = preset::keys().into_iter().filter(|key| !keys.contains(key));
        let keys = &Vec::from_iter(keys.iter().copied().chain(more));
        let mut entries = Vec::from_iter(table);
        entries.sort_by_key(|(written, _)| written.span().start);
        for (written, value) in entries {
            let (origin, name) = (self.origin(written), written.get_ref().replace('_', "-"));
            let Some(key) = find_key(&name, keys) else {
                return Err(
                    origin.error(&Quoted(written.get_ref()).to_string(), unknown_key(&name, keys))
                );
            };
            let is_repeatable = OPTIONS.iter().any(|spec| spec.name == key && spec.repeatable);
            let between = match key {
                _ if is_repeatable => BETWEEN_VALUES,
                "map" => "/",
                _ => ",",
            };
            let text = plain(value.get_ref(), between)
                .ok_or_else(|| origin.error(key, "use a string, a number, true or false"))?;
            if section.entries.insert(key, (text.into(), origin.clone())).is_some() {
                return Err(origin.error(written.get_ref(), "it is given twice, in two spellings"));
            }
        }
        Ok(section)
    }
}

fn unknown_key(name: &str, keys: &[&str]) -> String {
    match OPTIONS.iter().find(|spec| spec.name == name).map(|spec| spec.scope) {
        Some(Scope::Command) if name == "set" => {
            "unknown key; each setting is a key of its own".to_owned()
        }
        Some(Scope::Command) => format!("unknown key; --{name} is for the command line only"),
        Some(Scope::Chain) => {
            "unknown key in this table; move it above the first [[panel]], [[zone]] or [[page]]"
                .to_owned()
        }
        Some(Scope::Panel) => format!(
            "unknown key in this table; move it above the first [[zone]] or [[page]], or into its \
             [[panel]]; the keys here are {}",
            keys.join(", ")
        ),
        None => format!("unknown key; the keys here are {}", keys.join(", ")),
    }
}

/// A value as it would be typed on the command line, with `between` the items of a list. A list
/// of numbers always has commas.
fn plain(value: &DeValue<'_>, between: &str) -> Option<String> {
    Some(match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => {
            i128::from_str_radix(number.as_str(), number.radix()).ok()?.to_string()
        }
        DeValue::Float(number) => number.as_str().to_owned(),
        DeValue::Boolean(on) => on.to_string(),
        DeValue::Array(items) => {
            let between =
                if items.iter().any(|item| item.get_ref().is_integer()) { "," } else { between };
            items
                .iter()
                .map(|item| plain(item.get_ref(), between))
                .collect::<Option<Vec<_>>>()?
                .join(between)
        }
        DeValue::Datetime(_) | DeValue::Table(_) => return None,
    })
}
