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
mod counted;
mod daemon;
mod device;
mod dialogue;
mod display;
mod fs;
mod identify;
mod image;
mod image_process;
mod input;
mod interruption;
mod link;
mod memory;
mod panel;
mod refusal;
mod render;
mod setup;
mod state;
mod symlinks;
mod syntax;
mod terminal;
mod throttle;
mod ticker;
mod view;

fn main() -> std::process::ExitCode {
    if image_process::is_asked_for() {
        image_process::run()
    } else if setup::is_asked_for() {
        setup::main()
    } else {
        daemon::main()
    }
}
