//! The configuration as it will be. No edit loses a comment, and what goes becomes a comment.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use toml_edit::{Document, DocumentMut, Item, Table, Value};

use super::saved_as::encode_like;
use super::system::undo::with_suffix;
use crate::config::{self, find_key};
use crate::syntax::encoding::decode_document;

/// A table of the configuration.
#[derive(Clone, Copy)]
pub enum Place {
    /// Above the first heading.
    Top,
    /// The `[[panel]]` or `[[page]]` with this index.
    Panel(usize),
    Page(usize),
}

pub struct Draft {
    pub path: PathBuf,
    /// `None` if there is no such file.
    original: Option<Vec<u8>>,
    /// `None` until the first edit.
    edited: Option<String>,
}

impl Draft {
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self { path: path.to_owned(), original: read_if_there(path)?, edited: None })
    }

    pub fn original(&self) -> Option<&[u8]> {
        self.original.as_deref()
    }

    /// Whether the file still is what the draft began with.
    pub fn is_current(&self) -> io::Result<bool> {
        Ok(read_if_there(&self.path)? == self.original)
    }

    /// Whether it has to be saved. The daemon needs a file, even an empty one.
    pub fn has_changed(&self) -> bool {
        self.original() != Some(&self.bytes())
    }

    /// Where the original is kept.
    pub fn backup_path(&self) -> PathBuf {
        with_suffix(&self.path, ".old")
    }

    pub fn bytes(&self) -> Vec<u8> {
        let original = self.original().unwrap_or_default();
        match &self.edited {
            Some(text) => encode_like(original, text),
            None => original.to_vec(),
        }
    }

    pub fn has(&self, place: Place, key: &'static str) -> io::Result<bool> {
        let document = self.parsed()?;
        Ok(table_at(&document, place).and_then(|table| spelling(table, key)).is_some())
    }

    /// Gives `key` a value. A comment beside the old value stays.
    pub fn set(
        &mut self,
        place: Place,
        key: &'static str,
        value: impl Into<Value>,
    ) -> io::Result<()> {
        let mut value = value.into();
        let whole = self.parsed()?;
        // The first key of all would land above the file's opening comment, or against the next line.
        let is_first_key = matches!(place, Place::Top) && whole.get_values().is_empty();
        let (opening, rest) =
            if is_first_key { split_opening(whole.raw()) } else { ("", whole.raw()) };
        let gap = if is_first_key && !rest.is_empty() { "\n" } else { "" };
        let mut document: DocumentMut = format!("{gap}{rest}").parse().map_err(io::Error::other)?;

        let table = match place {
            Place::Top => document.as_item_mut(),
            Place::Panel(index) => &mut document["panel"][index],
            Place::Page(index) => &mut document["page"][index],
        };
        let key = table.as_table().and_then(|table| spelling(table, key)).unwrap_or(key).to_owned();
        if let Some(old) = table.get(&key).and_then(Item::as_value) {
            if bare(old) == bare(&value) {
                return Ok(());
            }
            *value.decor_mut() = old.decor().clone();
        }
        table[key.as_str()] = value.into();
        self.edited = Some(format!("{opening}{document}"));
        Ok(())
    }

    /// Makes a comment of `key`, if it is there.
    pub fn remove(&mut self, place: Place, key: &'static str) -> io::Result<()> {
        let document = self.parsed()?;
        let Some(table) = table_at(&document, place) else { return Ok(()) };
        let Some(key) = spelling(table, key) else { return Ok(()) };
        self.edited = Some(commented_out(document.raw(), &[span_of_entry(table, key)]));
        Ok(())
    }

    /// Makes a comment of the whole `[[page]]` with this `index`.
    pub fn remove_page(&mut self, index: usize) -> io::Result<()> {
        let document = self.parsed()?;
        let Some(table) = table_at(&document, Place::Page(index)) else { return Ok(()) };
        let start = table.span().unwrap_or_default().start;
        let heading = start..start + 1;
        let mut spans = vec![heading];
        for (key, _) in table {
            spans.push(span_of_entry(table, key));
        }
        self.edited = Some(commented_out(document.raw(), &spans));
        Ok(())
    }

    /// Adds a `[[page]]` at the very end, so that a key in a comment stays above its heading.
    pub fn add_page(&mut self, keys: &[(&str, &str)]) -> io::Result<()> {
        let mut text = self.parsed()?.raw().trim_end().to_owned();
        if !text.is_empty() {
            text += "\n\n";
        }
        text += "[[page]]\n";
        for &(key, value) in keys {
            text += &format!("{key} = {}\n", Value::from(value));
        }
        self.edited = Some(text);
        Ok(())
    }

    /// The text so far, in the one shape that the edits know: each table has a heading of its own.
    fn parsed(&self) -> io::Result<Document<String>> {
        let mut text = decode_document(&self.bytes()).trim_end_matches('\x1a').to_owned();
        if text.parse::<DocumentMut>().is_err() {
            // The daemon takes no-break spaces for plain ones too, if it has to.
            text = text.replace('\u{a0}', " ");
        }
        for name in ["panel", "zone", "page"] {
            text = with_headings(&text, name)?;
        }
        Document::parse(text).map_err(io::Error::other)
    }
}

fn read_if_there(path: &Path) -> io::Result<Option<Vec<u8>>> {
    if !path.exists() {
        return Ok(None);
    }
    config::read_file(path).map(Some).map_err(io::Error::other)
}

fn table_at(top: &Table, place: Place) -> Option<&Table> {
    match place {
        Place::Top => Some(top),
        Place::Panel(index) => top.get("panel")?.get(index)?.as_table(),
        Place::Page(index) => top.get("page")?.get(index)?.as_table(),
    }
}

/// How `table` spells `key`, if it has it.
fn spelling<'a>(table: &'a Table, key: &'static str) -> Option<&'a str> {
    let mut written_keys = table.iter().map(|(written, _)| written);
    written_keys.find(|written| find_key(written, &[key]).is_some())
}

/// A value without its quotes, and without the spaces and the comment around it.
fn bare(value: &Value) -> String {
    match value.as_str() {
        Some(text) => text.to_owned(),
        None => value.clone().decorated("", "").to_string(),
    }
}

/// From the start of `key` to the end of its value.
fn span_of_entry(table: &Table, key: &str) -> Range<usize> {
    let Some((key, value)) = table.get_key_value(key) else { return 0..0 };
    key.span().unwrap_or_default().start..value.span().unwrap_or_default().end
}

/// `text` with a `#` before each line that one of `spans` touches.
fn commented_out(text: &str, spans: &[Range<usize>]) -> String {
    let mut result = String::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let end = start + line.len();
        if spans.iter().any(|span| span.start < end && start < span.end) {
            result.push('#');
        }
        result += line;
        start = end;
    }
    result
}

/// Splits off the comment that `text` begins with, if an empty line follows that.
fn split_opening(text: &str) -> (&str, &str) {
    let Some(end) = text.find("\n\n") else { return ("", text) };
    let (opening, rest) = text.split_at(end + 2);
    let is_comment = opening.trim().lines().all(|line| line.starts_with('#'));
    if is_comment { (opening, rest) } else { ("", text) }
}

/// `text` with its `name = [{...}, {...}]` made a comment, and a `[[name]]` for each at the end.
fn with_headings(text: &str, name: &str) -> io::Result<String> {
    let document = Document::parse(text).map_err(io::Error::other)?;
    if !document.get(name).is_some_and(Item::is_array) {
        return Ok(text.to_owned());
    }
    let mut result = commented_out(text, &[span_of_entry(&document, name)]);
    let tables = document.into_mut().remove(name).unwrap_or_default().into_array_of_tables();
    for table in tables.unwrap_or_default() {
        result += &format!("\n[[{name}]]\n{table}");
    }
    Ok(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(text: &str, edit: impl FnOnce(&mut Draft) -> io::Result<()>) -> String {
        let mut draft = Draft { path: PathBuf::new(), original: Some(text.into()), edited: None };
        edit(&mut draft).unwrap();
        String::from_utf8(draft.bytes()).unwrap()
    }

    #[test]
    fn a_value_changes_in_its_place_under_any_spelling() {
        let text = "# Hall\nReverse_Chips  = false # for now\n# More\nchips = '4'";
        let changed = edited(text, |draft| draft.set(Place::Top, "reverse-chips", true));
        assert_eq!(changed.trim_end(), text.replace("false", "true"));
        assert_eq!(edited(text, |draft| draft.set(Place::Top, "chips", 4)), text);
    }

    #[test]
    fn new_keys_follow_the_opening_comment_and_a_new_page_ends_the_file() {
        let changed = edited("# Mine\n\n#intensity = 4\n", |draft| {
            draft.add_page(&[("name", "clock")])?;
            draft.set(Place::Top, "kind", "matrix")?;
            draft.set(Place::Top, "chips", 4)?;
            draft.set(Place::Page(0), "clock", "%R")
        });
        let page = "[[page]]\nname = \"clock\"\nclock = \"%R\"\n";
        assert_eq!(
            changed,
            format!("# Mine\n\nkind = \"matrix\"\nchips = 4\n\n#intensity = 4\n\n{page}")
        );
    }

    #[test]
    fn what_goes_becomes_a_comment() {
        let text = "map = [\n [0, 1], # top\n]\nchips = 2\n[[page]] # a\n# Why\nname = 'a'\n[[page]]\nname = 'b'\n";
        let changed = edited(text, |draft| {
            draft.remove(Place::Top, "map")?;
            draft.remove(Place::Top, "rotate")?;
            draft.remove_page(0)
        });
        let expected = "#map = [\n# [0, 1], # top\n#]\nchips = 2\n#[[page]] # a\n# Why\n#name = 'a'\n[[page]]\nname = 'b'\n";
        assert_eq!(changed, expected);
    }

    #[test]
    fn inline_tables_and_no_break_spaces_can_be_edited() {
        let changed = edited("page\u{a0}= [{name = 'a'}] # few\n", |draft| {
            draft.add_page(&[("name", "b")])?;
            draft.set(Place::Page(0), "text", "A")
        });
        let pages = "[[page]]\nname = 'a'\ntext = \"A\"\n\n[[page]]\nname = \"b\"\n";
        assert_eq!(changed, format!("#page = [{{name = 'a'}}] # few\n\n{pages}"));
    }

    #[test]
    fn a_value_stays_text() {
        let device = "/dev/\"a\" $(b) 'c'\nchips = 9";
        let changed = edited("", |draft| draft.set(Place::Top, "device", device));
        let table: toml::Table = changed.parse().unwrap();
        assert_eq!((table.len(), table["device"].as_str()), (1, Some(device)));
    }
}
