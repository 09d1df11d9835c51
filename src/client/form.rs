//! Values for several files of one directory, and the order in which they are written.

use std::fmt;

use rustix::io::Errno;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Value as Json;
use serde_json::value::RawValue;

use super::error::Error;
use super::value::Value;

/// This is more than any directory has files.
const MAX_FIELDS: usize = 64;

pub struct Field {
    pub name: String,
    pub value: Value,
}

/// A field that is held in one piece, as it stands in JSON or a URL-encoded form.
pub struct PlainField {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub struct Form {
    fields: Vec<Field>,
}

/// What Home Assistant's templates give for a sensor that has no value.
const NO_VALUE: [&str; 3] = ["unavailable", "unknown", "None"];

/// When a field is written. All that says how content looks comes before the content, and all
/// that brings it to the front comes after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    SettingOrControl,
    Icon,
    Progress,
    Content,
    /// A `timer` that has no value. It is no content, so other content may come with it.
    NoTimer,
    Priority,
    Queue,
    Page,
}

impl Rank {
    fn of(name: &str, has_no_value: bool) -> Self {
        match name {
            "timer" if has_no_value => Self::NoTimer,
            "icon" => Self::Icon,
            "progress" => Self::Progress,
            "text" | "number" | "clock" | "timer" | "image" | "matrix.pbm" | "bar" => Self::Content,
            "priority" => Self::Priority,
            "queue" => Self::Queue,
            "page" => Self::Page,
            _ => Self::SettingOrControl,
        }
    }
}

impl Form {
    /// The values of `fields` have yet to be finished.
    pub fn new(fields: Vec<Field>) -> Result<Self, Error> {
        let mut ranked = Vec::new();
        for Field { name, mut value } in fields {
            let has_no_value = NO_VALUE.iter().any(|word| value.is(word));
            match name.as_str() {
                "text" => value.join_lines(),
                "progress" | "timer" if has_no_value => value = Value::default(),
                _ => {}
            }
            let rank = Rank::of(&name, has_no_value);
            ranked.push((rank, Field { value: value.finish(&name)?, name }));
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        let mut contents = ranked.iter().filter(|(rank, _)| *rank == Rank::Content);
        if let (Some((_, first)), Some((_, second))) = (contents.next(), contents.next()) {
            return Err(two_contents(&first.name, &second.name));
        }
        Ok(Self { fields: ranked.into_iter().map(|(_, field)| field).collect() })
    }

    /// In the order in which they are to be written.
    pub(super) fn fields(&self) -> &[Field] {
        &self.fields
    }
}

fn two_contents(first: &str, second: &str) -> Error {
    Error::invalid(if first == second {
        format!("{first} is given twice; send one")
    } else {
        format!("{first} cannot go with {second}, since each replaces the other; send one")
    })
}

pub fn check_field_count(count: usize) -> Result<(), Error> {
    if count > MAX_FIELDS {
        return Err(Error::new(Errno::FBIG, format!("the limit is {MAX_FIELDS} fields")));
    }
    Ok(())
}

/// Reads a JSON object. Of two members with one name, the last counts.
pub fn parse_json(body: &[u8]) -> Result<Vec<PlainField>, Error> {
    let broken = |error| Error::invalid(format!("the body is no JSON object: {error}"));
    let Members(members) = serde_json::from_slice(body).map_err(broken)?;
    check_field_count(members.len())?;
    let mut fields: Vec<PlainField> = Vec::new();
    for (name, raw) in members {
        if raw.get().starts_with(['[', '{']) {
            let sentence = format!("{name:?} must be a string, a number, true, false or null");
            return Err(Error::invalid(sentence));
        }
        let text = match serde_json::from_str(raw.get()).map_err(broken)? {
            Json::Null => String::new(),
            Json::String(text) => text,
            other @ (Json::Bool(_) | Json::Number(_) | Json::Array(_) | Json::Object(_)) => {
                other.to_string()
            }
        };
        fields.retain(|field| field.name != name);
        fields.push(PlainField { name, bytes: text.into_bytes() });
    }
    Ok(fields)
}

/// The members of an object, up to one more than a form may have. They are left unparsed, since
/// nested arrays would take a hundred times their length in memory.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(member) = map.next_entry()? {
            if self.0.len() <= MAX_FIELDS {
                self.0.push(member);
            }
        }
        Ok(self)
    }
}
