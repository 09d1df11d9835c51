//! `max7219fs-setup`.

mod apply;
mod draft;
mod options;
mod plan;
mod saved_as;
mod system;

const NAME: &str = "max7219fs-setup";
