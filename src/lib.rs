//! What the programs share. It is no public interface, and the daemon uses only `unsafe_calls`.
#![doc(hidden)]

pub mod client;
pub mod secret_file;
pub mod unsafe_calls;
