//! A chain of MAX7219 LED drivers as files.
//!
//! A write takes one way through: `fs`, `input`, `device`, `display`, `render`, `panel`,
//! `chip`, `link`, `bus`.
//! docs/architecture.md says what each of them knows.

mod bitmap;
mod bus;
mod chip;
mod clock;
mod config;
mod daemon;
mod device;
mod display;
mod fs;
mod identify;
mod image;
mod input;
mod link;
mod panel;
mod paths;
mod refusal;
mod render;
mod state;
mod syntax;
mod terminal;
mod throttle;
mod ticker;
mod view;

fn main() -> std::process::ExitCode {
    daemon::main()
}
