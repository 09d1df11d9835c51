//! How people write text, values and names, in any encoding.

pub mod encoding;
pub mod name;
pub mod text;
pub mod value;
