//! What setup reads and changes in the machine.
//!
//! - `program` runs the system's tools, and `service` uses it to talk to systemd.
//! - `undo` replaces files, and remembers how to take each change back.
//! - `machine` has the system's zone and language, and knows a root that forgets.
//! - `state_place`, `web`, `mqtt` and `group` make one change each.
//! - `record` is what the next run and a purge need to know of this one.
//!
//! debian/postrm removes all that is made here.

pub mod group;
pub mod machine;
pub mod mqtt;
pub mod program;
pub mod record;
pub mod service;
pub mod state_place;
pub mod undo;
pub mod web;
