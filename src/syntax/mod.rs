//! How people write text, values and names. It imports nothing but `refusal`.
//!
//! - `encoding` turns UTF-8, UTF-16 or Windows-1252 into a string.
//! - `text` takes escape sequences and control characters out of a line.
//! - `value` reads numbers, switches and choices.
//! - `name` checks the name of a panel, a zone or a page.

pub mod encoding;
pub mod name;
pub mod text;
pub mod value;
