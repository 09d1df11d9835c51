//! What the programs beside the daemon share. It is no public interface, and the daemon uses none of it.
#![doc(hidden)]

pub mod client;
pub mod secret_file;
