//! `max7219fs-setup`.

mod draft;
mod saved_as;
mod system;
