//! Every setting, once. The files, the configuration and the state file all read this table.

use super::scale::Scale;
use super::{Align, Polarity, Scrolling, Settings, TransitionKind};
use crate::refusal::{Quoted, Refusal};
use crate::render::Medium;
use crate::render::font::FontChoice;
use crate::syntax::value;

const HOUR_MS: u32 = 3_600_000;
const WEEK_MS: u32 = 7 * 24 * HOUR_MS;

/// What a value has to suit.
#[derive(Clone, Debug)]
pub struct Capabilities {
    /// What the area is made of.
    pub medium: Medium,
    /// Its rows of pixels.
    pub height: usize,
    /// The fonts that it has besides the built-in ones.
    pub fonts: Vec<FontChoice>,
}

impl Capabilities {
    /// The same with no limit on the height, for a value that has been accepted before. Content is
    /// shown smaller if it has to be.
    pub fn of_any_height(&self) -> Self {
        Self { height: usize::MAX, ..self.clone() }
    }

    fn scale(&self, text: &str, font: &FontChoice) -> Result<Scale, Refusal> {
        match Scale::parse(text)? {
            scale @ (Scale::Auto | Scale::Fixed(1, 1)) => Ok(scale),
            _ if self.medium != Medium::Matrix => {
                Err(value::refuse(text, "1, since only a matrix can enlarge"))
            }
            Scale::Fixed(_, down @ 2..) if font.font().digit_height() * down > self.height => {
                Err(Refusal::invalid(format!(
                    "{} makes capitals {} pixels tall, and there is room for {}; use a smaller scale, or auto",
                    Quoted(text),
                    font.font().digit_height() * down,
                    self.height
                )))
            }
            scale => Ok(scale),
        }
    }

    fn effect(&self, name: &str) -> Result<TransitionKind, Refusal> {
        match value::choice(name, &TransitionKind::NAMES)? {
            TransitionKind::Up if self.medium.is_segments() => Err(value::refuse(
                name,
                "none, left, wipe or dissolve, since segments cannot move up",
            )),
            effect => Ok(effect),
        }
    }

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
    parse: fn(&str, &Capabilities, &mut Settings) -> Result<(), Refusal>,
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
    Setting {
        name: "scale",
        help: "enlarges text and images: 1 to 8, such as 1x2 for tall, or auto",
        default: |_| "1",
        parse: |text, fit, settings| {
            fit.scale(text, &settings.font).map(|scale| settings.scale = scale)
        },
        show: |settings| settings.scale.to_string(),
    },
    switch!(wrap, "1 breaks text that is too wide into rows"),
    choice!(
        scroll,
        Scrolling::NAMES,
        |_| "loop",
        "how long content moves: loop, or bounce from end to end"
    ),
    milliseconds!(
        hold_ms,
        HOUR_MS,
        |_| "2000",
        "milliseconds that a queued line stays; a long line rests for half of it"
    ),
    milliseconds!(
        duration_ms,
        WEEK_MS,
        |_| "5000",
        "milliseconds of a turn among the pages; 0 stays until page is written"
    ),
    milliseconds!(
        timeout_ms,
        WEEK_MS,
        |_| "0",
        "milliseconds after which content is cleared unless written again; 0 never"
    ),
    Setting {
        name: "transition",
        help: "how new content comes in: none, left, up, wipe or dissolve",
        default: |_| "none",
        parse: |text, fit, settings| fit.effect(text).map(|effect| settings.transition = effect),
        show: |settings| value::name_of(settings.transition, &TransitionKind::NAMES).to_owned(),
    },
    milliseconds!(transition_ms, 10_000, |_| "400", "milliseconds that a transition takes"),
];

impl Setting {
    /// Whether a write to it lets the timeout count afresh, even if the value is the same.
    pub fn renews_timeout(&self) -> bool {
        self.name == "timeout_ms"
    }

    /// Whether a value that one area takes may be refused by another.
    pub fn depends_on_layout(&self) -> bool {
        matches!(self.name, "font" | "scale" | "transition")
    }

    /// Stores a value in `settings`; for `default`, the one in `configured`.
    pub fn store(
        &self,
        text: &str,
        fit: &Capabilities,
        configured: &Settings,
        settings: &mut Settings,
    ) -> Result<(), Refusal> {
        if text.eq_ignore_ascii_case("default") {
            (self.parse)(&(self.show)(configured), &fit.of_any_height(), settings)
        } else {
            (self.parse)(text, fit, settings)
        }
    }
}

impl Settings {
    /// Every setting at its default.
    pub fn new(medium: Medium) -> Self {
        let (mut settings, fit) =
            (Self::default(), Capabilities { medium, height: 1, fonts: Vec::new() });
        for setting in SETTINGS {
            let taken = (setting.parse)((setting.default)(medium), &fit, &mut settings);
            debug_assert_eq!(taken, Ok(()));
        }
        settings
    }
}
