//! Options as they were given, before their values are checked.
//!
//! - `section` holds the options of the command line, or of one table of the file.
//! - `file` splits the configuration file into sections.
//! - `limited_read` reads a file that an option names, up to a limit.

pub mod file;
pub mod limited_read;
pub mod section;
