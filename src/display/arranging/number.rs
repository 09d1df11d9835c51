//! Arranges a measured value so that all of it is in view, or else fills its place with dashes.

use super::arrangement::Arrangement;
use super::text;
use crate::bitmap::Size;
use crate::display::screen::Screen;
use crate::display::settings::Settings;
use crate::display::style::Icon;
use crate::input::number::Number;
use crate::render::font::{Face, FontChoice};
use crate::render::{Medium, begins_like_a_digit};

/// A unit in Hebrew or Arabic would otherwise turn the line round, and with it the minus.
const LEFT_TO_RIGHT_MARK: char = '\u{200e}';

pub fn arrange(
    number: &Number,
    icon: Option<&Icon>,
    screen: &Screen,
    settings: &Settings,
) -> Arrangement {
    let mut place = Place { icon, screen, settings: Settings { wrap: false, ..settings.clone() } };
    if place.choose_font() {
        if let Some(arrangement) = place.fit(number) {
            return arrangement;
        }
    }
    place.dashes()
}

/// Where a number goes.
struct Place<'a> {
    icon: Option<&'a Icon>,
    screen: &'a Screen,
    settings: Settings,
}

impl Place<'_> {
    /// Leaves only fonts whose digits are whole here, since a 7 without its top is a 1. False if
    /// there is none.
    fn choose_font(&mut self) -> bool {
        if self.screen.medium != Medium::Matrix {
            return true;
        }
        let rows = self.screen.grid.height();
        let is_whole = |font: &FontChoice| font.font().digit_height() <= rows;
        let settings = &mut self.settings;
        // The box that stands for a missing minus or point would read as a zero.
        if matches!(&settings.font, FontChoice::File(font) if !font.can_write_numbers()) {
            (settings.font, settings.font_may_shrink) = (FontChoice::Normal, true);
        }
        settings.font_may_shrink = settings.font_may_shrink && is_whole(&FontChoice::Small);
        if settings.font_may_shrink && !is_whole(&settings.font) {
            settings.font = FontChoice::Small;
        }
        is_whole(&settings.font)
    }

    /// The number with its unit, or without, or with as many decimals as fit. An `auto` font and
    /// scale are tried for each.
    fn fit(&self, number: &Number) -> Option<Arrangement> {
        // No character is narrower than a column.
        let columns = self.screen.grid.width();
        let value = number.value().filter(|value| value.whole_digits() <= columns)?;
        let wanted = self.settings.decimals.unwrap_or(value.decimals());
        // A float has many more than could fit, and each try takes time.
        let decimals = match wanted {
            0..=2 => wanted,
            _ => wanted.min(self.most_digits().saturating_sub(value.whole_digits())),
        };

        let text = value.rounded(decimals);
        if decimals == wanted && !number.unit().is_empty() {
            if let Some(arrangement) = self.whole(&self.with_unit(&text, number)) {
                return Some(arrangement);
            }
        }
        if let Some(arrangement) = self.whole(&text) {
            return Some(arrangement);
        }
        with_highest_count(decimals, |fewer| self.whole(&value.rounded(fewer)))
    }

    /// No more digits than this fit beside a point.
    fn most_digits(&self) -> usize {
        let Size { width, height } = self.screen.grid.size();
        if self.screen.medium != Medium::Matrix {
            return width;
        }
        let narrowest_in = |font| Face::new(font, &self.screen.extras, height).narrowest_digit();
        let mut narrowest = narrowest_in(&self.settings.font);
        if self.settings.font_may_shrink {
            narrowest = narrowest.min(narrowest_in(&FontChoice::Small));
        }
        width / narrowest.max(1)
    }

    fn with_unit(&self, value: &str, number: &Number) -> String {
        let unit = number.unit();
        let needs_space = match self.screen.medium {
            Medium::Segments(alphabet) => begins_like_a_digit(unit, alphabet),
            Medium::Matrix | Medium::Bargraph => false,
        };
        let mut text = String::new();
        if !unit.trim_start_matches('°').is_ascii() {
            text.push(LEFT_TO_RIGHT_MARK);
        }
        text += value;
        if needs_space || number.has_space_before_unit() {
            text.push(' ');
        }
        text + unit
    }

    fn dashes(mut self) -> Arrangement {
        self.settings.font_may_shrink = false;
        let columns = self.screen.grid.width();
        let fitting = with_highest_count(columns, |more| self.whole(&"-".repeat(1 + more)));
        // Where not even one fits, it is cut. With no length, it does not scroll.
        fitting.unwrap_or_else(|| Arrangement { length: 0, ..self.arranged("-") })
    }

    fn arranged(&self, text: &str) -> Arrangement {
        text::arrange(text, self.icon, self.screen, &self.settings)
    }

    /// `None` if it would scroll.
    fn whole(&self, text: &str) -> Option<Arrangement> {
        Some(self.arranged(text)).filter(Arrangement::fits)
    }
}

/// What `attempt` gives for the highest count below `end` with which it succeeds. It must then
/// succeed with all lower ones, for this halves the range: there may be thousands.
fn with_highest_count<T>(mut end: usize, attempt: impl Fn(usize) -> Option<T>) -> Option<T> {
    let mut best = None;
    let mut start = 0;
    while start < end {
        let middle = (start + end) / 2;
        if let Some(result) = attempt(middle) {
            best = Some(result);
            start = middle + 1;
        } else {
            end = middle;
        }
    }
    best
}
