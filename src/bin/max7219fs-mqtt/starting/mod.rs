//! What the program is started with.

pub mod address;
pub mod login;
pub mod options;
