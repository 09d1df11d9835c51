//! The settings, which say how an area or a page presents its content.
//!
//! A new setting is a field of [`Settings`] and an entry in `table`. Its file, its configuration
//! key and its place in the state file follow from that entry. `choices` and `scale` have the types
//! of values, and `capabilities` checks the values that only some areas can take.

pub mod capabilities;
pub mod choices;
pub mod scale;
pub mod table;

use std::time::Duration;

use self::choices::{Align, Polarity, Priority, Scrolling, TransitionKind};
use self::scale::Scale;
use crate::clock::{Locale, When, ZoneChoice};
use crate::render::font::FontChoice;
use crate::ticker::milliseconds;

/// The settings of an area or a page. [`table::SETTINGS`] has their names, limits and defaults.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Where text that fits is put.
    pub align: Align,
    /// Time for each column or character; 0 cuts long content off.
    pub scroll_step_ms: u32,
    /// Time on, and time off; 0 is steady.
    pub blink_ms: u32,
    /// Whether lit and dark are swapped.
    pub invert: bool,
    /// The colour of a picture that lights an LED.
    pub polarity: Polarity,
    /// The font of a matrix.
    pub font: FontChoice,
    /// Whether `font` is `auto`: content that fits only in the small font then gets that.
    pub font_may_shrink: bool,
    /// How large text and images are.
    pub scale: Scale,
    /// Whether text that is too wide goes on in the next row.
    pub wrap: bool,
    /// Those of a number, and of a timer. `None` is `auto`.
    pub decimals: Option<usize>,
    /// The least length of a turn. With 0, the turn lasts until a write to `page`.
    pub duration_ms: u32,
    /// How long content lasts; 0 is for ever.
    pub timeout_ms: u32,
    /// The time to read a message. A queued line that fits stays this long, and a scroll rests for
    /// half of it at each end. Content that is younger than this counts as recent.
    pub hold_ms: u32,
    /// How content that is too long moves.
    pub scroll: Scrolling,
    /// How new content comes in.
    pub transition: TransitionKind,
    /// How long a transition takes.
    pub transition_ms: u32,
    pub priority: Priority,
    /// After how many whole turns content is cleared; 0 is never.
    pub repeat: u32,
    /// The times at which a page takes part.
    pub when: When,
    /// The zone of a clock and a timer, and at the root that of `dimming` and `when`.
    pub timezone: ZoneChoice,
    /// The language of a clock.
    pub locale: Locale,
}

impl Settings {
    /// The value of `font`.
    pub fn font_name(&self) -> &str {
        if self.font_may_shrink { "auto" } else { self.font.name() }
    }

    /// `hold_ms` as a duration.
    pub fn hold(&self) -> Duration {
        milliseconds(self.hold_ms)
    }

    /// How long new content takes to come in.
    pub fn transition_time(&self) -> Duration {
        if self.transition == TransitionKind::None {
            Duration::ZERO
        } else {
            milliseconds(self.transition_ms)
        }
    }
}
