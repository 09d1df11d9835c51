//! One line of a configuration, for printing.

use std::fmt;

/// A key and its value. It prints as `key = value`.
#[derive(PartialEq, Eq)]
pub struct KeyValue {
    pub key: &'static str,
    /// In TOML's notation, so a string has its quotes.
    pub value: String,
}

impl KeyValue {
    /// `value` has to print as TOML.
    pub fn new(key: &'static str, value: impl fmt::Display) -> Self {
        Self { key, value: value.to_string() }
    }
}

impl fmt::Display for KeyValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.key, self.value)
    }
}
