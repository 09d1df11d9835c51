//! Every setting, once. The files, the configuration and the state file all read this table.

use super::Settings;
use super::capabilities::Capabilities;
use super::choices::{Align, Polarity, Priority, Scrolling, TransitionKind};
use crate::clock::{Locale, When, ZoneChoice, parse_milliseconds};
use crate::refusal::Refusal;
use crate::render::Medium;
use crate::render::font::FontChoice;
use crate::syntax::value;

const HOUR_MS: u32 = 3_600_000;
const WEEK_MS: u32 = 7 * 24 * HOUR_MS;
const LONGEST_TRANSITION_MS: u32 = 10_000;
const MOST_REPEATS: u32 = 1000;
const MOST_DECIMALS: usize = 9;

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
    /// Whether zones and pages start with the value that the options give to what they lie in.
    pub is_inherited: bool,
    /// Whether only pages have it.
    pub is_for_pages: bool,
    pub depends_on: DependsOn,
    pub restarts: Restarts,
}

/// What may make a later start refuse a value that was once accepted. The saved value is then left
/// out, with a warning.
#[derive(Clone, Copy)]
pub enum DependsOn {
    /// If such a value is refused, the state file is damaged.
    Nothing,
    /// The size and kind of the area, and the configured fonts.
    Layout,
    /// What is installed.
    System,
}

/// What starts again when a setting is written, even with the value that it had.
#[derive(Clone, Copy)]
pub enum Restarts {
    Nothing,
    Timeout,
    /// The count of whole turns.
    Turns,
}

/// What most settings have in their last four fields. Each has its own in all others.
const USUAL: Setting = Setting {
    name: "",
    help: "",
    default: |_| "",
    parse: |_, _, _| Ok(()),
    show: |_| String::new(),
    is_inherited: true,
    is_for_pages: false,
    depends_on: DependsOn::Nothing,
    restarts: Restarts::Nothing,
};

/// Stores a value in its `field`, unless it has been refused.
fn put<T>(parsed: Result<T, Refusal>, field: &mut T) -> Result<(), Refusal> {
    *field = parsed?;
    Ok(())
}

fn parse_decimals(text: &str) -> Result<Option<usize>, Refusal> {
    if text.eq_ignore_ascii_case("auto") {
        return Ok(None);
    }
    match value::number_up_to(text, MOST_DECIMALS) {
        Some(count) => Ok(Some(count)),
        None => Err(value::refuse(text, &format!("a number from 0 to {MOST_DECIMALS}, or auto"))),
    }
}

/// In the order of `help`.
pub static SETTINGS: &[Setting] = &[
    Setting {
        name: "align",
        help: "where text that fits is put: left, center or right",
        default: |medium| if medium.is_segments() { "right" } else { "center" },
        parse: |text, _, settings| put(value::choice(text, &Align::NAMES), &mut settings.align),
        show: |settings| value::name_of(settings.align, &Align::NAMES).to_owned(),
        ..USUAL
    },
    Setting {
        name: "scroll_step_ms",
        help: "milliseconds for each step of a scroll; 0 cuts long content off",
        default: |medium| if medium.is_segments() { "300" } else { "40" },
        parse: |text, _, settings| {
            put(parse_milliseconds(text, HOUR_MS), &mut settings.scroll_step_ms)
        },
        show: |settings| settings.scroll_step_ms.to_string(),
        ..USUAL
    },
    Setting {
        name: "blink_ms",
        help: "milliseconds on, and as many off; 0 is steady",
        default: |_| "0",
        parse: |text, _, settings| put(parse_milliseconds(text, HOUR_MS), &mut settings.blink_ms),
        show: |settings| settings.blink_ms.to_string(),
        ..USUAL
    },
    Setting {
        name: "invert",
        help: "1 swaps lit and dark",
        default: |_| "0",
        parse: |text, _, settings| put(value::switch(text), &mut settings.invert),
        show: |settings| u8::from(settings.invert).to_string(),
        ..USUAL
    },
    Setting {
        name: "polarity",
        help: "the colour of a picture that lights an LED: black or white",
        default: |_| "black",
        parse: |text, _, settings| {
            put(value::choice(text, &Polarity::NAMES), &mut settings.polarity)
        },
        show: |settings| value::name_of(settings.polarity, &Polarity::NAMES).to_owned(),
        ..USUAL
    },
    Setting {
        name: "font",
        help: "the font of a matrix: normal, small, bold, auto, or the name of the --font file",
        default: |_| "normal",
        parse: |text, area, settings| {
            let named = area.parse_font(text)?;
            settings.font_may_shrink = named.is_none();
            settings.font = named.unwrap_or_else(|| area.configured_font.clone());
            Ok(())
        },
        show: |settings| settings.font_name().to_owned(),
        depends_on: DependsOn::Layout,
        ..USUAL
    },
    Setting {
        name: "scale",
        help: "enlarges text and images: 1 to 8, such as 1x2 for tall, or auto",
        default: |_| "1",
        parse: |text, area, settings| {
            put(area.parse_scale(text, &settings.font), &mut settings.scale)
        },
        show: |settings| settings.scale.to_string(),
        depends_on: DependsOn::Layout,
        ..USUAL
    },
    Setting {
        name: "wrap",
        help: "1 breaks text that is too wide into rows",
        default: |_| "0",
        parse: |text, _, settings| put(value::switch(text), &mut settings.wrap),
        show: |settings| u8::from(settings.wrap).to_string(),
        ..USUAL
    },
    Setting {
        name: "decimals",
        help: "the decimals of number: 0 to 9, or auto for as written; 1 or 2 gives a timer tenths or hundredths",
        default: |_| "auto",
        parse: |text, _, settings| put(parse_decimals(text), &mut settings.decimals),
        show: |settings| match settings.decimals {
            Some(count) => count.to_string(),
            None => "auto".to_owned(),
        },
        is_inherited: false,
        ..USUAL
    },
    Setting {
        name: "scroll",
        help: "how content that is too long moves: loop, or bounce from end to end",
        default: |_| "loop",
        parse: |text, _, settings| {
            put(value::choice(text, &Scrolling::NAMES), &mut settings.scroll)
        },
        show: |settings| value::name_of(settings.scroll, &Scrolling::NAMES).to_owned(),
        ..USUAL
    },
    Setting {
        name: "hold_ms",
        help: "milliseconds that a queued line stays; a long line rests for half of it",
        default: |_| "2000",
        parse: |text, _, settings| put(parse_milliseconds(text, HOUR_MS), &mut settings.hold_ms),
        show: |settings| settings.hold_ms.to_string(),
        ..USUAL
    },
    Setting {
        name: "duration_ms",
        help: "milliseconds of a turn among the pages; 0 stays until page is written",
        default: |_| "5000",
        parse: |text, _, settings| {
            put(parse_milliseconds(text, WEEK_MS), &mut settings.duration_ms)
        },
        show: |settings| settings.duration_ms.to_string(),
        ..USUAL
    },
    Setting {
        name: "timeout_ms",
        help: "milliseconds after which content is cleared unless written again; 0 never",
        default: |_| "0",
        parse: |text, _, settings| put(parse_milliseconds(text, WEEK_MS), &mut settings.timeout_ms),
        show: |settings| settings.timeout_ms.to_string(),
        restarts: Restarts::Timeout,
        ..USUAL
    },
    Setting {
        name: "priority",
        help: "low, normal, high or urgent; only the highest that has content shows",
        default: |_| "normal",
        parse: |text, _, settings| {
            put(value::choice(text, &Priority::NAMES), &mut settings.priority)
        },
        show: |settings| settings.priority.name().to_owned(),
        is_inherited: false,
        ..USUAL
    },
    Setting {
        name: "repeat",
        help: "how many whole turns content gets before it is cleared; 0 is for ever",
        default: |_| "0",
        parse: |text, _, settings| put(value::number(text, MOST_REPEATS), &mut settings.repeat),
        show: |settings| settings.repeat.to_string(),
        is_inherited: false,
        restarts: Restarts::Turns,
        ..USUAL
    },
    Setting {
        name: "when",
        help: "in a page: its times, such as Mon-Fri 06:30-07:00, or always; takes skip and skip 9m too",
        default: |_| "always",
        parse: |text, _, settings| put(When::parse(text), &mut settings.when),
        show: |settings| settings.when.to_string(),
        is_inherited: false,
        is_for_pages: true,
        ..USUAL
    },
    Setting {
        name: "transition",
        help: "how new content comes in: none, left, up, wipe or dissolve",
        default: |_| "none",
        parse: |text, area, settings| put(area.parse_transition(text), &mut settings.transition),
        show: |settings| value::name_of(settings.transition, &TransitionKind::NAMES).to_owned(),
        depends_on: DependsOn::Layout,
        ..USUAL
    },
    Setting {
        name: "transition_ms",
        help: "milliseconds that a transition takes",
        default: |_| "400",
        parse: |text, _, settings| {
            put(parse_milliseconds(text, LONGEST_TRANSITION_MS), &mut settings.transition_ms)
        },
        show: |settings| settings.transition_ms.to_string(),
        ..USUAL
    },
    Setting {
        name: "timezone",
        help: "the zone of clocks, timers and dimming: system, UTC, a name such as Asia/Tokyo, or +05:30",
        default: |_| "system",
        parse: |text, _, settings| put(ZoneChoice::parse(text), &mut settings.timezone),
        show: |settings| settings.timezone.name().to_owned(),
        depends_on: DependsOn::System,
        ..USUAL
    },
    Setting {
        name: "locale",
        help: "the language of clocks: C, a language such as de, or a locale such as pt_BR",
        default: |_| "C",
        parse: |text, _, settings| put(Locale::parse(text), &mut settings.locale),
        show: |settings| settings.locale.name(),
        ..USUAL
    },
];

impl Setting {
    /// Stores the value `text` in `settings`. The word `default` takes the one from `configured`.
    pub fn store(
        &self,
        text: &str,
        area: &Capabilities,
        configured: &Settings,
        settings: &mut Settings,
    ) -> Result<(), Refusal> {
        if text.eq_ignore_ascii_case("default") {
            let configured_value = (self.show)(configured);
            (self.parse)(&configured_value, &area.of_any_height(), settings)
        } else {
            (self.parse)(text, area, settings)
        }
    }
}

impl Settings {
    /// Every setting at its default.
    pub fn new(medium: Medium) -> Self {
        let mut settings = Self::default();
        for setting in SETTINGS {
            settings.set_default(setting, medium);
        }
        settings
    }

    /// What a zone or a page starts with, if it lies in an area that is configured like this.
    pub fn inherited(&self, medium: Medium) -> Self {
        let mut settings = self.clone();
        for setting in SETTINGS.iter().filter(|setting| !setting.is_inherited) {
            settings.set_default(setting, medium);
        }
        settings
    }

    fn set_default(&mut self, setting: &Setting, medium: Medium) {
        let area = Capabilities {
            medium,
            height: 1,
            fonts: Vec::new(),
            configured_font: FontChoice::Normal,
        };
        let outcome = (setting.parse)((setting.default)(medium), &area, self);
        debug_assert_eq!(outcome, Ok(()));
    }
}
