//! Every setting, once. The files, the configuration and the state file all read this table.

use super::settings::{Align, Polarity, Settings};
use crate::input::value;
use crate::refusal::Refusal;
use crate::render::Medium;
use crate::render::font::FontChoice;

const HOUR_MS: u32 = 3_600_000;

/// What a value has to suit.
#[derive(Clone, Debug)]
pub struct Fit {
    /// What the area is made of.
    pub medium: Medium,
    /// The fonts that it has besides the built-in ones.
    pub fonts: Vec<FontChoice>,
}

impl Fit {
    fn font(&self, name: &str) -> Result<FontChoice, Refusal> {
        let mut choices = Vec::new();
        for font in self.fonts.iter().chain(&FontChoice::BUILT_IN) {
            if !choices.iter().any(|(known, _)| *known == font.name()) {
                choices.push((font.name(), font.clone()));
            }
        }
        value::choice(name, &choices)
    }
}

/// One setting.
pub struct Setting {
    /// The name of its file, and its key.
    pub name: &'static str,
    /// Its line in `help`.
    pub help: &'static str,
    /// Its value where nothing is configured.
    pub default: fn(Medium) -> &'static str,
    /// Checks a value and stores it.
    pub parse: fn(&str, &Fit, &mut Settings) -> Result<(), Refusal>,
    /// Its value, as `parse` takes it.
    pub show: fn(&Settings) -> String,
}

/// The entry of a field that holds milliseconds, up to `$most`.
macro_rules! milliseconds {
    ($field:ident, $most:expr, $default:expr, $help:literal) => {
        Setting {
            name: stringify!($field),
            help: $help,
            default: $default,
            parse: |text, _, settings| value::number(text, $most).map(|ms| settings.$field = ms),
            show: |settings| settings.$field.to_string(),
        }
    };
}

/// The entry of a field that holds one of `$names`.
macro_rules! choice {
    ($field:ident, $names:expr, $default:expr, $help:literal) => {
        Setting {
            name: stringify!($field),
            help: $help,
            default: $default,
            parse: |text, _, settings| value::choice(text, &$names).map(|it| settings.$field = it),
            show: |settings| value::name_of(settings.$field, &$names).to_owned(),
        }
    };
}

/// The entry of a field that is off at first.
macro_rules! switch {
    ($field:ident, $help:literal) => {
        Setting {
            name: stringify!($field),
            help: $help,
            default: |_| "0",
            parse: |text, _, settings| value::switch(text).map(|on| settings.$field = on),
            show: |settings| u8::from(settings.$field).to_string(),
        }
    };
}

/// In the order of `help`.
pub static SETTINGS: &[Setting] = &[
    choice!(
        align,
        Align::NAMES,
        |medium| if medium.is_segments() { "right" } else { "center" },
        "where text that fits is put: left, center or right"
    ),
    milliseconds!(
        scroll_step_ms,
        HOUR_MS,
        |medium| if medium.is_segments() { "300" } else { "40" },
        "milliseconds for each step of a scroll; 0 cuts long content off"
    ),
    milliseconds!(blink_ms, HOUR_MS, |_| "0", "milliseconds on, and as many off; 0 is steady"),
    switch!(invert, "1 swaps lit and dark"),
    choice!(
        polarity,
        Polarity::NAMES,
        |_| "black",
        "the colour of a picture that lights an LED: black or white"
    ),
    Setting {
        name: "font",
        help: "the font of a matrix: normal, small, or the name of the --font file",
        default: |_| "normal",
        parse: |text, fit, settings| fit.font(text).map(|font| settings.font = font),
        show: |settings| settings.font.name().to_owned(),
    },
];

impl Settings {
    /// Every setting at its default.
    pub fn new(medium: Medium) -> Self {
        let (mut settings, fit) = (Self::default(), Fit { medium, fonts: Vec::new() });
        for setting in SETTINGS {
            let taken = (setting.parse)((setting.default)(medium), &fit, &mut settings);
            debug_assert_eq!(taken, Ok(()));
        }
        settings
    }
}
