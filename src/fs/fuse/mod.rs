//! All that knows of FUSE. `adapter` passes each request on, and `lifetimes` says how long the
//! kernel may keep an answer.

pub mod adapter;
mod lifetimes;
