//! The daemon from outside: a real mount, real programs, and the bytes on the wire.
//!
//! Tests that need programs beyond a basic Linux system, or root, are ignored unless asked for
//! with `cargo test -- --ignored`.

mod abuse;
mod background;
mod boot_eeprom;
mod clock;
mod config;
mod container;
mod decorations;
mod examples;
mod fonts;
mod geometry;
mod glyphs;
mod identify;
mod images;
mod layouts;
mod lifecycle;
mod luma;
mod manual;
#[cfg(feature = "mqtt")]
mod mqtt;
mod numbers;
mod pages;
mod pictures;
mod polling;
mod presets;
mod recipes;
mod recovery;
mod refusals;
mod registers;
mod reset;
mod restart;
mod rows;
mod service;
#[cfg(all(feature = "mqtt", feature = "web"))]
mod setup;
mod slow_bus;
mod spidev;
mod state;
mod support;
mod symbols;
mod terminal;
mod text;
mod timers;
mod together;
mod tree;
#[cfg(feature = "web")]
mod web;
mod world_clock;
mod writers;
mod zones;
